import { setTimeout } from 'node:timers/promises';
import express from 'express';
import {
  type ActionContext,
  arrayStore,
  Controller,
  createForms,
  crud,
  Field,
  InputError,
  Key,
  Required,
  Use,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn, post } from '../support/http.js';

class Shop {
  @Key() id = 0;
  @Required() name = '';
  @Field() city = '';
}

const serve = (controller: object, settings = {}) =>
  supertest.agent(express().use('/admin', createForms(settings).router(controller)));

function start(options = {}, overrides = {}, settings = {}) {
  const rows = [
    { id: 1, name: 'Mill <b>', city: 'Oslo' },
    { id: 2, name: 'Dairy', city: 'Bern' },
  ];
  @Controller('/shops')
  class ShopsController extends crud(Shop, options) {}
  return { rows, agent: serve(new ShopsController({ ...arrayStore<Shop>(rows), ...overrides }), settings) };
}

test('a row is added, shown, edited and deleted, with notices', async () => {
  const { rows, agent } = start();
  const follow = async (response: any) =>
    dom((await agent.get(response.headers.location)).text).texts('.ef-notice, h1');
  expect((await fillIn(agent, '/admin/shops/new', { city: 'Rome' })).status).toBe(422);
  expect(await follow(await fillIn(agent, '/admin/shops/new', { name: 'Forge' }))).toEqual(['Saved', 'Forge']);
  await fillIn(agent, '/admin/shops/3/edit', { city: 'Rome' });
  expect(rows[2]).toEqual({ id: 3, name: 'Forge', city: 'Rome' });
  expect([dom((await agent.get('/admin/shops/1/delete')).text).texts('h1'), rows.length]).toEqual([
    ['Delete “Mill <b>”?'],
    3,
  ]);
  expect(await follow(await fillIn(agent, '/admin/shops/1/delete'))).toEqual(['Deleted', 'Shops']);
  expect([rows.length, (await agent.get('/admin/shops/1')).status]).toEqual([2, 404]);
});

test("pages keep the table's state, and nothing else from the URL", async () => {
  const { agent } = start();
  const [edit] = dom((await agent.get('/admin/shops?q=dai&sort=-name')).text).attributes('.ef-row-links a', 'href');
  expect(edit).toBe('/admin/shops/2/edit?q=dai&sort=-name');
  expect(dom((await agent.get(edit)).text).attributes('.ef-crumb', 'href')).toEqual(['/admin/shops?q=dai&sort=-name']);
  const removed = await fillIn(agent, '/admin/shops/2/delete?next=//other.example&q=%0D%0A//other.example');
  expect(removed.headers.location).toBe('/admin/shops?q=%0D%0A%2F%2Fother.example');
});

test('edits are merged, though the model does not ask for it', async () => {
  const { rows, agent } = start();
  const stale = await agent.get('/admin/shops/1/edit');
  await fillIn(agent, '/admin/shops/1/edit', { city: 'Bergen' });
  const failed = await post(agent, '/admin/shops/1/edit', submit(stale.text, { name: '' }));
  await fillIn(agent, '/admin/shops/1/edit', { city: 'Bodø' });
  await post(agent, '/admin/shops/1/edit', submit(failed.text, { name: 'Old mill' }));
  expect(rows[0]).toEqual({ id: 1, name: 'Old mill', city: 'Bodø' });
});

test('of two saves of one field at once, one gets the merge message', async () => {
  class Slow extends Shop {
    async validate() {
      await setTimeout(20);
    }
  }
  @Controller('/shops')
  class ShopsController extends crud(Slow) {}
  const agent = serve(new ShopsController(arrayStore([{ id: 1, name: 'Mill', city: 'Oslo' }])));
  const page = (await agent.get('/admin/shops/1/edit')).text;
  const saves = await Promise.all(
    ['Bern', 'Rome'].map((city) => post(agent, '/admin/shops/1/edit', submit(page, { city }))),
  );
  expect(saves.map(({ status }) => status).sort()).toEqual([303, 422]);
});

test("a store's refusal appears on the form", async () => {
  const refuse = (path?: string) => () => Promise.reject(new InputError('Not <now>', { path }));
  const { rows, agent } = start({}, { create: refuse('name'), update: refuse('unknown'), remove: refuse() });
  const created = dom((await fillIn(agent, '/admin/shops/new', { name: 'Mill' })).text);
  expect([created.texts('#name-message'), created.value('name')]).toEqual([['Not <now>'], 'Mill']);
  for (const path of ['edit', 'delete']) {
    const response = await fillIn(agent, `/admin/shops/1/${path}`);
    expect([response.status, dom(response.text).texts('[data-ef-summary] li'), rows.length]).toEqual([
      422,
      ['Not <now>'],
      2,
    ]);
  }
});

test('can hides the link, and refuses the page and its post', async () => {
  const can = async (action: string, _: any, row?: Shop) =>
    action !== 'create' && !(action === 'edit' && row?.id === 1) && action !== 'remove';
  const { rows, agent } = start({ can }, {}, { csrf: false });
  expect(dom((await agent.get('/admin/shops')).text).attributes('.ef-heading a, .ef-row-links a', 'href')).toEqual([
    '/admin/shops/2/edit',
  ]);
  for (const path of ['new', '1/edit', '2/delete'])
    expect([
      (await agent.get(`/admin/shops/${path}`)).status,
      (await post(agent, `/admin/shops/${path}`, 'name=x')).status,
    ]).toEqual([403, 403]);
  expect(rows.map(({ name }) => name)).toEqual(['Mill <b>', 'Dairy']);
});

test('a deletion needs its token', async () => {
  const { rows, agent } = start();
  expect([(await post(agent, '/admin/shops/1/delete', '')).status, rows.length]).toEqual([403, 2]);
});

test('an action can be guarded or overridden, and a view replaced', async () => {
  @Controller('/shops')
  class ShopsController extends crud(Shop) {
    @Use((_request, response) => void response.sendStatus(401))
    override index(context: ActionContext) {
      return super.index(context);
    }
    override async details() {
      return Object.assign(new Shop(), { name: 'Own' });
    }
  }
  const agent = serve(new ShopsController(arrayStore([{ id: 1 }])), {
    views: folderWith({ 'shops/edit.eta': '<h1>Mine</h1>' }),
  });
  expect((await agent.get('/admin/shops')).status).toBe(401);
  expect((await agent.get('/admin/shops/1')).text).toContain('Own');
  expect((await agent.get('/admin/shops/new')).text).toContain('<h1>Mine');
});

test('a natural key may be any text, and is not given twice', async () => {
  class Tag {
    @Key({ editable: 'new' }) code = '';
    @Field() note = '';
  }
  @Controller('/tags')
  class TagsController extends crud(Tag, { columns: ['code'] }) {}
  const agent = serve(new TagsController(arrayStore()));
  for (const code of ['new', 'a/b?c']) {
    const { headers } = await fillIn(agent, '/admin/tags/new', { code });
    expect(dom((await agent.get(headers.location)).text).texts('h1')).toEqual([code]);
  }
  expect(dom((await fillIn(agent, '/admin/tags/new', { code: 'new' })).text).texts('#code-message')[0]).toContain(
    'another record has this',
  );
});
