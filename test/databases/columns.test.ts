import {
  Choices,
  Controller,
  createForms,
  crud,
  DataType,
  defineModel,
  Field,
  Length,
  mapOf,
  Upload,
} from 'express-editorfor';
import { columnsOf, typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, openDatabase, outcomeOf, serve, useZone } from '../support/databases.js';
import { dom } from '../support/html.js';

const name = { type: 'varchar', length: 40 };
const cents = { to: (amount: number) => Math.round(amount * 100), from: (count: number) => count / 100 };

describe.each(DATABASES)('on %s', (kind) => {
  const pick = (postgres: any, mariadb: any, sqlite: any) => ({ postgres, mariadb, sqlite })[kind];
  const text = (sql: string) => `CAST(${sql} AS ${pick('text', 'CHAR', 'text')})`;
  const start = (x: any, options: any = {}, table = {}) =>
    serve(kind, [entity('Thing', { name, x }, table)], { ...options, tables: { thing: options.table } });

  test.each(['America/New_York', 'Asia/Tokyo'])(
    'a day and a wall-clock time are stored as typed in %s',
    async (zone) => {
      useZone(zone);
      const stamp = pick('timestamp', 'datetime', 'datetime');
      const transformer = { to: (day: Date) => day, from: (day: string) => day && new Date(day) };
      const Thing = entity('Thing', {
        a: { type: 'date', field: Field(Date) },
        b: { type: 'date', transformer, field: Field(Date) },
        c: { type: stamp, field: DataType('Date') },
        d: { type: stamp, field: DataType('LocalDateTime') },
      });
      const { save, sql, page, cells } = await serve(kind, [Thing], {
        forms: { timeZone: 'Europe/Zurich' },
        tables: { thing: { filters: ['c', 'd'] } },
      });
      // Clocks in New York skip that time.
      const typed = { a: '2027-03-10', b: '2027-03-10', c: '2027-03-10', d: '2027-03-14T02:30' };
      await save('/thing/new', typed);
      const [row] = await sql(`SELECT ${[...'abcd'].map((each) => `${text(each)} AS ${each}`)} FROM thing`);
      expect(Object.values<string>(row).map((each) => each.slice(0, 16))).toEqual([
        typed.a,
        typed.b,
        '2027-03-10 00:00',
        '2027-03-14 02:30',
      ]);
      expect([...'abcd'].map(dom(await page('/thing/1/edit')).value)).toEqual(Object.values(typed));
      expect(
        await cells('/thing?filter.c.from=2027-03-10&filter.c.to=2027-03-10&filter.d.from=2027-03-14T02:30'),
      ).toEqual(['Mar 10, 2027']);
    },
  );

  test.runIf(kind !== 'sqlite')('a bit is a checkbox, and stays when another field is edited', async () => {
    const { sql, save, column, cells } = await start('bit', { table: { filters: ['x'] } });
    await sql(`INSERT INTO thing (name, x) VALUES ('a', B'1')`);
    await save('/thing/1/edit', { name: 'b' });
    expect(await cells('/thing?filter.x=true', 'tbody td:not(:last-child)')).toEqual(['b', 'Yes']);
    await save('/thing/1/edit', { x: false });
    expect(await column(`SELECT name FROM thing WHERE x = B'0'`)).toEqual(['b']);
  });

  test('an upload on a binary column keeps its bytes, until another replaces them', async () => {
    const { save, column, page } = await start({ type: pick('bytea', 'blob', 'blob'), field: Upload() });
    const stored = async () => [...new Uint8Array((await column('SELECT x FROM thing'))[0])];
    await save('/thing/new', { name: 'a', x: new File([new Uint8Array([0, 255, 7])], 'a.bin') });
    expect(
      dom(await page('/thing/1/edit'))
        .$('#x')
        .hasAttribute('required'),
    ).toBe(false);
    expect([outcomeOf(await save('/thing/1/edit', { name: 'b' })), await stored()]).toEqual([[303], [0, 255, 7]]);
    await save('/thing/1/edit', { x: new File([new Uint8Array([1])], 'b.bin') });
    expect(await stored()).toEqual([1]);
  });

  test('constant defaults fill a new form and a new row, and can be cleared', async () => {
    const Part = entity('Part', { isOn: { type: 'boolean', default: true }, thing: { to: () => Thing, field: false } });
    const Thing: any = entity('Thing', {
      isOn: { type: 'boolean', default: true },
      size: { type: 'int', default: 3 },
      note: { ...name, nullable: true, default: 'none' },
      made: { type: pick('timestamp', 'datetime', 'datetime'), default: () => 'CURRENT_TIMESTAMP' },
      parts: { to: () => Part, kind: 'OneToMany', inverse: 'thing' },
    });
    const { page, save, sql, forms } = await serve(kind, [Thing, Part]);
    const html = await page('/thing/new');
    expect([html.match(/ checked/g)?.length, ...['size', 'note', 'made'].map(dom(html).value)]).toEqual([
      2,
      '3',
      'none',
      '',
    ]);
    expect(outcomeOf(await save('/thing/new', { size: '', note: '' }, 'parts.$add'))).toEqual([303]);
    expect(await sql('SELECT size, note FROM thing JOIN part ON part."isOn" WHERE thing."isOn"')).toEqual([
      { size: 3, note: null },
    ]);
    const form = await forms.bind(Thing, 'note=');
    expect([form.changes, form.applyTo({})]).toEqual([{}, {}]);
  });

  test('a column that cannot be updated is typed once, and then locked', async () => {
    const { save } = await start({ ...name, nullable: true, update: false });
    expect((await save('/thing/new', { name: 'a', x: 'once' })).status).toBe(303);
    await expect(save('/thing/1/edit', { x: 'twice' })).rejects.toThrow('is locked');
  });

  test.each(['', ' '])(
    'a derived rule does not judge a stored %j that is left alone, in the browser either',
    async (stored) => {
      const Thing = entity('Thing', { name, x: name, y: { ...name, field: Length({ max: 2 }) } });
      const { sql, save, page } = await serve(kind, [Thing]);
      await sql(`INSERT INTO thing (name, x, y) VALUES ('a', '${stored}', 'ok'), ('a', 'x', 'long')`);
      const isRequired = async (url: string) => /required/.test(dom(await page(url)).$('#x').outerHTML);
      expect([
        await isRequired('/thing/2/edit'),
        await isRequired('/thing/1/edit'),
        await isRequired('/thing/new'),
      ]).toEqual([true, false, true]);
      expect(outcomeOf(await save('/thing/1/edit', { name: 'b' }))).toEqual([303]);
      expect(await sql('SELECT name, x FROM thing WHERE id = 1')).toEqual([{ name: 'b', x: stored }]);
      expect(outcomeOf(await save('/thing/2/edit', { x: '' }))).toEqual([
        422,
        'X: Fill in this field',
        'Y: Enter at most 2 characters',
      ]);
      expect(outcomeOf(await save('/thing/new', { name: 'c', y: 'ok' }))).toEqual([422, 'X: Fill in this field']);
    },
  );

  test.each(
    [
      ['*', 'bigint', '9223372036854775808'],
      ['*', { type: 'decimal', precision: 4, scale: 2 }, '1.234'],
      ['*', { type: 'int', transformer: cents, field: Field(Number) }, '1.234'],
      ['*', { type: 'int', transformer: cents, field: Field(Number) }, '100000000000000000'],
      ['mariadb', 'varchar', 'x'.repeat(256)],
      ['mariadb', 'tinytext', 'é'.repeat(128)],
      ['mariadb', 'tinyint', '128'],
      ['mariadb', { type: 'int', unsigned: true }, '-1'],
      ['mariadb', 'decimal', '12.5'],
      ['mariadb', { ...name, charset: 'utf8mb3' }, '😀'],
      ['mariadb', 'timestamp', '2040-01-01T00:00'],
      ['mariadb', 'float', '1.234567'],
      ['postgres', 'real', '16777217'],
      ['postgres', 'inet', 'nonsense'],
      ['postgres', { ...name, field: Length({ max: 99 }) }, 'x'.repeat(41)],
      ['sqlite', { type: 'decimal', precision: 30, scale: 2 }, '12345678901234567.89'],
    ].filter(([on]) => on === '*' || on === kind),
  )('what a column cannot hold comes back as typed (%s, %j)', async (_, x, typed) => {
    const { save, column, faults } = await start(x);
    const refused = await save('/thing/new', { name: 'a', x: typed });
    expect([outcomeOf(refused), dom(refused.text).value('x')]).toEqual([[422, expect.stringMatching(/^X: /)], typed]);
    expect([await column('SELECT id FROM thing'), faults]).toEqual([[], []]);
  });

  test('a broken CHECK is told at its field', async () => {
    const { save, sql } = await start('int', { connection: { synchronize: false } });
    await sql(
      `CREATE TABLE thing (id ${pick('serial', 'int AUTO_INCREMENT', 'integer')} PRIMARY KEY, name text, x int CHECK (x < 10))`,
    );
    expect(outcomeOf(await save('/thing/new', { name: 'x', x: 10 }))).toEqual([
      422,
      'X: Check this entry: it was not accepted',
    ]);
  });

  test("a trigger's refusal gives the form again without the SQL, and later saves are committed", async () => {
    const { save, sql, source, faults } = await start('int');
    await sql(
      pick(
        `CREATE FUNCTION no() RETURNS trigger AS $$ BEGIN RAISE 'secret'; END $$ LANGUAGE plpgsql; CREATE TRIGGER t BEFORE INSERT ON thing FOR EACH ROW WHEN (NEW.x = 1) EXECUTE FUNCTION no()`,
        `CREATE TRIGGER t BEFORE INSERT ON thing FOR EACH ROW IF NEW.x = 1 THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'secret'; END IF`,
        `CREATE TRIGGER t BEFORE INSERT ON thing WHEN NEW.x = 1 BEGIN SELECT RAISE(ROLLBACK, 'secret'); END`,
      ),
    );
    const refused = await save('/thing/new', { name: 'a', x: 1 });
    expect([outcomeOf(refused), /secret|INSERT/.test(refused.text), faults]).toEqual([
      [422, expect.stringContaining('did not accept it')],
      false,
      [],
    ]);
    expect([
      (await save('/thing/new', { name: 'a', x: 2 })).status,
      source.createQueryRunner().isTransactionActive,
    ]).toEqual([303, false]);
  });

  test('a NOT NULL column that the form lacks is a message, and is reported', async () => {
    const { save, faults } = await start({ type: 'int', field: false });
    expect([outcomeOf(await save('/thing/new', { name: 'a' })), faults.length]).toEqual([
      [422, expect.stringContaining('did not accept it')],
      1,
    ]);
  });

  test('integers past 32 and 53 bits are saved, shown and filtered exactly, also as keys', async () => {
    const Thing = entity('Thing', { id: { type: 'bigint', primary: true }, x: pick('bigint', 'bigint', 'integer') });
    const { save, cells, column } = await serve(kind, [Thing], { tables: { thing: { filters: ['x', 'id'] } } });
    for (const id of ['9007199254740992', '9007199254740993']) await save('/thing/new', { id, x: 1 });
    await save('/thing/9007199254740993/edit', { x: '5000000000' });
    for (const query of ['x.from=5000000000', 'id.from=9007199254740993'])
      expect(await cells(`/thing?filter.${query}`)).toEqual(['9,007,199,254,740,993']);
    expect(await column(`SELECT ${text('x')} FROM thing ORDER BY id`)).toEqual(['1', '5000000000']);
  });

  test('a transformer decides what the field holds, in a value and in a key', async () => {
    const transformer = { to: (code: string) => Number(code.slice(2)), from: (number: number) => `T-${number}` };
    const Thing = entity('Thing', {
      id: { type: 'int', primary: true, transformer, field: Field(String) },
      name,
      x: { type: 'int', transformer: cents, field: Field(Number) },
    });
    const Use = entity('Usage', { thing: { to: () => Thing, field: Choices('thing') } });
    const { save, sql, cells, agent } = await serve(kind, [Thing, Use], { tables: { thing: { filters: ['x'] } } });
    expect((await save('/thing/new', { id: 'T-7', name: 'a', x: 1 })).headers.location).toBe('/thing/T-7');
    await save('/thing/T-7/edit', { x: 12.5 });
    await save('/usage/new', { thing: 'a' });
    expect(await sql('SELECT thing.id, x FROM thing JOIN "usage" ON "thingId" = thing.id')).toEqual([
      { id: 7, x: 1250 },
    ]);
    expect([
      await cells('/thing?filter.x.from=12.5'),
      await cells('/usage'),
      (await agent.get('/thing/x')).status,
    ]).toEqual([['T-7'], ['a'], 404]);
  });

  test.each([
    ['date', '2027-03-10'],
    [{ type: 'decimal', precision: 4, scale: 0 }, '15'],
    [{ type: 'simple-enum', enum: ['a', 'b'] }, 'b'],
    ['uuid', '0b54f1f2-7c0e-4c57-9d3a-0d6f1f0c8a11'],
  ])('a key of type %j finds its row, and nothing for a text that is no key', async (type, id) => {
    const Thing = entity('Thing', { id: { ...(typeof type === 'string' ? { type } : type), primary: true }, name });
    const { save, agent } = await serve(kind, [Thing]);
    expect((await save('/thing/new', { id, name: 'a' })).headers.location).toBe(`/thing/${id}`);
    expect((await save(`/thing/${id}/edit`, { name: 'b' })).status).toBe(303);
    for (const bad of ['favicon.ico', `${id}x`, '2027-02-30', '%00', '%F0%9F%98%80'])
      expect((await agent.get(`/thing/${bad}`)).status).toBe(404);
  });

  test('JSON is edited by its model, keeps its other keys, and is not rewritten with a rounded number', async () => {
    const Size = defineModel(
      class Size {
        width = 0;
      },
      { width: Field() },
    );
    const { sql, save, column } = await start({ type: pick('jsonb', 'json', 'simple-json'), field: Field(() => Size) });
    await sql(`INSERT INTO thing (name, x) VALUES ('a', '{}'), ('b', '{}')`);
    for (const [id, other] of [
      [1, 5],
      [2, '9007199254740993'],
    ])
      await sql(`UPDATE thing SET x = ${pick('$1', '?', '?')} WHERE id = ${id}`, [`{"other":${other},"width":1}`]);
    expect([
      (await save('/thing/1/edit', { 'x.width': 2 })).status,
      (await save('/thing/2/edit', { 'x.width': 2 })).status,
    ]).toEqual([303, 422]);
    expect(JSON.parse((await column(`SELECT ${text('x')} FROM thing WHERE id = 1`))[0])).toEqual({
      other: 5,
      width: 2,
    });
  });

  test('a column with select: false is loaded where it is a field, and else left alone', async () => {
    const Thing = entity('Thing', {
      name,
      x: { type: 'boolean', select: false },
      y: { ...name, select: false, field: false },
    });
    const { sql, save, writes } = await serve(kind, [Thing]);
    await sql(`INSERT INTO thing (name, x, y) VALUES ('a', true, 'kept')`);
    await save('/thing/1/edit', { name: 'b' });
    expect(writes()).toEqual([expect.stringMatching(/SET .name. = \S+ WHERE/)]);
  });

  test.each(
    [
      ['*', { ...name, field: Upload() }, /Thing.x is a column of type .*varying|varchar/],
      ['*', { type: 'int', field: Field(mapOf(String)) }, /Thing.x is a column of type int/],
      ['*', 'simple-json', /Thing.x is a column of type simple-json/],
      ['postgres', { type: 'point', field: Field(String) }, /Thing.x is a column of type point/],
    ].filter(([on]) => on === '*' || on === kind),
  )('a column that cannot be edited exactly is refused at start-up (%s, %j)', async (_, x, message) => {
    await expect(start(x).then(() => 'started')).rejects.toThrow(message as RegExp);
  });

  test('a bad option is an error when the router is made, unless the database is opened later', async () => {
    const Thing = defineModel(entity('Thing', { name }), { extra: Field(String) });
    await expect(serve(kind, [Thing], { tables: { thing: { columns: ['nmae'] } } })).rejects.toThrow(
      'has no field "nmae"',
    );
    await expect(serve(kind, [Thing], { tables: { thing: { filters: ['extra'] } } })).rejects.toThrow(
      'Thing.extra is not a column',
    );
    const { source } = await openDatabase(kind, [Thing]);
    expect(() => typeormStore(source.getRepository(Thing), { were: {} } as any)).toThrow('Did you mean "where"');
    expect(() => typeormLookup(source.getRepository<any>(Thing), { label: 'nmae' })).toThrow('no column "nmae"');
    const later = new orm.DataSource(source.options);
    @Controller('/')
    class Things extends crud(Thing) {}
    expect(() =>
      createForms({ conventions: [columnsOf(later)] }).router(new Things(typeormStore(later.getRepository(Thing)))),
    ).not.toThrow();
  });
});

test.runIf(DATABASES.includes('mariadb'))('a year is displayed without a separator', async () => {
  const { sql, cells } = await serve('mariadb', [entity('Film', { released: 'year' })]);
  await sql('INSERT INTO film (released) VALUES (2006)');
  expect(await cells('/film/1', 'dd')).toEqual(['2006']);
});
