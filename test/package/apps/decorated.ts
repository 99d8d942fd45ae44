import type { AddressInfo } from 'node:net';
import express from 'express';
import {
  type ActionContext,
  AutoComplete,
  Controller,
  createForms,
  crud,
  Field,
  Get,
  json,
  Length,
  listLookup,
  modelFrom,
  Post,
  Required,
  type TemplateField,
} from 'express-editorfor';

class Account {
  @Required() @Length({ max: 50 }) name = '';

  @Field() get shout(): string {
    return this.name.toUpperCase();
  }

  @AutoComplete('countries') country = '';
  @Field() visits = 0;
}

// With `declaration: true`, the compiler must be able to name these types.
export const accounts = () => class extends crud(Account) {};
export const note = () => modelFrom({ properties: { text: { type: 'string' } } });
export const partsOf = (field: TemplateField) => [field.choices[0], field.layout, field.lookup] as const;

@Controller('/account')
class AccountController {
  @Get() edit() {
    return new Account();
  }

  @Post() async save({ bind }: ActionContext) {
    const form = await bind(Account);
    return form.isValid ? json(form.model) : form;
  }
}

const forms = createForms({ secret: 'test', lookups: { countries: listLookup([{ value: 'ES', label: 'Spain' }]) } });
const server = express()
  .use('/admin', forms.router(new AccountController()))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
