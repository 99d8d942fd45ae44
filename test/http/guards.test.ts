import { setTimeout } from 'node:timers/promises';
import express from 'express';
import {
  type ActionContext,
  arrayStore,
  Controller,
  createForms,
  crud,
  Field,
  Get,
  HiddenInput,
  InputError,
  json,
  Key,
  redirect,
  ShowIf,
  Signed,
  Upload,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { dom } from '../support/html.js';
import { editApp, listen, post, send } from '../support/http.js';

class Trip {
  @Key() id = 0;
  @Field() name = '';
  @Field() city = '';
}

async function serve(Type: any, wrap = (store: any) => store) {
  const rows = [{ id: 1, name: 'Spring', city: 'Oslo' }];
  Controller('/trips')(Type);
  const agent = supertest.agent(
    (await listen(express().use(createForms().router(new Type(wrap(arrayStore(rows))))))).url,
  );
  return { rows, agent, page: async (url: string) => (await agent.get(url)).text };
}

test.each(['index', 'blank', 'create', 'details', 'edit', 'update', 'confirm', 'remove'])(
  'can guards an overridden %s',
  async (name) => {
    const asked: unknown[] = [];
    let runs = 0;
    class Trips extends crud(Trip, { can: (action, _, row) => action !== name || !asked.push(row?.name) }) {}
    Object.assign(Trips.prototype, { [name]: () => runs++ });
    const { agent, page } = await serve(Trips);
    const token = dom(await page(/blank|create/.test(name) ? '/trips/1/edit' : '/trips/new')).value('_csrf');
    const path =
      { index: '', blank: '/new', create: '/new', details: '/1', edit: '/1/edit', update: '/1/edit' }[name] ??
      '/1/delete';
    const response = await (/create|update|remove/.test(name)
      ? post(agent, `/trips${path}`, `_csrf=${token}`)
      : agent.get(`/trips${path}`));
    expect([response.status, runs, asked.at(-1)]).toEqual([403, 0, path.includes('1') ? 'Spring' : undefined]);
  },
);

class OwnTrips extends crud(Trip) {
  override async edit({ params, request }: ActionContext<'id'>) {
    const trip = Object.assign(new Trip(), await this.store.get(params.id, request));
    return Object.assign(trip, request.query);
  }
  override async update({ params, request, bind }: ActionContext<'id'>) {
    const form = await bind(Object.assign(new Trip(), await this.store.get(params.id, request)));
    if (!form.isValid) return form;
    if (form.model.name === 'Taken') throw new InputError('That name is taken', { path: 'name' });
    await this.store.update(params.id, form, request);
    return redirect('/trips');
  }
}

test('an overridden edit and update merge, save what the action filled in, and show a refusal', async () => {
  const { agent, page, rows } = await serve(class Trips extends OwnTrips {});
  const save = (html: string, changes: any) => post(agent, '/trips/1/edit', submit(html, changes));
  const html = await page('/trips/1/edit');
  await save(html, { city: 'Bergen' });
  await save(html, { name: 'Summer' });
  expect(rows).toEqual([{ id: 1, name: 'Summer', city: 'Bergen' }]);
  expect((await save(html, { city: 'Bodø' })).status).toBe(422);
  await save(await page('/trips/1/edit?city=Moss'), {});
  expect(rows[0]?.city).toBe('Moss');
  expect(dom((await save(await page('/trips/1/edit'), { name: 'Taken' })).text).texts('[data-ef-summary] li')).toEqual([
    'Name: That name is taken',
  ]);
});

test('an update that binds an instance of its own saves the post as it is, and a remove may refuse', async () => {
  class Trips extends crud(Trip) {
    override async update({ bind }: ActionContext<'id'>) {
      const form = await bind(Object.assign(new Trip(), { id: 1 }));
      return form.isValid ? json(form.model) : form;
    }
    override remove(): Promise<never> {
      return Promise.reject(new InputError('It has bookings'));
    }
  }
  const { agent, page } = await serve(Trips);
  expect((await post(agent, '/trips/1/edit', submit(await page('/trips/1/edit')))).body).toEqual({
    id: 1,
    name: 'Spring',
    city: 'Oslo',
  });
  const refused = await post(agent, '/trips/1/delete', submit(await page('/trips/1/delete')));
  expect([refused.status, dom(refused.text).texts('[data-ef-summary] li')]).toEqual([422, ['It has bookings']]);
});

test('can is given the record where an override has renamed its parameter', async () => {
  class Trips extends crud(Trip, { can: (_, __, row) => row?.city !== 'Oslo' }) {
    @Get('/:key') override async details() {
      return json('shown');
    }
  }
  expect((await (await serve(Trips)).agent.get('/trips/1')).status).toBe(403);
});

test('a post is made again if its file differs, or if its first answer saved nothing', async () => {
  class Report {
    @Key() id = 0;
    @Upload() file: File | null = null;
  }
  let isSignedIn = false;
  class Reports extends crud(Report) {
    override async create(context: ActionContext) {
      return isSignedIn ? super.create(context) : redirect('/login');
    }
  }
  const { agent, page } = await serve(Reports);
  const html = await page('/trips/new');
  const places = [];
  for (const content of ['100', '100', '900', '900']) {
    places.push(
      (await send(agent, '/trips/new', submit(html, { file: new File([content], 'data.csv') }))).headers.location,
    );
    isSignedIn = true;
  }
  expect(places).toEqual(['/login', '/trips/2', '/trips/3', '/trips/3']);
});

test('a new record that is sent twice is made once, during a slow save and after it', async () => {
  const slow = (store: any) => ({
    ...store,
    create: (...given: unknown[]) => setTimeout(50).then(() => store.create(...given)),
  });
  const { agent, page, rows } = await serve(class Trips extends crud(Trip) {}, slow);
  const html = await page('/trips/new');
  const create = async (from: string, name: string) =>
    (await post(agent, '/trips/new', submit(from, { name }))).headers.location;
  expect([...(await Promise.all([create(html, 'A'), create(html, 'A')])), await create(html, 'A')]).toEqual(
    Array(3).fill('/trips/2'),
  );
  await create(html, 'B');
  await create(await page('/trips/new'), 'A');
  expect(rows.map(({ name }) => name)).toEqual(['Spring', 'A', 'B', 'A']);
});

test('a signed number is not read in a locale that the post claims', async () => {
  class Offer {
    @HiddenInput() @Signed() price = 2.125;
  }
  const { agent, saved } = editApp(() => new Offer(), { locale: ({ query }: any) => query.locale ?? 'en' });
  const body = new URLSearchParams(submit((await agent.get('/edit')).text));
  await post(agent, '/edit', String(body)).expect(200);
  body.set('_region', 'de UTC');
  await post(agent, '/edit', String(body));
  expect(new Set(saved.map(({ price }) => price))).toEqual(new Set([2.125]));
});

test.each([['isGift'], [(offer: any) => offer.isGift]])(
  'a signed value under a condition that is ticked with no script is kept',
  async (condition) => {
    class Offer {
      @Field() isGift = false;
      @Field() note = '';
      @ShowIf(condition as any) @HiddenInput() @Signed() fee = 5;
    }
    const { agent, saved } = editApp(() => new Offer());
    await post(agent, '/edit', submit((await agent.get('/edit')).text, { isGift: true, note: 'typed' })).expect(200);
    expect(saved).toEqual([{ isGift: true, note: 'typed', fee: 5 }]);
  },
);

test('saving again after a conflict in rows without keys keeps the values that the page did not have', async () => {
  class Line {
    note = '';
    @Field() text = '';
  }
  class Bill {
    @Key() id = 0;
    @Field() name = '';
    @Field([() => Line]) lines: Line[] = [];
  }
  const { agent, page, rows } = await serve(class Bills extends crud(Bill) {});
  Object.assign(rows[0]!, { lines: ['a', 'b'].map((text) => ({ text, note: `${text}!` })) });
  const html = await page('/trips/1/edit');
  await post(agent, '/trips/1/edit', submit(html, { 'lines[1].text': 'theirs' }));
  const conflict = await post(agent, '/trips/1/edit', submit(html, { 'lines[0].text': 'mine' }));
  await post(agent, '/trips/1/edit', submit(conflict.text));
  expect([conflict.status, (rows[0] as any).lines.map(({ note }: any) => note).filter(Boolean)]).toEqual([
    422,
    ['a!', 'b!'],
  ]);
});

test('a value that an overridden edit has not loaded is not cleared by an untouched form', async () => {
  class Trips extends crud(Trip) {
    override async edit() {
      return Object.assign(new Trip(), { id: 1, name: 'Spring', city: undefined });
    }
  }
  const { agent, page, rows } = await serve(Trips);
  await post(agent, '/trips/1/edit', submit(await page('/trips/1/edit'))).expect(303);
  expect(rows).toEqual([{ id: 1, name: 'Spring', city: 'Oslo' }]);
});
