import {
  type ActionContext,
  type ActionResult,
  Controller,
  DataType,
  Email,
  type Forms,
  Get,
  Post,
  Required,
  redirect,
  view,
} from 'express-editorfor';
import { Feature } from './feature.js';
import { sourceOf } from './source.js';

export class SignIn {
  @Required() @Email() email = '';
  @Required() @DataType('Password') password = '';
}

export class SignUp {
  @Required() name = '';
  @Required() @Email() email = '';
}

@Controller('/gallery/two-forms', { views: 'gallery' })
@Feature('gallery')
export class TwoFormsController {
  constructor(private readonly forms: Forms) {}

  @Get()
  show(context: ActionContext): Promise<ActionResult> {
    return this.#page(context, {});
  }

  @Post()
  async send(context: ActionContext): Promise<ActionResult> {
    const prefix = context.request.body?.form === 'in' ? 'in' : 'up';
    const form = await context.bind<object>(prefix === 'in' ? SignIn : SignUp, { prefix });
    if (form.isValid) return redirect('/gallery/two-forms', { notice: 'Accepted' });
    context.response.status(422);
    return this.#page(context, { [prefix]: form });
  }

  async #page({ request }: ActionContext, posted: { in?: object; up?: object }): Promise<ActionResult> {
    return view('two-forms', undefined, {
      title: 'Two forms on one page',
      source: sourceOf('two-forms.ts'),
      in: await this.forms.html(posted.in ?? new SignIn(), request, { prefix: 'in' }),
      up: await this.forms.html(posted.up ?? new SignUp(), request, { prefix: 'up' }),
    });
  }
}
