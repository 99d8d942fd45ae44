import type { AnyModel } from '../metadata/fields/context.js';
import { queryArray } from './array-source.js';
import type { TableQuery } from './query.js';
import { type Store, type StoredModel, StoreRefusal } from './store.js';

const BY_ID: StoredModel = { key: 'id', fields: [] };

/**
 * A store that keeps its rows in the array that it is given, for demos and tests. A new row with a blank key gets
 * the next number.
 *
 * @example forms.router(new CustomersController(arrayStore([{ id: 1, name: 'Ada' }])))
 */
export function arrayStore<Model extends object = AnyModel>(rows: object[] = []): Store<Model> {
  const all = rows as AnyModel[];
  const placeOf = (id: unknown, { key }: StoredModel): number =>
    all.findIndex((row) => String(row[key]) === String(id));
  let lastId = 0;
  const raise = (key: string): number => all.reduce((most, row) => Math.max(most, Number(row[key]) || 0), lastId);
  return {
    list: (query) => queryArray(all, query as TableQuery),
    get: (id, _, model = BY_ID) => all[placeOf(id, model)],
    create(form, _, model = BY_ID) {
      const row = form.model as AnyModel;
      const { key } = model;
      if (!row[key]) {
        lastId = raise(key) + 1;
        row[key] = row[key] === '' ? String(lastId) : lastId;
      } else if (placeOf(row[key], model) >= 0) throw new StoreRefusal('taken', key);
      all.push(row);
      return row;
    },
    update(id, form, _, model = BY_ID) {
      const row = all[placeOf(id, model)];
      if (!row) throw new StoreRefusal('linkBroken');
      form.applyTo(row);
    },
    remove(id, _, model = BY_ID) {
      // A key is never given twice, or a page that is still open would edit another row.
      lastId = raise(model.key);
      if (placeOf(id, model) >= 0) all.splice(placeOf(id, model), 1);
    },
  };
}
