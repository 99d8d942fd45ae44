import type { AddressInfo } from 'node:net';
import express from 'express';
import { type ActionContext, type ActionResult, Controller, type Form, Get, Post, redirect } from 'express-editorfor';
import { Contact, forms } from './forms.mjs';

@Controller('/')
class ContactController {
  // Kept in memory. A real application would load it from a database.
  #stored = new Contact();

  @Get()
  edit(): Contact {
    return this.#stored;
  }

  @Post()
  async save({ bind }: ActionContext): Promise<Form<Contact> | ActionResult> {
    const form = await bind(this.#stored);
    if (!form.isValid) return form;
    this.#stored = form.model;
    return redirect('/', { notice: `Saved ${form.model.name}` });
  }
}

const app = express().use(forms.router(new ContactController()));
const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error?: Error) => {
  if (error) throw error;
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
