import { randomUUID } from 'node:crypto';
import {
  type ActionContext,
  type ActionResult,
  Controller,
  type Forms,
  Get,
  Post,
  redirect,
  toModel,
  view,
} from 'express-editorfor';
import { Customer } from '../customers/customer.js';
import { CustomerStore } from '../customers/store.js';
import type { Database } from '../database/open.js';
import { translate } from '../language/choose.js';
import { Application } from './application.js';

@Controller('/sign-up')
export class SignUpController {
  constructor(
    private readonly forms: Forms,
    private readonly database: Database,
  ) {}

  @Get()
  async show({ query, request }: ActionContext): Promise<ActionResult> {
    const sealed = this.#draft(query.draft);
    return view('wizard', sealed ? await this.forms.resume(Application, sealed, request) : new Application());
  }

  @Post()
  async save({ bind, query, request }: ActionContext): Promise<unknown> {
    const form = await bind(Application);
    const id = this.#draft(query.draft) ? String(query.draft) : randomUUID();
    if (form.button === 'later') {
      this.database.prepare('REPLACE INTO drafts VALUES (?, ?)').run(id, await form.toDraft());
      return redirect(`/sign-up?draft=${id}`, {
        notice: translate('Saved. Keep the address of this page to carry on later', request),
      });
    }
    if (!form.isValid) return form;
    const customer = new CustomerStore(this.database).save(toModel(Customer, form.model));
    this.database.prepare('DELETE FROM drafts WHERE id = ?').run(id);
    return redirect(`/customers/${customer}`, { notice: translate('Saved', request) });
  }

  #draft(id: unknown): string | undefined {
    const [row] = this.database.prepare('SELECT sealed FROM drafts WHERE id = ?').all(String(id)) as {
      sealed: string;
    }[];
    return row?.sealed;
  }
}
