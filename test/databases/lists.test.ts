import { Choices, Field } from 'express-editorfor';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, serve } from '../support/databases.js';

const name = { type: 'varchar', length: 40 };

describe.each(DATABASES)('on %s', (kind) => {
  const start = async (x: any, values: unknown[], table: object = { filters: ['x'] }) => {
    const Thing = entity('Thing', { name, x: { nullable: true, ...x } });
    const served = await serve(kind, [Thing], { tables: { thing: table } });
    for (const [at, value] of values.entries())
      await served.source.getRepository(Thing).save({ name: 'abcdefgh'[at], x: value });
    return { ...served, names: async (query: string) => [await served.cells(`/thing?${query}`)].flat().join('') };
  };

  test.each(
    [
      ['*', { type: 'simple-array' }],
      ['*', { type: 'simple-json', field: Field([String]) }],
      ['postgres', { type: 'text', array: true }],
      ['postgres', { type: 'enum', enum: ['red', 'blue', 'reddish'], array: true }],
      ['mariadb', { type: 'set', enum: ['red', 'blue', 'reddish'] }],
    ].filter(([on]) => on === '*' || on === kind),
  )('a filter on a list finds the rows that contain the value (%s, %j)', async (_, x) => {
    const { names } = await start(x, [['red', 'blue'], ['reddish'], null, ['red'], []]);
    expect(await names('filter.x=red')).toBe('ad');
  });

  test('empty values come last in either direction', async () => {
    const numbers = await start({ type: 'int' }, [1, null, 9]);
    const texts = await start(name, ['', 'n', null, 'm']);
    expect([await numbers.names('sort=x'), await numbers.names('sort=-x')]).toEqual(['acb', 'cab']);
    expect([(await texts.names('sort=x')).slice(0, 2), (await texts.names('sort=-x')).slice(0, 2)]).toEqual([
      'db',
      'bd',
    ]);
  });

  test('a range that ends at a minute takes in all of that minute', async () => {
    const moments = await start({ type: kind === 'postgres' ? 'timestamptz' : 'datetime' }, [
      new Date('2027-01-01T23:59:30Z'),
      new Date('2027-01-02T00:00Z'),
    ]);
    const times = await start({ type: 'time' }, ['09:00:30', '09:01:00', '09:00']);
    expect([
      await moments.names('filter.x.to=2027-01-01T23:59'),
      await times.names('filter.x.from=09:00&filter.x.to=09:00'),
    ]).toEqual(['a', 'ac']);
  });

  test('search ignores letter case in any script, and takes no character for a pattern', async () => {
    const { names } = await start(name, ['Москва', 'ΟΔΟΣ', '[a]*?', '50%_!', '😀', '🎉']);
    const found = [];
    for (const term of ['моск', 'οδ', '[A]*', '?', '%', '_!', '😀'])
      found.push(await names(`q=${encodeURIComponent(term)}`));
    expect(found).toEqual([...'abccdde']);
  });

  test.runIf(kind === 'mariadb')('an emoji matches nothing in a column that can hold none', async () => {
    const Thing = entity('Thing', { name: { ...name, charset: 'utf8mb3', primary: true } });
    const { sql, cells, agent } = await serve(kind, [Thing], { tables: { thing: { filters: ['name'], csv: true } } });
    await sql(`INSERT INTO thing VALUES ('?')`);
    const emoji = encodeURIComponent('😀');
    expect([await cells(`/thing?q=${emoji}`), await cells(`/thing?filter.name=${emoji}`)]).toEqual([[], []]);
    expect((await agent.get(`/thing?filter.name=${emoji}&format=csv`)).text).toBe('\uFEFFName\r\n');
    expect([
      (await agent.get(`/_forms/lookups/thing?term=${emoji}`)).body,
      (await agent.get(`/thing/${emoji}`)).status,
    ]).toEqual([[], 404]);
  });

  test('a virtual column is sorted and filtered, and what SQL cannot sort has no link', async () => {
    const size = { orm: orm.VirtualColumn({ type: 'int', query: (row) => `SELECT LENGTH(${row}.name)` }) };
    const Thing = entity('Thing', {
      name,
      size,
      x: { type: 'json', nullable: true, field: Field(String) },
      plain: { orm: [], field: Field(String) },
    });
    const { sql, cells, save } = await serve(kind, [Thing], { tables: { thing: { filters: ['size', 'x'] } } });
    await sql(`INSERT INTO thing (name) VALUES ('aa'), ('b'), ('ccc')`);
    await save('/thing/2/edit', { x: 'text' });
    expect([await cells('/thing', 'th a'), await cells('/thing?sort=-size&filter.size.from=2')]).toEqual([
      ['Name', 'Size'],
      ['ccc', 'aa'],
    ]);
    expect([await cells('/thing?sort=x&q=tex'), await cells('/thing?filter.x=text')]).toEqual([['b'], ['b']]);
  });

  test('a numeric choice is a number in a file', async () => {
    const { agent } = await start({ type: 'int', field: Choices([-1, 1]) }, [-1], { csv: true });
    expect((await agent.get('/thing?format=csv')).text).toBe('\uFEFFName,X\r\na,-1\r\n');
  });

  const startMany = async (table: object = {}) => {
    const Region = entity('Region', { name });
    const Shop = entity('Shop', { name, staff: 'int', region: { to: () => Region, field: Choices('region') } });
    const served = await serve(kind, [Region, Shop], {
      connection: { poolSize: 1 },
      tables: { shop: { csv: true, ...table } },
    });
    await served.sql(`INSERT INTO region (name) VALUES ('North')`);
    await served.sql(
      `INSERT INTO shop (name, staff, "regionId") VALUES ${Array.from({ length: 2345 }, (_, at) => `('s${at}', ${at % 7}, 1)`)}`,
    );
    served.statements.length = 0;
    return {
      ...served,
      lines: async (query = '') =>
        (await served.agent.get(`/shop?format=csv&${query}`)).text.trim().split('\r\n').slice(1),
    };
  };

  test('an export sorts once, neither counts nor skips, and needs one connection', async () => {
    const { lines, statements } = await startMany({ store: { where: { staff: orm.Not(0) } } });
    const expected = [6, 5, 4, 3, 2, 1].flatMap((staff) =>
      Array.from({ length: 335 }, (_, at) => `s${at * 7 + staff},${staff},North`),
    );
    expect(await lines('sort=-staff')).toEqual(expected);
    expect(statements.filter((sql) => /COUNT|OFFSET/.test(sql))).toEqual([]);
  });

  test('an export goes through a list that wraps the store', async () => {
    const wrap = (store: any) => ({
      ...store,
      list: (query: any, request: any) => store.list({ ...query, filters: { staff: 3 } }, request),
    });
    expect(await (await startMany({ wrap })).lines()).toHaveLength(335);
  });
});
