import { inspect, isDeepStrictEqual } from 'node:util';
import type { Request } from 'express';
import { createForms, type Forms } from '../create-forms.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { Store } from '../tables/store.js';
import { StoreProbe } from './store-probe.js';
import type { Changes } from './submit.js';

/** The options of `checkStore`. */
export interface CheckStoreOptions {
  /** What to type into the form, as for `submit`: three valid sets that name the same fields, two or more. */
  entries: readonly [Changes, Changes, Changes];
  /** The application's own, where the model needs its conventions or lookups. */
  forms?: Forms;
  /** What the store is given as the request. */
  request?: object;
}

/** Two rows that have just been added, and entries that neither has. */
interface Fixture {
  readonly probe: StoreProbe;
  readonly first: string;
  readonly second: string;
  readonly entries: CheckStoreOptions['entries'];
  /** Each of the third set's entries by itself, but for the key's. */
  readonly edits: readonly Changes[];
}

function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected))
    throw new Error(`${what}: expected ${inspect(expected)}, but got ${inspect(actual)}.`);
}

/** Typing the same again changes nothing once it is stored, except for a password. */
async function expectStored(probe: StoreProbe, id: string, entries: Changes): Promise<void> {
  const names = Object.keys(entries).filter(
    (name) => name !== probe.stored.key && !probe.model.find(name)?.isWriteOnly,
  );
  const form = await probe.fillIn(id, Object.fromEntries(names.map((name) => [name, entries[name] ?? null])));
  expectSame('fields that were not stored as typed', [...form.changed], []);
}

const CONTRACT: Record<string, (fixture: Fixture) => Promise<void>> = {
  'create stores what was typed, and get gives it back': async ({ probe, first, second, entries }) => {
    await expectStored(probe, first, entries[0]);
    await expectStored(probe, second, entries[1]);
  },

  'get gives nothing for a text that is no key': async ({ probe, first }) => {
    for (const id of ['favicon.ico', `${first}x`, '99999999999999999999999', "' OR ''='", '\0'])
      expectSame(`get(${inspect(id)})`, await probe.get(id), undefined);
  },

  'an untouched form changes nothing': async ({ probe, first }) => {
    const before = inspect(await probe.get(first), { depth: 9 });
    await probe.update(first, await probe.fillIn(first, {}));
    expectSame('the row', inspect(await probe.get(first), { depth: 9 }), before);
  },

  'update changes the edited field, and no other field or row': async ({ probe, first, second, edits }) => {
    const other = await probe.shown(second);
    for (const edit of edits) {
      const [before, form] = [await probe.shown(first), await probe.fillIn(first, edit)];
      await probe.update(first, form);
      await expectStored(probe, first, edit);
      const after = await probe.shown(first);
      const moved = Object.keys(before ?? {}).filter(
        (name) => !(name in form.changes) && before?.[name] !== after?.[name],
      );
      expectSame('other fields that changed', moved, []);
    }
    expectSame('the other row', await probe.shown(second), other);
  },

  'two saves of different fields are both kept': async ({ probe, first, edits }) => {
    const forms = [];
    for (const edit of edits) forms.push(await probe.fillIn(first, edit));
    for (const form of forms) await probe.update(first, form);
    await expectStored(probe, first, Object.assign({}, ...edits));
  },

  'remove deletes its row alone, and a late update does not bring it back': async ({ probe, first, second, edits }) => {
    const [form, { total }] = [await probe.fillIn(first, edits[0] ?? {}), await probe.list()];
    await probe.remove(first);
    await probe.update(first, form).catch((error: unknown) => error instanceof InputError || Promise.reject(error));
    expectSame('the deleted row', await probe.get(first), undefined);
    expectSame('the other row is there', Boolean(await probe.get(second)), true);
    expectSame('total', (await probe.list()).total, total - 1);
  },

  'a key that people type is not given twice': async ({ probe, first, entries }) => {
    const { key } = probe.stored;
    if (!(key in entries[0])) return;
    const outcome = await probe
      .create({ ...entries[2], [key]: entries[0][key] ?? null })
      .catch((error: unknown) => error);
    expectSame('create throws an InputError', outcome instanceof InputError, true);
    await expectStored(probe, first, entries[0]);
  },

  'list sorts, pages and counts': async ({ probe }) => {
    const { ids, total } = await probe.list();
    const last = await probe.list({ offset: total - 2, limit: 2 });
    const sort = [{ field: probe.stored.key, direction: 'desc' } as const];
    expectSame('rows', ids.length, Math.min(total, 1000));
    expectSame('the second row alone', await probe.list({ offset: 1, limit: 1 }), { ids: ids.slice(1, 2), total });
    expectSame('in descending order', (await probe.list({ sort, limit: 2 })).ids, last.ids.toReversed());
  },

  'list searches in any letter case, and takes the term as text': async ({ probe, first, entries }) => {
    const isText = (name: string): boolean => {
      const field = probe.model.find(name);
      return (
        field?.type === String &&
        !(field.choices ?? field.suggestions ?? field.dateKind ?? field.numberStyle) &&
        !field.isWriteOnly
      );
    };
    const search = Object.keys(entries[0]).filter(isText).slice(0, 1);
    const text = String(entries[0][search[0] ?? ''] ?? '');
    if (text === '') return;
    const finds = async (term: string): Promise<boolean> => (await probe.list({ term, search })).ids.includes(first);
    expectSame('found in capitals', await finds(text.replace(/[a-z]/g, (letter) => letter.toUpperCase())), true);
    for (const term of ['%%', '__', "'\\"].filter((each) => !text.includes(each)))
      expectSame(`found by ${term}`, await finds(term), false);
  },

  'listInBatches gives the rows of list': async ({ probe }) => {
    const batches = probe.store.listInBatches?.(probe.query({ limit: 1 }), probe.request);
    if (!batches) return;
    const ids: string[] = [];
    for await (const rows of batches) ids.push(...rows.map((row) => probe.idOf(row)));
    expectSame('rows', { ids: ids.slice(0, 1000), total: ids.length }, await probe.list());
  },
};

/**
 * Checks a store against what `crud` relies on, and rejects with every point that it breaks. It adds, edits and
 * deletes rows of its own, so give it a database for tests.
 *
 * @example await checkStore(Shop, store, { entries: [{ name: 'A', staff: 1 }, { name: 'B', staff: 2 }, { name: 'C', staff: 3 }] });
 */
export async function checkStore<Model extends object>(
  type: ModelClass<Model>,
  store: Store<NoInfer<Model>>,
  {
    entries,
    forms = createForms({ secret: 'checkStore' }),
    request = { headers: {}, params: {}, query: {} },
  }: CheckStoreOptions,
): Promise<void> {
  const probe = await StoreProbe.open(type, store as Store, forms, request as Request);
  const edits = Object.entries<Changes[string]>(entries?.[2] ?? {})
    .filter(([name]) => name !== probe.stored.key)
    .map(([name, entry]) => ({ [name]: entry }));
  if (edits.length < 2)
    throw new TypeError('checkStore needs three sets of entries, each with two or more fields beside the key.');
  const broken: string[] = [];
  for (const [promise, check] of Object.entries(CONTRACT)) {
    const [first, second] = [await probe.create(entries[0]), await probe.create(entries[1])];
    await check({ probe, first, second, entries, edits }).catch((error: Error) =>
      broken.push(`- ${promise}. ${error.message}`),
    );
    for (const id of probe.added) await probe.remove(id);
  }
  if (broken.length > 0) throw new Error(`The store of ${type.name} breaks its contract:\n${broken.join('\n')}`);
}
