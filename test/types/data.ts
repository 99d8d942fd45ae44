import * as pg from 'drizzle-orm/pg-core';
import type { PgliteDatabase } from 'drizzle-orm/pglite';
import { createInsertSchema } from 'drizzle-zod';
import { createForms, crud, Field, type Form, modelFrom, Required, toModel } from 'express-editorfor';

declare const db: PgliteDatabase;
const customers = pg.pgTable('customers', {
  id: pg.serial().primaryKey(),
  name: pg.text().notNull(),
  tier: pg
    .text({ enum: ['a', 'b'] })
    .notNull()
    .default('a'),
  note: pg.text(),
});
const schema = createInsertSchema(customers).omit({ id: true });
const Customer = modelFrom(schema, { name: Required() });
// @ts-expect-error: no such property
modelFrom(schema, { nme: Required() });

const [row] = await db.select().from(customers);
// @ts-expect-error: a missing row stays missing
toModel(Customer, row).name;
const forms = createForms();
const form = await forms.bind(Customer, '');
await db.update(customers).set(form.changes);
await db.insert(customers).values(form.model);
// @ts-expect-error: no such field
form.changes.nme;
// @ts-expect-error: no such field
form.addError('nme', '');
// @ts-expect-error: no such field
(await forms.html(form)).editorFor((m) => m.nme);
form.addError(form.changed[0], 'Look again');
form.changed.includes(String(row));

class Person {
  @Field(String) nickname?: string;
}
const person = await forms.bind(Person, '');
export const cleared: typeof person.changes = { nickname: null };
export const general: Form<object> = person;
export const paths: readonly string[] = person.changed;

class Country {
  name = '';
}
class Buyer {
  country?: Country;
  sales: Sale[] = [];
}
class Sale {
  at = new Date();
  buyer: Buyer | null = null;
}
crud(Sale, { columns: ['buyer', 'buyer.country.name', 'buyer.sales.at'], sort: '-buyer.country' });
// @ts-expect-error A path is checked at each step.
crud(Sale, { columns: ['buyer.contry'] });
// @ts-expect-error A date has no fields.
crud(Sale, { filters: ['at.getTime'] });
