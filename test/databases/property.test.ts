import { AutoComplete, Choices } from 'express-editorfor';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve, useZone } from '../support/databases.js';
import { KINDS, type Kind } from './generated.js';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 10);
const ZONES = ['America/New_York', 'Pacific/Kiritimati'];
const TABLES = ['root', 'detail', 'child', 'leaf'] as const;
const TAGS = ['1', '2', '3'];

type Table = (typeof TABLES)[number];
type Row = Record<string, string | null>;
type Columns = Record<Table, (Kind & { name: string; nullable: boolean })[]>;
type Draw = <Value>(arbitrary: fc.Arbitrary<Value>) => Value;

/** Where the rows of the first record are in its form. The second record's rows have the higher ids. */
const PLACES: [Table, id: string, prefix: string][] = [
  ['root', '1', ''],
  ['detail', '1', 'detail.'],
  ['child', '1', 'children[0].'],
  ['child', '2', 'children[1].'],
  ['leaf', '1', 'children[0].leaves[0].'],
  ['leaf', '2', 'children[0].leaves[1].'],
  ['leaf', '3', 'children[1].leaves[0].'],
];
const PARENTS = { root: ['1', '2'], detail: ['1', '2'], child: ['1', '1', '2'], leaf: ['1', '1', '2', '3'] };

/** Deals out every kind of column, so that each seed makes other entities. */
function columnsFor(database: string, seed: number): Columns {
  const kinds = KINDS[database]!;
  const [[shuffled], nullables] = [
    fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed, numRuns: 1 }),
    fc.sample(fc.boolean(), { seed, numRuns: kinds.length }),
  ];
  const all = shuffled!.map((kind, at) => ({ ...kind, name: `c${at}`, nullable: nullables[at]! }));
  return Object.fromEntries(TABLES.map((table, place) => [table, all.filter((_, at) => at % 4 === place)])) as Columns;
}

/** Each table picks one tag and several, and hangs from the one before it. */
function entitiesFor(columns: Columns, seed: number) {
  const Tag = entity('Tag', { name: 'text' });
  const Pick = (table: Table) => (TABLES.indexOf(table) + seed) % 2;
  const make = (table: Table, relations: object) =>
    entity(table, {
      id: { type: 'int', primary: true, generated: true },
      ...Object.fromEntries(columns[table].map(({ name, column, nullable }) => [name, { ...column, nullable }])),
      tag: { to: () => Tag, eager: seed % 2 === 0, field: (Pick(table) ? Choices : AutoComplete)('tag') },
      tags: { to: () => Tag, kind: 'ManyToMany', join: true, field: Choices('tag') },
      ...relations,
    });
  const parent = (to: () => any) => ({ to, nullable: false, field: false });
  const Leaf = make('leaf', { parent: parent(() => Child) });
  const Child: any = make('child', {
    parent: parent(() => Root),
    leaves: { to: () => Leaf, kind: 'OneToMany', inverse: 'parent' },
  });
  const Detail = make('detail', { parent: { ...parent(() => Root), kind: 'OneToOne', join: true } });
  const Root: any = make('root', {
    detail: { to: () => Detail, kind: 'OneToOne', inverse: 'parent', nullable: false },
    children: { to: () => Child, kind: 'OneToMany', inverse: 'parent', cascade: seed % 2 === 1 },
  });
  return { entities: [Tag, Root, Detail, Child, Leaf], Root, Pick };
}

describe.each(DATABASES)('on %s', (database) => {
  test.each(ZONES)('in %s, a save changes exactly what was typed', { timeout: 600_000 }, async (zone) => {
    useZone(zone);
    const seed = SEED + ZONES.indexOf(zone);
    const columns = columnsFor(database, seed);
    const { entities, Root, Pick } = entitiesFor(columns, seed);
    const { sql, save, writes } = await serve(database, entities, { only: [Root], forms: { locale: 'en' } });
    await sql(`INSERT INTO tag (name) VALUES ('1'), ('2'), ('3')`);
    const asText = (expression: string) => `CAST(${expression} AS ${database === 'mariadb' ? 'CHAR' : 'text'})`;

    async function insert(table: Table, id: number, draw: Draw) {
      const own = columns[table];
      const values = own.map(({ values: usual, odd = [], nullable }) =>
        draw(fc.oneof(usual, usual, ...[...odd, ...(nullable ? [null] : [])].map((each) => fc.constant(each)))),
      );
      const slots = own.map(({ write = '?', name }, at) =>
        write.replace('?', database === 'postgres' ? `$${at + 1}` : '?').replace('%', `${table}_${name}_enum[]`),
      );
      const parent = table === 'root' ? ['', ''] : [', "parentId"', `, ${PARENTS[table][id - 1]}`];
      const tag = draw(fc.constantFrom(...TAGS, 'NULL'));
      await sql(
        `INSERT INTO ${table} (id, "tagId"${parent[0]}, ${own.map(({ name }) => name)}) VALUES (${id}, ${tag}${parent[1]}, ${slots})`,
        values,
      );
      for (const each of draw(fc.subarray(TAGS))) await sql(`INSERT INTO ${table}_tags_tag VALUES (${id}, ${each})`);
    }

    async function dump() {
      const tables = {} as Record<Table, Row[]>;
      for (const table of TABLES) {
        const selected = columns[table].map(
          ({ name, read = '?' }) => `${asText(read.replaceAll('?', name))} AS ${name}`,
        );
        const keys = ['id', 'tagId', ...(table === 'root' ? [] : ['parentId'])].map(
          (name) => `${asText(`"${name}"`)} AS "${name}"`,
        );
        const links = await sql(`SELECT "${table}Id" AS id, "tagId" AS tag FROM ${table}_tags_tag ORDER BY 2`);
        tables[table] = (await sql(`SELECT ${keys}, ${selected} FROM ${table} ORDER BY ${table}.id`)).map(
          (row: Row) => ({
            ...row,
            ...Object.fromEntries(
              columns[table].flatMap(({ name, tidy }) => (tidy && row[name] ? [[name, tidy(row[name])]] : [])),
            ),
            tags: String(links.filter(({ id }: any) => String(id) === row.id).map(({ tag }: any) => tag)),
          }),
        );
      }
      return tables;
    }

    /** Types into some fields of a row, or into all of a new one, and makes the same changes in its dump. */
    function edit(table: Table, row: Row, prefix: string, draw: Draw, isNew = false) {
      const entries: Record<string, unknown> = {};
      for (const { name, values, typed, tidy, nullable, column } of isNew
        ? columns[table]
        : draw(fc.subarray(columns[table], { maxLength: 4 }))) {
        const isCleared = nullable && !isNew && !typed && row[name]?.trim() && draw(fc.nat(3)) === 0;
        const value = isCleared ? null : draw(values);
        const entry = value !== null && typed ? typed(value) : value;
        // A box that is ticked already cannot tell 1 from 2.
        if (entry === true && row[name] === '2') continue;
        entries[prefix + name] = nullable && /^(boolean|bit)$/.test(column.type) ? String(entry ?? '') : entry;
        row[name] = value && (tidy?.(value) ?? value);
      }
      if (isNew || draw(fc.boolean())) {
        row.tagId = draw(fc.constantFrom(...TAGS, null));
        entries[prefix + (Pick(table) ? 'tag' : 'tag.label')] = row.tagId;
      }
      if (isNew || draw(fc.boolean())) {
        entries[`${prefix}tags`] = draw(fc.subarray(TAGS));
        row.tags = String(entries[`${prefix}tags`]);
      }
      return entries;
    }

    const property = fc.asyncProperty(fc.gen(), async (generate) => {
      const draw: Draw = (arbitrary) => generate(() => arbitrary);
      for (const table of TABLES.toReversed()) await sql(`DELETE FROM ${table}`);
      for (const table of TABLES) for (const id of PARENTS[table].keys()) await insert(table, id + 1, draw);
      if (database === 'postgres') await sql(`SELECT setval('leaf_id_seq', 10)`);
      const expected = await dump();
      expect([outcomeOf(await save('/root/1/edit')), writes()]).toEqual([[303], []]);

      const [isRemoving, isAdding] = [draw(fc.boolean()), draw(fc.boolean())];
      const buttons = [
        ...(isRemoving ? ['children[1].$remove'] : []),
        ...(isAdding ? ['children[0].leaves.$add'] : []),
      ];
      const entries = {};
      for (const [table, id, prefix] of PLACES) {
        const row = expected[table].find((each) => each.id === id)!;
        if (isRemoving && prefix.startsWith('children[1]')) expected[table].splice(expected[table].indexOf(row), 1);
        else Object.assign(entries, edit(table, row, prefix, draw));
      }
      if (isAdding) {
        const row: Row = { id: expect.any(String), parentId: '1' };
        Object.assign(entries, edit('leaf', row, 'children[0].leaves[2].', draw, true));
        expected.leaf.push(row);
      }
      expect(outcomeOf(await save('/root/1/edit', entries, ...buttons)), JSON.stringify(entries)).toEqual([303]);
      expect(await dump()).toEqual(expected);
    });
    await fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
  });
});
