import { Choices, defineModel, Field, InputError, Key, OneOf } from 'express-editorfor';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve } from '../support/databases.js';

const name = { type: 'varchar', length: 40 };

function listening(Type: any, listeners: Record<string, (entity: any) => unknown>) {
  for (const [event, listener] of Object.entries(listeners)) {
    Type.prototype[event] = function () {
      return listener(this);
    };
    (orm as any)[event]()(Type.prototype, event);
  }
  return Type;
}

describe.each(DATABASES)('on %s', (kind) => {
  test('listeners see the whole record and may change it, and versions and times are kept up', async () => {
    const heard: string[] = [];
    const sum = (bill: any) => {
      if (bill.name === 'No') throw new InputError('Not this name', { path: 'name' });
      bill.total = bill.lines.reduce((total: number, line: any) => total + line.size, 0);
    };
    const Line = listening(entity('Line', { size: 'int', bill: { to: () => Bill, nullable: false, field: false } }), {
      AfterInsert: ({ id }) => heard.push(`added line ${id}`),
      BeforeRemove: ({ size }) => heard.push(`removing ${size}`),
    });
    const Bill: any = listening(
      entity('Bill', {
        name,
        total: { type: 'int', field: false },
        version: { orm: orm.VersionColumn() },
        changed: { orm: orm.UpdateDateColumn() },
        lines: { to: () => Line, kind: 'OneToMany', inverse: 'bill' },
        lineIds: { orm: orm.RelationId('lines'), field: false },
        summary: { orm: [], field: Field(String) },
      }),
      {
        BeforeInsert: sum,
        BeforeUpdate: sum,
        AfterUpdate: ({ version }) => heard.push(`version ${version}`),
        AfterLoad: (bill) => Object.assign(bill, { summary: `${bill.lines?.length} lines: ${bill.lineIds}` }),
      },
    );
    const { save, sql, source, cells, column } = await serve(kind, [Bill, Line]);
    source.subscribers.push({
      listenTo: () => Bill,
      afterUpdate: ({ databaseEntity, entity: now, updatedColumns }) =>
        void heard.push(
          `${databaseEntity.name} to ${now?.name}: ${updatedColumns.map(({ propertyName }) => propertyName)}`,
        ),
    });
    await save('/bill/new', { name: 'A', 'lines[0].size': 2, 'lines[1].size': 3 }, 'lines.$add', 'lines.$add');
    expect([await column('SELECT total FROM bill'), await cells('/bill/1', 'dd')]).toEqual([
      [5],
      expect.arrayContaining(['2 lines: 1,2']),
    ]);
    await sql(`UPDATE bill SET changed = '2001-01-01 00:00:00'`);
    await save('/bill/1/edit');
    expect(outcomeOf(await save('/bill/1/edit', { name: 'No' }))).toEqual([422, 'Name: Not this name']);
    await save('/bill/1/edit', { name: 'B', 'lines[0].size': 7 }, 'lines[0].$remove');
    expect(await sql(`SELECT total, version FROM bill WHERE changed > '2002-01-01'`)).toEqual([
      { total: 7, version: 2 },
    ]);
    expect(heard).toEqual(['added line 1', 'added line 2', 'removing 2', 'version 2', 'A to B: name,total']);
  });

  test('embedded objects are saved column by column, with their relations', async () => {
    const Country = entity('Country', { name });
    const Address = entity(
      'Address',
      { city: name, zip: { ...name, nullable: true }, country: { to: () => Country, field: Choices('country') } },
      { base: class {}, entity: [] },
    );
    const Shop = entity('Shop', { name, address: { orm: orm.Column(() => Address) } });
    const { sql, save, writes } = await serve(kind, [Country, Shop]);
    await sql(`INSERT INTO country (name) VALUES ('Peru'), ('Chad')`);
    expect(
      outcomeOf(
        await save('/shop/new', { name: 'a', 'address.city': 'Lima', 'address.zip': '1', 'address.country': 'Peru' }),
      ),
    ).toEqual([303]);
    expect([(await save('/shop/1/edit')).status, writes()]).toEqual([303, []]);
    await save('/shop/1/edit', { 'address.zip': '', 'address.country': 'Chad' });
    expect([writes().join().includes('City'), Object.values((await sql('SELECT * FROM shop'))[0]).sort()]).toEqual([
      false,
      [1, 2, 'Lima', 'a', null],
    ]);
  });

  test('a view model with rows is saved to its entity, and no column beside it', async () => {
    const Line = entity('Line', {
      name,
      cost: { type: 'int', default: 9, field: false },
      bill: { to: () => Bill, field: false },
    });
    const Bill: any = entity('Bill', { name, lines: { to: () => Line, kind: 'OneToMany', inverse: 'bill' } });
    const LineView = defineModel(
      class LineView {
        id = 0;
        name = '';
      },
      { id: Key(), name: Field() },
    );
    const BillView = defineModel(
      class BillView {
        id = 0;
        name = '';
        lines = [];
      },
      { id: Key(), name: Field(), lines: Field([() => LineView]) },
    );
    const { save, sql } = await serve(kind, [Bill, Line], { tables: { bill: { model: BillView } } });
    expect((await save('/bill/new', { name: 'A', 'lines[0].name': 'a' }, 'lines.$add')).headers.location).toBe(
      '/bill/1',
    );
    await save('/bill/1/edit', { 'lines[0].name': 'b', 'lines[1].name': 'c' }, 'lines.$add');
    expect(await sql('SELECT id, name, cost FROM line WHERE "billId" = 1 ORDER BY id')).toEqual([
      { id: 1, name: 'b', cost: 9 },
      { id: 2, name: 'c', cost: 9 },
    ]);
  });

  test('rows of several classes in one table keep their own', async () => {
    const Part: any = entity(
      'Part',
      { name, kit: { to: () => Kit, field: false } },
      { orm: orm.TableInheritance({ column: { type: 'varchar', name: 'kind' } }) },
    );
    const Bolt = entity('Bolt', { size: 'int' }, { base: Part, entity: orm.ChildEntity() });
    const Glue = entity('Glue', { smell: name }, { base: Part, entity: orm.ChildEntity() });
    const Kit: any = entity('Kit', {
      name,
      parts: {
        to: () => Part,
        kind: 'OneToMany',
        inverse: 'kit',
        field: [Field([() => Part]), OneOf({ bolt: () => Bolt, glue: () => Glue })],
      },
    });
    const { save, sql } = await serve(kind, [Kit, Part, Bolt, Glue]);
    await save('/kit/new', { name: 'K', 'parts[0].name': 'a', 'parts[0].size': 1 }, 'parts.$add');
    await save('/glue/new', { name: 'b', smell: 'sweet' });
    await save('/part/1/edit', { size: 2 });
    expect(await sql('SELECT kind, size, smell, "kitId" FROM part ORDER BY id')).toEqual([
      { kind: 'Bolt', size: 2, smell: null, kitId: 1 },
      { kind: 'Glue', size: null, smell: 'sweet', kitId: null },
    ]);
  });

  test("a store's create can be wrapped to set more, as before values", async () => {
    const Shop = entity('Shop', { name, tenant: { ...name, field: false } });
    const wrap = (store: any) => ({
      ...store,
      create: (form: any, request: any) =>
        store.create({ applyTo: (shop: any) => Object.assign(form.applyTo(shop), { tenant: 'ours' }) }, request),
    });
    const { save, column } = await serve(kind, [Shop], { tables: { shop: { wrap } } });
    await save('/shop/new', { name: 'a' });
    expect(await column('SELECT tenant FROM shop')).toEqual(['ours']);
  });
});
