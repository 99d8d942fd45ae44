import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { type ActionContext, Controller, createForms, type FormsOptions, Get, json, Post } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { onTestFinished } from 'vitest';
import { countries } from './html.js';

/** An application whose `/edit` shows a stored model, and saves valid posts into `saved`. */
export function editApp(stored: () => object, options: FormsOptions = {}, ...before: any[]) {
  const saved: any[] = [];
  const faults: any[] = [];
  @Controller('/edit')
  class EditController {
    @Get() show() {
      return stored();
    }
    @Post() async save({ bind, request }: ActionContext) {
      const form = await bind(stored());
      if (!form.isValid) return form;
      saved.push(form.model);
      return json({ changed: form.changed, button: request.body.button });
    }
  }
  const forms = createForms({ lookups: { countries }, onError: (error) => faults.push(error), ...options });
  const app = express().use(...before.flat(), forms.router(new EditController()));
  return { app, forms, saved, faults, agent: supertest.agent(app) };
}

export const post = (agent: any, url: string, body: string) => agent.post(url).type('form').send(body);

/** Opens a page and sends its form, as a person would. */
export async function fillIn(agent: any, url: string, changes = {}, options = {}) {
  return post(agent, url, submit((await agent.get(url)).text, changes, options));
}

/** Serves an application on loopback until the test ends. */
export async function listen(app: express.Express) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  const { port } = server.address() as AddressInfo;
  return { port, url: `http://127.0.0.1:${port}` };
}

/** Posts what `submit` gives, with or without files. */
export async function send(agent: any, url: string, body: string | FormData) {
  if (typeof body === 'string') return post(agent, url, body);
  const encoded = new Response(body);
  return agent
    .post(url)
    .type(encoded.headers.get('content-type'))
    .send(Buffer.from(await encoded.arrayBuffer()));
}
