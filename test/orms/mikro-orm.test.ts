import { Collection, EntitySchema, MikroORM } from '@mikro-orm/postgresql';
import { Choices, createForms, Field, Key, listLookup, Required, toModel } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { editor } from '../support/html.js';
import { startPostgres } from '../support/postgres.js';

class Product {
  @Key() @Field(Number) id!: number;
  lines = new Collection<Line>(this);
}
class Line {
  @Key() @Field(Number) id!: number;
  @Field() qty = 1;
  @Field(() => Product) @Choices('products') product?: any;
  // With no property of its own, as under `useDefineForClassFields: false`, an assignment reaches MikroORM's setter.
  declare order: any;
}
class Order {
  id!: number;
  @Required() name = '';
  @Field([() => Line]) lines: any = new Collection<Line>(this);
}

const id = { type: 'integer', primary: true } as const;
const entities = [
  new EntitySchema<any>({
    class: Product,
    properties: { id, lines: { kind: '1:m', entity: () => Line, mappedBy: 'product' } },
  }),
  new EntitySchema<any>({
    class: Line,
    properties: {
      id,
      qty: { type: 'integer' },
      order: { kind: 'm:1', entity: () => Order },
      product: { kind: 'm:1', entity: () => Product, nullable: true },
    },
  }),
  new EntitySchema<any>({
    class: Order,
    properties: {
      id,
      name: { type: 'text' },
      lines: { kind: '1:m', entity: () => Line, mappedBy: 'order', orphanRemoval: true },
    },
  }),
];

const { url, rows, database } = await startPostgres();
const statements: string[] = [];
const orm = await MikroORM.init({
  entities,
  clientUrl: url,
  pool: { min: 1, max: 1 },
  debug: ['query'],
  colors: false,
  logger: (sql) => statements.push(sql),
});
await database.exec(await orm.schema.getCreateSchemaSQL());
afterAll(() => orm.close());

beforeEach(() =>
  database.exec(`TRUNCATE "order", line, product RESTART IDENTITY; INSERT INTO product DEFAULT VALUES;
  INSERT INTO "order" (name) VALUES ('Old'); INSERT INTO line (qty, order_id) VALUES (1, 1), (2, 1)`),
);

async function open() {
  const em = orm.em.fork();
  const order = await em.findOneOrFail(Order, 1, { populate: ['lines'] as any, orderBy: { lines: { id: 'asc' } } });
  const entity = await em.findOneOrFail(Product, 1, { populate: ['lines'] });
  const forms = createForms({ lookups: { products: listLookup([{ value: 1, label: 'Tea', entity }]) } });
  const flush = async () => {
    statements.length = 0;
    await em.flush();
    return statements.flatMap((sql) => /(insert|update|delete)/.exec(sql)?.[1] ?? []);
  };
  return { order, forms, flush, page: await editor(order, forms) };
}

test.each([
  ['the entity', (order: Order) => order],
  ['toModel', (order: Order) => toModel(Order, order)],
])('bound to %s, a post changes nothing until it is applied, and one edited row is one UPDATE', async (_, subject) => {
  const { order, forms, flush, page } = await open();
  const refused = await forms.bind(
    subject(order),
    `${submit(page, { name: '', 'lines[0].product': 'Tea' })}&lines[n1].product=1`,
  );
  expect(() => refused.applyTo(order)).toThrow('needs a valid form');
  const form = await forms.bind(subject(order), submit(page, { 'lines[1].qty': 5 }));
  expect([await flush(), order.lines.length]).toEqual([[], 2]);
  form.applyTo(order);
  expect(await flush()).toEqual(['update']);
  expect(await rows('SELECT qty FROM line ORDER BY id')).toEqual([{ qty: 1 }, { qty: 5 }]);
});

test('rows are added and removed', async () => {
  const { order, forms, flush } = await open();
  (await forms.bind(order, 'lines[1].id=2&lines[n1].qty=9&lines[n1].product=1')).applyTo(order);
  expect(order.lines.getItems().map(({ qty }: any) => qty)).toEqual([2, 9]);
  expect((await flush()).sort()).toEqual(['delete', 'insert']);
  expect(await rows('SELECT qty, product_id FROM line ORDER BY id')).toEqual([
    { qty: 2, product_id: null },
    { qty: 9, product_id: 1 },
  ]);
});
