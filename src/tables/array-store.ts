import { isDeepStrictEqual } from 'node:util';
import { BoundForm } from '../binding/form.js';
import { changeListOf } from '../binding/saving/change-list.js';
import { asModel, sourceOf } from '../binding/saving/to-model.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import { fieldAtPath, stepsOf } from '../offer/paths.js';
import { inBatches, keyIn, queryArray } from './array-source.js';
import type { CanQuery, TablePage, TableQuery } from './query.js';
import { joinId } from './record-id.js';
import { CrudModel, type KnownModel, type Store, type StoredModel, StoreRefusal } from './store.js';

const BY_ID: StoredModel = { key: 'id', fields: [] };

/** Whether a field that the form changes was saved by someone else while the form was being validated. */
function isOutdated(form: object, now: AnyModel): boolean {
  if (!(form instanceof BoundForm)) return false;
  const changed = new Set(changeListOf(form).changes.map(({ field }) => field.name));
  return form.state.root.fields.some(
    (state) =>
      state && changed.has(state.compiled.name) && !isDeepStrictEqual(state.original, now[state.compiled.name]),
  );
}

/**
 * A store that keeps its rows in the array that it is given, for demos and tests. A new row with a blank key gets
 * the next number.
 *
 * @example forms.router(new CustomersController(arrayStore([{ id: 1, name: 'Ada' }])))
 */
export function arrayStore<Model extends object = AnyModel>(rows: object[] = []): Store<Model> {
  const all = rows as AnyModel[];
  const idOf = (row: AnyModel, { key, keys = [key] }: StoredModel): string =>
    joinId(keys.map((name) => String(row[name])));
  const placeOf = (id: unknown, model: StoredModel): number => all.findIndex((row) => idOf(row, model) === String(id));
  let lastId = 0;
  const raise = (key: string): number => all.reduce((most, row) => Math.max(most, Number(row[key]) || 0), lastId);
  const list = (query: TableQuery<Model>): TablePage => queryArray(all, query as TableQuery);
  const store: Store<Model> = {
    list,
    // A store that is spread into another with a `list` of its own must not export what that list would not.
    listInBatches(query) {
      return this?.list === list ? inBatches(list({ ...query, offset: 0, limit: Infinity }).rows) : undefined;
    },
    examineModel(type, models) {
      const model = models.model(type);
      // A getter is not there in a plain row.
      const isStored = (path: string): boolean =>
        stepsOf(fieldAtPath(model, path, models)).every(
          ({ containerType, name }) => !models.model(containerType).computed.includes(name),
        );
      const canQuery: CanQuery = (path, use) => (use === 'sort' ? isStored(path) : true);
      return { kind: 'array', mayLink: this.update === update, canQuery: this.list === list ? canQuery : undefined };
    },
    setLink(id, { name, inverse, row, isHeld }, _, model) {
      const [owner, { compiled, models }] = [all[placeOf(id, model)], CrudModel.of(model) as KnownModel];
      if (!owner) throw new StoreRefusal('gone');
      const set = (holder: AnyModel, list: string, member: object, key: string): void => {
        const others = ((holder[list] ?? []) as unknown[]).filter((each) => keyIn(each, key) !== keyIn(member, key));
        holder[list] = isHeld ? [...others, member] : others;
      };
      const member = sourceOf(row) as AnyModel;
      set(owner, name, member, models.keyOf(leafOf(compiled.field(name))).name);
      if (inverse) set(member, inverse, owner, model.key);
    },
    get: (id, _, model = BY_ID) => all[placeOf(id, model)],
    create(form, _, model = BY_ID) {
      const row = form.model as AnyModel;
      const { key } = model;
      if (!row[key] && (model.keys?.length ?? 1) === 1) {
        lastId = raise(key) + 1;
        row[key] = row[key] === '' ? String(lastId) : lastId;
      } else if (placeOf(idOf(row, model), model) >= 0) throw new StoreRefusal('taken', { paths: [key] });
      all.push(row);
      return row;
    },
    update(id, form, _, model = BY_ID) {
      const row = all[placeOf(id, model)];
      if (!row) throw new StoreRefusal('gone');
      const known = CrudModel.of(model);
      if (known?.mayBindAgain && isOutdated(form, asModel(known.compiled.type as ModelClass, row)))
        throw new StoreRefusal('savedMeanwhile');
      form.applyTo(row);
    },
    remove(id, _, model = BY_ID) {
      // A key is never given twice, or a page that is still open would edit another row.
      lastId = raise(model.key);
      if (placeOf(id, model) >= 0) all.splice(placeOf(id, model), 1);
    },
  };
  const { update } = store;
  return store;
}
