import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';
import express from 'express';
import { Choices, Controller, createForms, crud, defineModel, Field } from 'express-editorfor';
import { columnsOf, typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import { DataSource, EntitySchema } from 'typeorm';

// One export in a process of its own, by the library at / and by hand at /by-hand.

class Region {}
class Shop {}
defineModel(Region, { id: Field() } as object);
const fields = Object.fromEntries(
  ['id', 'name', 'city', 'staff', 'sales', 'since', 'isOpen'].map((name) => [name, Field()]),
);
defineModel(Shop, { ...fields, region: Choices('regions') } as object);

const [url, tableName] = process.argv.slice(2);
const [id, text] = [{ type: 'integer', primary: true, generated: true }, { type: 'text' }] as const;
const source = await new DataSource({
  type: 'postgres',
  url,
  entities: [
    new EntitySchema<object>({ name: 'Region', target: Region, columns: { id, name: text } }),
    new EntitySchema<object>({
      name: 'Shop',
      tableName,
      target: Shop,
      columns: {
        id,
        name: text,
        city: text,
        staff: { type: 'int' },
        sales: { type: 'numeric', precision: 12, scale: 2 },
        since: { type: 'date' },
        isOpen: { type: 'boolean' },
      },
      relations: { region: { type: 'many-to-one', target: 'Region' } },
    }),
  ],
}).initialize();

@Controller('/')
class ShopsController extends crud(Shop, { csv: true }) {}

const forms = createForms({
  secret: 'benchmark',
  cache: true,
  conventions: [columnsOf(source)],
  lookups: { regions: typeormLookup(source.getRepository<{ name: string }>(Region), { label: 'name' }) },
});

let most = 0;
setInterval(() => {
  most = Math.max(most, process.memoryUsage.rss());
}, 10);

const server = express()
  .get('/memory', (_, response) => {
    response.json({ now: process.memoryUsage.rss() / 1e6, most: most / 1e6 });
    most = 0;
  })
  .get('/by-hand', async ({ query }, response) => {
    const runner = source.createQueryRunner();
    const rows = await runner.stream(
      `SELECT shop.name, city, staff, sales, since::text, "isOpen", region.name AS region FROM ${tableName} shop
       LEFT JOIN region ON region.id = "regionId" ORDER BY ${query.sort ? 'shop.name, ' : ''} shop.id`,
    );
    await pipeline(rows, stringify({ header: true }), response);
    await runner.release();
  })
  .use(forms.router(new ShopsController(typeormStore(source.getRepository(Shop)))))
  .listen(0, '127.0.0.1');
await once(server, 'listening');
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
