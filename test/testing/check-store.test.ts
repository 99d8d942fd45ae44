import { arrayStore, Field, Key, Required } from 'express-editorfor';
import { checkStore } from 'express-editorfor/testing';
import { expect, test } from 'vitest';

class Shop {
  @Key() id = 0;
  @Required() name = '';
  @Field() staff = 0;
}

class Tag {
  @Key({ editable: 'new' }) code = '';
  @Field() name = '';
  @Field() staff = 0;
}

const entries = [
  { name: 'Mill', staff: 1 },
  { name: 'Dairy', staff: 2 },
  { name: 'Forge', staff: 3 },
] as const;

test('arrayStore keeps the contract, and is left as it was', async () => {
  const rows = [{ id: 1, name: 'Kept', staff: 9 }];
  await checkStore(Shop, arrayStore(rows), { entries });
  await checkStore(Tag, arrayStore(), { entries: entries.map((each) => ({ ...each, code: each.name })) as any });
  expect(rows).toEqual([{ id: 1, name: 'Kept', staff: 9 }]);
});

test.each<[string, (store: any, rows: any[]) => object]>([
  [
    'two saves of different fields',
    (_, rows) => ({
      update: (id: string, { model }: any) => Object.assign(rows.find((row) => `${row.id}` === id) ?? {}, model),
    }),
  ],
  [
    'a late update',
    (store, rows) => ({
      update: (id: string, form: any) => (store.get(id) ? store.update(id, form) : rows.push(form.model)),
    }),
  ],
  ['no key', (store) => ({ get: (id: string) => store.get(String(Number.parseInt(id, 10))) })],
  ['pages and counts', (store) => ({ list: (query: any) => store.list({ ...query, offset: 0 }) })],
  [
    'takes the term as text',
    (store) => ({ list: (query: any) => store.list({ ...query, term: query.term.replaceAll('%', '') }) }),
  ],
  ['update changes the edited field', () => ({ update: () => undefined })],
])('a faulty store is told of: %s', async (words, faults) => {
  const rows: any[] = [];
  const store = arrayStore<Shop>(rows);
  await expect(checkStore(Shop, { ...store, ...faults(store, rows) }, { entries })).rejects.toThrow(words);
});
