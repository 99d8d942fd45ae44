import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Eta } from 'eta';
import express from 'express';
import { AutoComplete, Controller, createForms, crud, DisplayColumn, defineModel, Field } from 'express-editorfor';
import { columnsOf, typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import { DataSource, EntitySchema } from 'typeorm';

// Sales with three relations, and customers with two related lists: by the library, and under /by-hand with the same SQL and Eta.

class Customer {}
class Product {}
class Seller {}
class Sale {}
class Note {}
const NAMED = { customer: Customer, product: Product, seller: Seller };
for (const type of [Customer, Product, Seller])
  defineModel(type, { id: Field(), name: Field() } as object, [DisplayColumn('name')]);
const pickers = Object.fromEntries(Object.keys(NAMED).map((name) => [name, AutoComplete(name)]));
defineModel(Sale, { id: Field(), name: Field(), amount: Field(), ...pickers } as object);
defineModel(Note, { id: Field(), name: Field(), customer: pickers.customer } as object);

const [url, sales] = process.argv.slice(2);
const columns = { id: { type: 'integer', primary: true, generated: true }, name: { type: 'text' } } as const;
const to = (target: string) => ({ type: 'many-to-one', target }) as const;
const many = (target: string) => ({ type: 'one-to-many', target, inverseSide: 'customer' }) as const;
const schema = (target: new () => object, more: object = {}) =>
  new EntitySchema<object>({ name: target.name, target, columns, ...more });
const source = await new DataSource({
  type: 'postgres',
  url,
  entities: [
    schema(Customer, { relations: { sales: many('Sale'), notes: many('Note') } }),
    schema(Product),
    schema(Seller),
    schema(Note, { relations: { customer: { ...to('Customer'), inverseSide: 'notes' } } }),
    schema(Sale, {
      tableName: sales,
      columns: { ...columns, amount: { type: 'int' } },
      relations: {
        customer: { ...to('Customer'), inverseSide: 'sales' },
        product: to('Product'),
        seller: to('Seller'),
      },
    }),
  ],
}).initialize();
let queries = 0;
source.logger.logQuery = () => queries++;

const controllers = Object.entries({ ...NAMED, sale: Sale, note: Note }).map(([name, type]) => {
  @Controller(`/${name}`)
  class Records extends crud(type as new () => Record<string, unknown>, {
    countUpTo: 10_000,
    related: type === Customer ? ['sales', 'notes'] : [],
  }) {}
  return new Records(typeormStore(source.getRepository(type)));
});
const lookups = Object.fromEntries(
  Object.entries(NAMED).map(([name, type]) => [name, typeormLookup(source.getRepository(type))]),
);
const forms = createForms({ secret: 'benchmark', cache: true, conventions: [columnsOf(source)], lookups });

const eta = new Eta();
const page =
  eta.compile(`<!DOCTYPE html><html lang="en"><head><title><%= it.title %></title></head><body><h1><%= it.title %></h1>
<% for (const { path, rows, total, links } of it.tables) { %><form><input type="search" name="q"><button>Search</button></form><table><tbody>
<% for (const row of rows) { %><tr><td><a href="/<%= path %>/<%= row.id %>"><%= row.name %></a></td><% if (row.amount !== undefined) { %><td class="ef-number"><%= it.number(row.amount) %></td><% } %>
<% for (const link of links) { %><td><a href="/<%= link %>/<%= row[link + 'Id'] %>"><%= row[link] %></a></td><% } %>
<td><a href="/<%= path %>/<%= row.id %>/edit" aria-label="Edit: <%= row.name %>">Edit</a> <a href="/<%= path %>/<%= row.id %>/delete" aria-label="Delete: <%= row.name %>">Delete</a></td></tr>
<% } %></tbody></table><p>1 to <%= rows.length %> of <%= it.number(total) %></p><% } %></body></html>`);
const { format: number } = new Intl.NumberFormat('en');

async function tableOf(path: string, links: string[], customer?: string): Promise<object> {
  const [table, where, values] = [
    path === 'sale' ? sales : path,
    customer ? 'WHERE row."customerId" = $1' : '',
    customer ? [customer] : [],
  ];
  const joins = links.map((link) => `LEFT JOIN ${link} ON ${link}.id = row."${link}Id"`).join(' ');
  const names = links.map((link) => `, ${link}.name AS ${link}`).join('');
  const rows = await source.query(
    `SELECT row.*${names} FROM ${table} row ${joins} ${where} ORDER BY row.id LIMIT ${customer ? 10 : 25}`,
    values,
  );
  const [{ total }] = await source.query(
    `SELECT COUNT(*) AS total FROM (SELECT 1 FROM ${table} row ${where} LIMIT ${customer ? 1001 : 10_001}) counted`,
    values,
  );
  return { path, rows, total, links };
}

const server = express()
  .get('/queries', (_, response) => {
    response.json(queries);
    queries = 0;
  })
  .get('/by-hand/sale', async (_, response) => {
    response.send(eta.render(page, { title: 'Sales', number, tables: [await tableOf('sale', Object.keys(NAMED))] }));
  })
  .get('/by-hand/customer/:id', async ({ params: { id } }, response) => {
    const [{ name }] = await source.query('SELECT * FROM customer WHERE id = $1', [id]);
    const tables = await Promise.all([tableOf('sale', ['product', 'seller'], id), tableOf('note', [], id)]);
    response.send(eta.render(page, { title: name, number, tables }));
  })
  .use(forms.router(...controllers))
  .listen(0, '127.0.0.1');
await once(server, 'listening');
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
