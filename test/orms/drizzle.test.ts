import { eq } from 'drizzle-orm';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { createInsertSchema } from 'drizzle-zod';
import { Choices, createForms, DataType, Decimal, listLookup, modelFrom, toModel } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';
import { dom, editor } from '../support/html.js';
import { startPostgres } from '../support/postgres.js';

const { database: client } = await startPostgres();
await client.exec(`CREATE TABLE customers (id serial PRIMARY KEY, name varchar(10) NOT NULL, note text, tier text NOT NULL DEFAULT 'a',
  owner integer, fee numeric(10, 3), visits bigint, seen timestamptz, tags text[])`);
const customers = pg.pgTable('customers', {
  id: pg.serial().primaryKey(),
  name: pg.varchar({ length: 10 }).notNull(),
  note: pg.text(),
  tier: pg
    .text({ enum: ['a', 'b'] })
    .notNull()
    .default('a'),
  owner: pg.integer(),
  fee: pg.numeric({ precision: 10, scale: 3 }),
  visits: pg.bigint({ mode: 'bigint' }),
  seen: pg.timestamp({ withTimezone: true }),
  tags: pg.text().array(),
});
const db = drizzle(client);

const Customer = modelFrom(createInsertSchema(customers).omit({ id: true }), {
  owner: Choices('staff'),
  fee: Decimal({ precision: 10, scale: 3 }),
  seen: DataType('DateTime'),
});
const forms = createForms({ locale: 'de', lookups: { staff: listLookup([{ value: 7, label: 'Sales' }]) } });
const load = async () => toModel(Customer, (await db.select().from(customers))[0])!;

test('a row is inserted, edited and cleared, from page to post to the database', async () => {
  const blank = await editor(new Customer(), forms);
  expect(Object.keys((await forms.bind(Customer, submit(blank, { fee: '0,0001' }))).errors)).toEqual(['name', 'fee']);
  const made = await forms.bind(
    Customer,
    submit(blank, {
      name: 'Ada',
      note: 'n',
      owner: 'Sales',
      fee: '12,5',
      visits: '9007199254740993',
      seen: '2027-01-07T10:00',
    }),
  );
  await db.insert(customers).values(made.model);
  const row = {
    id: 1,
    name: 'Ada',
    note: 'n',
    tier: 'a',
    owner: 7,
    fee: '12.500',
    visits: 9007199254740993n,
    seen: new Date('2027-01-07T10:00Z'),
    tags: null,
  };
  expect(await db.select().from(customers)).toEqual([row]);

  const page = await editor(await load(), forms);
  expect([dom(page).value('fee'), (await forms.bind(await load(), submit(page))).changes]).toEqual(['12,500', {}]);
  const { changes } = await forms.bind(await load(), submit(page, { fee: '13,500', note: '', owner: '' }));
  expect(changes).toEqual({ fee: '13.500', note: null, owner: null });
  await db.update(customers).set(changes).where(eq(customers.id, 1));
  expect(await db.select().from(customers)).toEqual([{ ...row, fee: '13.500', note: null, owner: null }]);
});
