import { setTimeout } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import express from 'express';
import {
  type ActionContext,
  AutoComplete,
  Choices,
  Controller,
  createForms,
  DataType,
  Decimal,
  Field,
  Get,
  Key,
  ShowIf,
  table,
} from 'express-editorfor';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom } from '../support/html.js';
import { listen } from '../support/http.js';

class Customer {
  @Key() id = 0;
  @Field() name = '';
  @Choices(['Gold', 'Silver']) tier = 'Gold';
  @AutoComplete('countries') country = '';
  @Field(Date) since: Date | null = null;
  @Decimal() balance = '0';
  @Field() isActive = true;
  @ShowIf('isActive') phone = '';
  @DataType('Password') passwordHash = '';
  @Field() isAdmin = false;
}

const many = (count: number) =>
  Array.from({ length: count }, (_, at) => ({ id: count - at, name: `Shop ${count - at}`, tier: 'Gold' }));
const FEW = [
  {
    id: 1,
    name: 'Zürich <b>',
    tier: 'Gold',
    country: 'CH',
    since: '2020-01-02',
    balance: '-5',
    isActive: 1,
    phone: '111',
  },
  {
    id: 2,
    name: 'Åre 100%',
    tier: 'Silver',
    country: 'SE',
    since: new Date('2021-06-01'),
    balance: '1200.5',
    isActive: 0,
    phone: '222',
  },
  { id: 3, name: 'bilbao', tier: 'Gold', country: 'ES', since: null, balance: '30', isActive: 1, phone: '333' },
];
const COLUMNS = ['name', 'tier', 'country', 'since', 'balance', 'phone'];

function start(source: any, options: any = {}, settings = {}) {
  const faults: any[] = [];
  @Controller('/customers')
  class CustomersController {
    @Get() index() {
      return table(Customer, source, {
        columns: COLUMNS,
        filters: ['tier', 'country', 'since', 'balance', 'isActive'],
        csv: true,
        ...options,
      });
    }
    @Get('/:id') details({ params }: ActionContext) {
      return Object.assign(new Customer(), { name: params.id });
    }
  }
  const forms = createForms({ lookups: { countries }, onError: (error) => faults.push(error), ...settings });
  const app = express()
    .use(forms.router(new CustomersController()))
    .use((error: Error, _: any, response: any, _next: any) => response.status(500).send(error.message));
  const get = (query = '') => supertest(app).get(query.startsWith('/') ? query : `/customers?${query}`);
  const page = async (query = '') => dom((await get(query)).text);
  return { app, faults, get, page, names: async (query = '') => (await page(query)).texts('td:first-child') };
}

function spy(options = {}) {
  const asked: any[] = [];
  return { asked, ...start((query: any) => ({ rows: many(asked.push(query) && 1), total: 1204 }), options) };
}

test('cells are displays, numbers align right, and the first links to its page', async () => {
  const page = await start(FEW).page();
  expect(page.texts('tbody tr:nth-child(-n+2) td')).toEqual([
    'Zürich <b>',
    'Gold',
    'Switzerland',
    'Jan 2, 2020',
    '-5',
    '111',
    'Åre 100%',
    'Silver',
    'Sweden',
    'Jun 1, 2021',
    '1,200.5',
    '',
  ]);
  expect([page.texts('h1, th.ef-number, .ef-pager p'), page.attributes('td a', 'href')[0]]).toEqual([
    ['Customers', 'Balance', '1 to 3 of 3'],
    '/customers/1',
  ]);
});

test("an array is sorted by the locale's collation, with blanks last", async () => {
  const { names, page } = start(FEW);
  expect(await names('sort=name')).toEqual(['Åre 100%', 'bilbao', 'Zürich <b>']);
  expect(await start(FEW, {}, { locale: 'sv' }).names('sort=name')).toEqual(['bilbao', 'Zürich <b>', 'Åre 100%']);
  expect(await names('sort=-since')).toEqual(['Åre 100%', 'Zürich <b>', 'bilbao']);
  expect(await names('sort=balance')).toEqual(['Zürich <b>', 'bilbao', 'Åre 100%']);
  const sorted = await page('sort=name&lang=de');
  expect([sorted.texts('[aria-sort=ascending]'), sorted.attributes('[aria-sort=ascending] a', 'href')]).toEqual([
    ['Name'],
    ['/customers?lang=de&sort=-name'],
  ]);
});

test.each([
  ['q=zurich', ['Zürich <b>']],
  ['q=100%25', ['Åre 100%']],
  ['q=_', []],
  ['q=222', []],
  ['filter.tier=Silver', ['Åre 100%']],
  ['filter.country.label=spain', ['bilbao']],
  ['filter.isActive=false', ['Åre 100%']],
  ['filter.since.from=2020-01-02&filter.since.to=2020-01-02', ['Zürich <b>']],
  ['filter.balance.from=0&filter.balance.to=1,000', ['bilbao']],
])('%s finds %j', async (query, found) => {
  expect(await start(FEW).names(query)).toEqual(found);
});

test('rows that sort alike are each on exactly one page, and a page past the end is the last', async () => {
  const { names, page } = start(many(60));
  const pages = await Promise.all([1, 2, 3].map((number) => names(`sort=tier&page=${number}`)));
  expect(pages.flat()).toEqual(
    many(60)
      .map(({ name }) => name)
      .reverse(),
  );
  expect((await page('page=99999999999999999999')).texts('.ef-pager p, [aria-current=page]')).toEqual([
    '51 to 60 of 60',
    '3',
  ]);
});

test('the source gets typed filters, and an order that ends in the key', async () => {
  const { asked, page } = spy({ pageSize: 1e6 });
  const shown = await page('q=+a+&sort=-name&page=2&filter.since.from=2020-01-02&filter.isActive=true&filter.tier=');
  expect(asked[0]).toMatchObject({
    term: 'a',
    search: ['name'],
    offset: 1000,
    limit: 1000,
    signal: expect.any(AbortSignal),
  });
  expect([asked[0].filters, asked[0].sort]).toEqual([
    { since: { from: new Date('2020-01-02') }, isActive: true },
    [
      { field: 'name', direction: 'desc' },
      { field: 'id', direction: 'asc' },
    ],
  ]);
  expect(shown.attributes('[rel=prev]', 'href')).toEqual([
    '/customers?q=a&filter.since.from=2020-01-02&filter.isActive=true&sort=-name',
  ]);
  expect([shown.value('sort'), shown.value('page'), shown.texts('[name="filter.tier"] option')]).toEqual([
    '-name',
    undefined,
    ['All', 'Gold', 'Silver'],
  ]);
});

test.each([
  'sort=passwordHash',
  'sort=phone',
  'sort=name;drop',
  'sort[]=name',
  'filter.isAdmin=true',
  'filter.tier=Tin',
  'filter=1',
  'filter.since=1',
  'filter.since.from=soon',
  'page=-1',
  'page=abc',
  'q=%00',
])('%s never reaches the source', async (query) => {
  const { asked, get } = spy();
  expect((await get(query)).status).toBe(200);
  expect(asked.map(({ term, filters, sort, offset }) => [term, filters, sort, offset])).toEqual([
    ['', {}, [{ field: 'id', direction: 'asc' }], 0],
  ]);
});

test('a filter that is not understood says so, and empty differs from no matches', async () => {
  expect((await start(FEW).page('filter.balance.from=lots')).texts('#filter_balance_from-message')[0]).toContain(
    'Enter a number',
  );
  expect([
    (await start([]).page()).texts('.ef-empty'),
    (await start(FEW).page('q=x')).texts('.ef-empty, .ef-filter-buttons a'),
  ]).toEqual([['Nothing here yet'], ['Clear', 'No matches']]);
});

test('a convention that locks or demands a field leaves its filter open', async () => {
  const conventions = [(field: any) => Object.assign(field, { isReadOnly: field.name === 'tier', isRequired: true })];
  const page = await start(FEW, {}, { conventions }).page('filter.tier=Silver');
  expect([page.texts('td:first-child'), page.$$('[aria-invalid]')]).toEqual([['Åre 100%'], []]);
});

test('actions are links, and a part or a cell template can be replaced', async () => {
  const views = folderWith({
    'Parts/Pager.eta': '<p id="own"><%= data.table.count %></p>',
    'DisplayTemplates/Select.eta': '<em><%= field.value %></em>',
  });
  const page = await start(
    FEW,
    { actions: [{ label: 'Call', href: (row: any) => (row.isActive ? `/call/${row.id}` : undefined) }] },
    { views },
  ).page();
  expect([page.attributes('.ef-row-links a', 'aria-label'), page.texts('em, #own')]).toEqual([
    ['Call: Zürich <b>', 'Call: bilbao'],
    ['Gold', 'Silver', 'Gold', '1 to 3 of 3'],
  ]);
});

test.each([
  [{ columns: ['nmae'] }, FEW, 'Did you mean "name"'],
  [{ filters: ['passwordHash'] }, FEW, 'cannot be a filter'],
  [{ pagesize: 5 }, FEW, 'Did you mean "pageSize"'],
  [{}, () => FEW, 'must give { rows, total }'],
])('the mistake in %j is named', async (options, source, message) => {
  expect((await start(source, options).get()).text).toContain(message);
});

test('a search is cut at limits.termLength', async () => {
  const terms: string[] = [];
  const source = ({ term }: any) => ({ rows: [], total: terms.push(term) - 1 });
  await start(source, {}, { limits: { termLength: 3 } }).get('q=abcdef');
  expect(terms).toEqual(['abc']);
});

describe('CSV', () => {
  test('keeps text as text and numbers as numbers, and hides what the page hides', async () => {
    const rows = ['=1+1', '@x', 'a "b"\nc', '-5'].map((name, id) => ({ ...FEW[id % 2], id, name }));
    const response = await start(rows).get('format=csv&page=2');
    expect([response.headers['content-type'], response.headers['content-disposition'], response.text[0]]).toEqual([
      'text/csv; charset=utf-8',
      expect.stringContaining('Customers.csv'),
      '\uFEFF',
    ]);
    expect(parse(response.text, { bom: true })).toEqual([
      ['Name', 'Tier', 'Country', 'Since', 'Balance', 'Phone'],
      ["'=1+1", 'Gold', 'Switzerland', '2020-01-02', '-5', '111'],
      ["'@x", 'Silver', 'Sweden', '2021-06-01', '1200.5', ''],
      ['a "b"\nc', 'Gold', 'Switzerland', '2020-01-02', '-5', '111'],
      ["'-5", 'Silver', 'Sweden', '2021-06-01', '1200.5', ''],
    ]);
  });

  test('has all matching rows, follows the decimal mark, and is off unless asked for', async () => {
    expect(parse((await start(many(1300)).get('format=csv&q=shop')).text)).toHaveLength(1301);
    expect((await start(FEW, {}, { locale: 'de' }).get('format=csv&filter.tier=Silver')).text).toContain(';"1200,5";');
    expect((await start(FEW, { csv: false }).get('format=csv')).type).toBe('text/html');
  });

  test('lets other work run between batches, and waits for a reader that is slow', async () => {
    const wide = [{ id: 1, name: 'x'.repeat(1_000_000) }];
    const turns: number[] = [];
    let turn = 0;
    let response: any;
    const { app } = start(({ request }: any) => {
      response = request.res;
      turns.push(turn);
      setImmediate(() => turn++);
      return { rows: turns.length < 4 ? many(1) : wide, total: 100 };
    });
    const download = await fetch(`${(await listen(app)).url}/customers?format=csv`);
    await expect.poll(() => response.writableNeedDrain).toBe(true);
    await setTimeout(200);
    expect([turns.slice(0, 3), turns.length < 50]).toEqual([[0, 1, 2], true]);
    expect((await download.text()).split('\r\n')).toHaveLength(102);
  });

  test('stops when the browser hangs up, and is broken off when the source fails', async () => {
    let last: any;
    const endless = start((query: any) => {
      last = query;
      return { rows: many(query.limit), total: 1e9 };
    });
    const response = await fetch(`${(await listen(endless.app)).url}/customers?format=csv`);
    await response.body?.cancel();
    await expect.poll(() => last.signal.aborted).toBe(true);
    const failing = start(({ offset }: any) =>
      offset ? Promise.reject(new Error('Lost')) : { rows: many(5), total: 9 },
    );
    await expect(failing.get('format=csv')).rejects.toThrow();
    expect([endless.faults, failing.faults.map(String)]).toEqual([[], ['Error: Lost']]);
  });
});
