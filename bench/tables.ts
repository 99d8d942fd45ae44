import assert from 'node:assert/strict';
import { once } from 'node:events';
import { ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import {
  Choices,
  Controller,
  createForms,
  crud,
  DisplayFormat,
  defineModel,
  Field,
  Get,
  Key,
  table,
} from 'express-editorfor';
import { typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import Libsql from 'libsql';
import { DataSource, EntitySchema } from 'typeorm';
import { compileByHand } from './by-hand.js';
import { printFigures, printRatio, printVerdict, time } from './measure.js';

class Shop {
  @Key() id = 0;
  @Field() name = '';
  @Field() city = '';
  @Choices(['Gold', 'Silver']) tier = 'Gold';
  @Field() since = new Date(0);
  @DisplayFormat({ currency: 'EUR' }) sales = 0;
  @Field() isOpen = true;
}

const HEADINGS = { name: 'Name', city: 'City', tier: 'Tier', since: 'Since', sales: 'Sales', isOpen: 'Is open' };
const ROWS = Array.from({ length: 25 }, (_, at) => ({
  id: at + 1,
  name: `Shop ${at} & Co`,
  city: `Town ${at}`,
  tier: at % 2 ? 'Gold' : 'Silver',
  since: new Date(at * 864e7),
  sales: at * 1234.5,
  isOpen: at % 3 > 0,
}));

/** Runs a request through an application with no socket, and gives the page. */
function pageOf(app: express.Express): Promise<string> {
  return new Promise((resolve, reject) => {
    const request = Object.assign(Object.create(express.request), {
      method: 'GET',
      url: '/shops',
      headers: {},
      socket: {},
    });
    const response = new ServerResponse(request);
    Object.assign(response, { send: resolve, end: resolve });
    app(request, response as express.Response, reject);
  });
}

async function benchPage(): Promise<void> {
  @Controller('/shops')
  class ShopsController {
    @Get() index(): unknown {
      return table(Shop, () => ({ rows: ROWS, total: 25 }), { search: false });
    }
  }
  const forms = createForms({ secret: 'benchmark', cache: true });
  const page = compileByHand(`<!DOCTYPE html><html lang="en" dir="ltr"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Shops</title>${(await forms.html({})).assets()}</head>
<body class="ef-page"><main class="ef-main"><div class="ef-heading"><h1>Shops</h1></div><div class="ef-table-wrap" tabindex="0"><table class="ef-table ef-listing"><thead><tr>
<% for (const [name, heading] of it.headings) { %><th scope="col" class="<%= name === 'sales' ? 'ef-number' : '' %>" aria-sort="none"><a href="/shops?sort=<%= name %>"><%= heading %></a></th><% } %></tr></thead><tbody>
<% for (const row of it.rows) { %><tr><td class=""><%= row.name %></td><td class=""><%= row.city %></td><td class=""><%= row.tier %></td>
<td class=""><time datetime="<%= row.since.toISOString().slice(0, 10) %>"><%= it.days.format(row.since) %></time></td><td class="ef-number"><%= it.money.format(row.sales) %></td><td class=""><%= row.isOpen ? 'Yes' : 'No' %></td></tr><% } %>
</tbody></table></div><div class="ef-pager"><p>1 to 25 of 25</p></div></main></body></html>`);
  const data = {
    rows: ROWS,
    headings: Object.entries(HEADINGS),
    days: new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' }),
    money: new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' }),
  };
  const ours = express().use(forms.router(new ShopsController()));
  const byHand = express().get('/shops', (_, response) => response.send(page(data)));
  const tidy = async (app: express.Express): Promise<string> => (await pageOf(app)).replace(/\s*(<|>)\s*/g, '$1');
  assert.equal(await tidy(ours), await tidy(byHand));
  const work = (app: express.Express) => async (): Promise<number> => Buffer.byteLength(await pageOf(app));
  const times = await time({ 'express-editorfor': work(ours), 'hand-written Eta': work(byHand) }, 16);
  printFigures('A page of 25 rows and 6 columns', times, 'µs');
  printRatio('times hand-written', times['express-editorfor'] / times['hand-written Eta']);
}

async function benchDatabase(): Promise<void> {
  class Region {
    id = 0;
  }
  class Branch extends Shop {
    region: Region | null = null;
  }
  defineModel(Region, { id: Key() });
  defineModel(Branch, { region: [Field(() => Region), Choices('regions')] });
  const [id, text] = [{ type: 'integer', primary: true }, { type: 'text' }] as const;
  const entities = [
    new EntitySchema<object>({ name: 'Region', target: Region, columns: { id, name: text } }),
    new EntitySchema<object>({
      name: 'Branch',
      target: Branch,
      columns: { id, name: text, city: text, tier: text, sales: { type: 'real' } },
      relations: { region: { type: 'many-to-one', target: 'Region' } },
    }),
  ];
  const source = await new DataSource({
    type: 'better-sqlite3',
    database: ':memory:',
    driver: Libsql,
    entities,
    synchronize: true,
  }).initialize();
  let queries = 0;
  source.logger.logQuery = () => queries++;
  @Controller('/')
  class BranchesController extends crud(Branch, { columns: ['name', 'city', 'tier', 'sales', 'region'] }) {}
  const forms = createForms({
    secret: 'benchmark',
    cache: true,
    lookups: { regions: typeormLookup(source.getRepository<{ name: string }>(Region), { label: 'name' }) },
  });
  const server = express()
    .use(forms.router(new BranchesController(typeormStore(source.getRepository(Branch)))))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await source.query("INSERT INTO region VALUES (1, 'North')");
  const counts: Record<string, number> = {};
  for (const total of [1000, 100_000]) {
    await source.query(
      `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${total}) INSERT OR IGNORE INTO branch SELECT i, 'Shop ' || i, 'Town', 'Gold', i * 1.5, 1 FROM n`,
    );
    queries = 0;
    assert.match(await (await fetch(`${url}?page=2`)).text(), /26 to 50 of/);
    counts[`${total} rows`] = queries;
  }
  printFigures('A page from typeormStore on SQLite, with a relation', counts, 'queries');
  printVerdict('times as many', (counts['100000 rows'] as number) / (counts['1000 rows'] as number), 'at most', 1);
  server.close().closeAllConnections();
  await source.destroy();
}

export async function benchTables(): Promise<void> {
  await benchPage();
  await benchDatabase();
}
