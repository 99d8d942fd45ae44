import express from 'express';
import { Choices, Controller, createForms, crud, Field } from 'express-editorfor';
import { columnsOf, typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import Libsql from 'libsql';
import supertest from 'supertest';
import * as orm from 'typeorm';
import { afterAll, describe, expect, test } from 'vitest';
import { dom } from '../support/html.js';
import { fillIn } from '../support/http.js';
import { startPostgres } from '../support/postgres.js';

@orm.Entity()
class Region {
  @orm.PrimaryColumn('text') @Field() code!: any;
  @orm.Column('text') @Field() name!: any;
}

@orm.Entity()
class Shop {
  @orm.PrimaryGeneratedColumn() @Field() id!: any;
  @orm.Column('text', { unique: true }) @Field() name!: any;
  @orm.Column('int', { default: 1 }) @Field() staff!: any;
  @orm.Column('date', { nullable: true }) @Field() since!: any;
  @orm.Column('boolean', { default: true }) @Field() isOpen!: any;
  @orm.Column('text', { default: 'ours' }) tenant!: string;
  @orm.ManyToOne(() => Region, { nullable: true }) @Choices('regions') region!: any;
  @orm.OneToMany(
    () => Shelf,
    (shelf) => shelf.shop,
    { cascade: true },
  )
  @Field()
  shelves!: any;
}

@orm.Entity()
class Shelf {
  @orm.PrimaryGeneratedColumn() @Field() id!: any;
  @orm.Column('text') @Field() label!: any;
  @orm.ManyToOne(() => Region, { nullable: true }) @Choices('regions') origin!: any;
  @orm.ManyToOne(() => Shop, { onDelete: 'CASCADE', orphanedRowAction: 'delete' }) shop!: any;
}

@Controller('/shops')
class ShopsController extends crud(Shop, {
  columns: ['name', 'staff', 'region'],
  filters: ['region', 'staff', 'since', 'isOpen'],
  csv: true,
}) {}
@Controller('/regions')
class RegionsController extends crud(Region) {}

const { url } = await startPostgres();

describe.each([
  { type: 'postgres', url, poolSize: 1, installExtensions: false },
  { type: 'better-sqlite3', database: ':memory:', driver: Libsql },
])('on $type', async (connection) => {
  const statements: string[] = [];
  const logger = Object.assign(new orm.SimpleConsoleLogger(), { logQuery: (sql: string) => statements.push(sql) });
  const source = await new orm.DataSource({
    ...connection,
    entities: [Region, Shop, Shelf],
    synchronize: true,
    logger,
  } as any).initialize();
  afterAll(() => source.destroy());
  const [shops, regions] = [source.getRepository(Shop), source.getRepository(Region)];
  const [north, south] = await regions.save([
    { code: 'N', name: 'North' },
    { code: 'S', name: 'South' },
  ]);
  await shops.save([
    {
      name: '100% Wool_',
      staff: 7,
      since: '2020-01-02',
      isOpen: false,
      region: south,
      shelves: [{ label: 'A', origin: north }],
    },
    { name: 'Theirs', tenant: 'theirs' },
    ...Array.from({ length: 60 }, (_, at) => ({ name: `Shop ${at}`, region: north })),
  ]);
  const forms = createForms({
    conventions: [columnsOf(source)],
    lookups: { regions: typeormLookup(regions, { label: 'name' }) },
  });
  const router = forms.router(
    new ShopsController(typeormStore(shops, { where: () => ({ tenant: 'ours' }) })),
    new RegionsController(typeormStore(regions)),
  );
  const agent = supertest.agent(express().use(router));
  const cells = async (query: string, selector = 'td:first-child') =>
    dom((await agent.get(`/shops?${query}`)).text).texts(selector);

  test.each([
    'q=100%25',
    'q=_',
    'q=wool+100',
    'filter.region=S',
    'filter.isOpen=false',
    'filter.since.to=2020-01-02',
    'filter.staff.from=2&filter.staff.to=99999999999',
  ])('%s finds one row', async (query) => {
    expect(await cells(query, 'td:not(:last-child), .ef-pager p')).toEqual(['100% Wool_', '7', 'South', '1 to 1 of 1']);
  });

  test('pages hold each row once, in a few queries, and text is never SQL', async () => {
    const pages = [];
    for (const page of [1, 2, 3]) pages.push(...(await cells(`sort=staff&page=${page}`)));
    expect(new Set(pages).size).toBe(61);
    statements.length = 0;
    expect(await cells("q=shop';--")).toEqual([]);
    expect(statements.join()).not.toContain("';--");
    statements.length = 0;
    await cells('');
    expect(statements.length).toBeLessThanOrEqual(5);
    expect((await agent.get('/shops?format=csv')).text.match(/,North/g)).toHaveLength(60);
  });

  test("another tenant's row, and an id that the column cannot hold, are not found", async () => {
    for (const id of ['2', 'x', '99999999999']) expect((await agent.get(`/shops/${id}/edit`)).status).toBe(404);
  });

  test('a row is made, edited with its own rows, and deleted', async () => {
    await fillIn(agent, '/shops/1/edit', { 'shelves[0].label': 'B' });
    expect(await source.getRepository(Shelf).find({ relations: { origin: true } })).toMatchObject([
      { id: 1, label: 'B', origin: north },
    ]);
    const { headers } = await fillIn(agent, '/shops/new', { name: 'Forge', region: 'South' });
    expect(dom((await agent.get(headers.location)).text).texts('dd')).toContain('South');
    await fillIn(agent, `${headers.location}/delete`);
    expect(await shops.countBy({ name: 'Forge' })).toBe(0);
  });

  test('a taken value or key, and a row in use, are messages', async () => {
    const taken = [expect.stringContaining('another record has this')];
    expect(dom((await fillIn(agent, '/shops/1/edit', { name: 'Shop 1' })).text).texts('#name-message')).toEqual(taken);
    expect(
      dom((await fillIn(agent, '/regions/new', { code: 'N', name: 'Other' })).text).texts('#code-message'),
    ).toEqual(taken);
    expect((await fillIn(agent, '/regions/N/delete')).text).toContain('other records refer to it');
    expect(await regions.findOneBy({ code: 'N' })).toMatchObject({ name: 'North' });
  });
});
