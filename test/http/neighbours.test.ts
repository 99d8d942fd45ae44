import ejs from 'ejs';
import express from 'express';
import { AutoComplete, createForms, Required } from 'express-editorfor';
import helmet from 'helmet';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom } from '../support/html.js';
import { editApp, fillIn } from '../support/http.js';

class Account {
  @Required() name = '';
  @AutoComplete('countries') country = 'CH';
}

test('the helpers work inside an EJS view of an existing application', async () => {
  const views = folderWith({
    'edit.ejs': `<html><head><%- html.assets() %></head><body><h1><%= title %></h1>
<%- html.beginForm() %><%- html.fieldFor(m => m.name) %><%- html.editorFor('country') %><%- html.endForm() %></body></html>`,
  });
  const forms = createForms({ lookups: { countries } });
  const app = express().engine('ejs', ejs.renderFile).set('views', views).set('view engine', 'ejs');
  app.use(express.urlencoded({ extended: true }), forms.router());
  app.all('/account', async (request, response) => {
    const form = request.method === 'POST' ? await forms.bind(Account, request) : undefined;
    if (form?.isValid) response.json(form.model);
    else response.render('edit', { title: '<Ours>', html: await forms.html(form ?? new Account(), request) });
  });
  const agent = supertest.agent(app);
  const refused = dom((await fillIn(agent, '/account', { country: '"><b>' })).text);
  expect(refused.texts('h1, #name-message')).toEqual(['<Ours>', 'Fill in this field']);
  expect(refused.value('country.label')).toBe('"><b>');
  expect((await fillIn(agent, '/account', { name: 'A', country: 'spain' })).body).toEqual({ name: 'A', country: 'ES' });
});

test('middleware that wraps send sees a page, and a HEAD gets its length', async () => {
  const shout = (_: any, response: any, next: any) => {
    const send = response.send.bind(response);
    response.send = (text: string) => send(text.replace('Save', 'SAVE'));
    next();
  };
  const wrapped = await editApp(() => new Account(), {}, shout).agent.get('/edit');
  expect(dom(wrapped.text).texts('button')).toEqual(['SAVE']);
  const { agent } = editApp(() => Object.assign(new Account(), { name: 'Łódź' }));
  const length = Buffer.byteLength((await agent.get('/edit')).text);
  expect((await agent.head('/edit')).headers['content-length']).toBe(String(length));
});

test("helmet's headers stay on pages, assets and lookups, and a post goes through", async () => {
  const { agent, saved } = editApp(() => new Account(), {}, helmet());
  const page = await agent.get('/edit');
  for (const url of ['/edit', dom(page.text).$('script').getAttribute('src'), '/_forms/lookups/countries?term=s']) {
    const { status, headers } = await agent.get(url);
    expect([status, headers['x-powered-by']]).toEqual([200, undefined]);
    expect(headers['content-security-policy']).toContain("script-src 'self'");
  }
  await fillIn(agent, '/edit', { name: 'A' });
  expect(saved).toHaveLength(1);
});
