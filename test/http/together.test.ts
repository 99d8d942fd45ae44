import express from 'express';
import {
  AutoComplete,
  arrayStore,
  Choices,
  Controller,
  createForms,
  crud,
  DataType,
  Display,
  Field,
  Key,
  listLookup,
  MergeEdits,
  modelFrom,
  OneOf,
  Percent,
  ReadOnly,
  Required,
  UIHint,
  Upload,
  Wizard,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { ROOT } from '../support/files.js';
import { countries, dom, editor, forms, make } from '../support/html.js';
import { fillIn, post, send } from '../support/http.js';

// Features that applications use with one another.

function serve(Model: any, rows: object[], options: any = {}, settings = {}) {
  @Controller('/rows')
  class RowsController extends crud(Model, options) {}
  const app = express().use(
    createForms({ lookups: { countries }, ...settings }).router(new RowsController(arrayStore(rows))),
  );
  return { app, agent: supertest.agent(app) };
}

class Line {
  @Key() id = 0;
  @Required() product = '';
}

test("a wizard in crud merges its grid's rows, and keeps a file", async () => {
  @Wizard()
  class Order {
    @Key() id = 0;
    @Display({ group: 'One' }) @UIHint('Grid') @Field([() => Line]) lines: Line[] = [];
    @Display({ group: 'One' }) @Upload() file: File | null = null;
    @Display({ group: 'Two' }) name = '';
  }
  const row: any = { id: 1, name: 'A', lines: [{ id: 1, product: 'Tea' }] };
  const { agent } = serve(Order, [row], { columns: ['name', 'lines'] });
  let page = await send(
    agent,
    '/rows/1/edit',
    submit((await agent.get('/rows/1/edit')).text, { 'lines[0].product': 'Rye', file: new File(['x'], 'a.txt') }),
  );
  row.lines.push({ id: 2, product: 'Jam' });
  for (const changes of [{ name: 'B' }, {}])
    page = await post(agent, '/rows/1/edit', submit(page.text, changes as any));
  expect([page.status, row.name, row.file?.name, row.lines]).toEqual([
    303,
    'B',
    'a.txt',
    [
      { id: 1, product: 'Rye' },
      { id: 2, product: 'Jam' },
    ],
  ]);
  expect((await agent.get('/rows')).text).toMatch(/Rye.*Jam/s);
});

test('an expired edit or deletion in crud saves nothing, and the edit still merges when it is sent again', async () => {
  class Shop extends Line {
    @Field() city = '';
  }
  const rows = [{ id: 1, product: 'Tea', city: 'Oslo' }];
  const { app, agent } = serve(Shop, rows);
  const later = supertest.agent(app).set('Sec-Fetch-Site', 'same-origin');
  const [edit, confirm] = [await agent.get('/rows/1/edit'), await agent.get('/rows/1/delete')];
  rows[0]!.city = 'Bergen';
  const expired = await post(later, '/rows/1/edit', submit(edit.text, { product: 'Rye' }));
  const refused = await post(later, '/rows/1/delete', submit(confirm.text));
  expect([expired.status, refused.status, rows[0]?.product]).toEqual([403, 403, 'Tea']);
  await post(later, '/rows/1/edit', submit(expired.text));
  expect(rows).toEqual([{ id: 1, product: 'Rye', city: 'Bergen' }]);
});

test.each(['0.1', '0.2'])(
  'crud serves a model from a schema, under the templates of release %s too',
  async (release) => {
    const Shop = modelFrom(
      z.object({ id: z.number().optional(), name: z.string().min(1), staff: z.int().default(1) }),
      {
        id: Key(),
      },
    );
    const { agent } = serve(Shop, [], { filters: ['staff'] }, { views: `${ROOT}test/released/views-${release}` });
    expect((await fillIn(agent, '/rows/new', { name: 'Mill', staff: 3 })).headers.location).toBe('/rows/1');
    expect(dom((await agent.get('/rows?filter.staff.from=2')).text).texts('td:not(:last-child)')).toEqual([
      'Mill',
      '3',
    ]);
    expect((await agent.get('/rows/1')).text).toContain('Mill');
    for (const action of ['edit', 'delete']) expect((await fillIn(agent, `/rows/1/${action}`)).status).toBe(303);
  },
);

test('lists of choices, percentages, moments and dependent lookups can be filters, in any locale', async () => {
  class Shop {
    @Key() id = 0;
    @Field() name = '';
    @Field([String]) @Choices(['a', 'b']) tags: string[] = [];
    @Percent() share = 0;
    @DataType('DateTime') at = new Date(0);
    @Field() region = '';
    @AutoComplete('towns', { dependsOn: 'region' }) town = '';
  }
  const rows = [
    { id: 1, name: 'One', tags: ['a'], share: 0.125, at: '2027-01-01T10:00:00Z', town: 'Ulm' },
    { id: 2, name: 'Two', tags: ['a', 'b'], share: 0.5, at: '2027-01-01T12:00:00Z', town: 'Kiel' },
  ];
  const settings = { locale: 'de', timeZone: 'Europe/Berlin', lookups: { towns: listLookup(['Ulm', 'Kiel']) } };
  const { agent } = serve(Shop, rows, { filters: ['tags', 'share', 'at', 'town'] }, settings);
  const blank = (await agent.get('/rows')).text;
  for (const changes of [
    { 'filter.tags': 'b' },
    { 'filter.share.from': '12,6' },
    { 'filter.at.from': '2027-01-01T11:30' },
    { 'filter.town': 'kiel' },
  ]) {
    const found = dom((await agent.get(`/rows?${submit(blank, changes as any)}`)).text);
    const sorted = dom((await agent.get(found.attributes('th a', 'href')[0])).text);
    expect([found.texts('td:first-child'), sorted.texts('td:first-child')]).toEqual([['Two'], ['Two']]);
  }
});

test('a grid is a plain list where its rows have no common columns, and has no buttons where it is locked', async () => {
  class Other {
    @Field() note = '';
  }
  @MergeEdits()
  class Order {
    @UIHint('Grid') @Field([String]) words = ['a'];
    @UIHint('Grid') @Field([() => Line]) @OneOf({ line: () => Line, other: () => Other }) mixed = [new Other()];
    @UIHint('Grid') @ReadOnly() @Field([() => Line]) locked = [make(Line, { id: 1, product: 'Tea' })];
  }
  const markup = await editor(new Order());
  const page = dom(markup);
  expect([page.texts('th[scope=col]'), page.$$('table button, table [data-ef-drag]'), page.value('words[0]')]).toEqual([
    ['Product'],
    [],
    'a',
  ]);
  expect((await forms.bind(new Order(), submit(markup))).changed).toEqual([]);
});
