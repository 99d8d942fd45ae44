import express from 'express';
import { Controller, createForms, Get, Required } from 'express-editorfor';
import Handlebars from 'handlebars';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, forms, make } from '../support/html.js';

class Account {
  @Required() name = '';
}

test('helpers work in Handlebars, and taken off their object', async () => {
  const html = await forms.html(make(Account, { name: '<b>' }));
  const template = Handlebars.compile(
    '{{html.beginForm action="/a"}}{{html.labelFor "name" text="Who"}}{{html.editorFor "name"}}<i>{{html.valueFor "name"}} {{html.locale}}</i>{{html.endForm}}',
  );
  const page = dom(template({ html }));
  expect([page.attributes('form', 'action'), page.texts('label, i'), page.value('name')]).toEqual([
    ['/a'],
    ['Who', '<b> en'],
    '<b>',
  ]);
  const { nameFor } = html;
  expect(nameFor('name')).toBe('name');
});

test('a view names a route without its class, and a wrong one is explained', async () => {
  @Controller('/accounts')
  class AccountsController {
    @Get('/:id') edit() {
      return new Account();
    }
  }
  const using = createForms({
    views: folderWith({ 'accounts/edit.eta': "<% layout(false); %><%= html.urlFor('Accounts', 'edit', { id: 2 }) %>" }),
  });
  expect(
    (await supertest(express().use('/admin', using.router(new AccountsController()))).get('/admin/accounts/1')).text,
  ).toBe('/admin/accounts/2');
  const html = await using.html(Account);
  expect(() => html.urlFor('AcountsController', 'edit')).toThrow('Did you mean "AccountsController"?');
  expect(() => using.urlFor(undefined as any, 'edit')).toThrow('was given undefined');
});

test('a controller whose name was minified says that it cannot find its views', () => {
  const faults: unknown[] = [];
  const using = createForms({
    views: folderWith({ 'accounts/edit.eta': '' }),
    onError: (error) => faults.push(String(error)),
  });
  for (const options of [{ views: 'accounts' }, {}]) {
    @Controller('/accounts', options)
    class t {
      @Get() edit() {}
    }
    using.router(new t());
  }
  expect(faults).toEqual([expect.stringMatching(/"t", as if minified.*accounts.*keepNames/)]);
});
