import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import { declarationsOf } from '../../metadata/compile/declarations.js';
import { Registry } from '../../metadata/compile/registry.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { AnyClass, ModelClass } from '../../metadata/fields/field-type.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { subtypeNameOf, subtypesOf } from '../../metadata/fields/subtypes.js';
import { ModelError } from '../../metadata/model-error.js';
import { WIRE } from '../../metadata/paths.js';
import { toDate } from '../../text/converters/dates.js';
import { ormOf, setDetached } from '../copy/orms.js';

// A field whose type comes from a convention is unknown here. It is copied as it is.
const models = new Registry({ onMistake: () => undefined });

/** SQLite and JSON have no booleans, dates or big numbers of their own. */
function toScalar({ type, binder, dateKind }: CompiledField, value: unknown): unknown {
  if (binder) return value;
  if (type === Boolean && (value === 0 || value === 1)) return value === 1;
  if (type === Date && typeof value === 'string') return toDate(value) ?? value;
  if (type === String && dateKind && value instanceof Date) return value.toISOString();
  return type === BigInt && /^-?\d+$/.test(String(value)) ? BigInt(value as string) : value;
}

function toValue(compiled: CompiledField, value: unknown, made: Map<unknown, object>): unknown {
  const { item, shape } = compiled;
  if (value === undefined || value === null) return value;
  if (shape === 'scalar') return toScalar(compiled, value);
  if (shape === 'list')
    return Array.from(value as Iterable<unknown>, (each) => toValue(item as CompiledField, each, made));
  if (item) {
    const entries = entriesOf(value).map(([key, each]) => [key, toValue(item, each, made)] as const);
    return compiled.initial instanceof Map ? new Map(entries) : Object.fromEntries(entries);
  }
  const subtypes = subtypesOf(compiled);
  if (subtypes.length === 0) return fill(models.modelOf(compiled, value), value, made);
  const name = subtypeNameOf(compiled, value) || (value as AnyModel)[WIRE.type];
  const type = subtypes.find(([key]) => key === name)?.[1];
  if (type) return fill(models.model(value instanceof type ? (value.constructor as AnyClass) : type), value, made);
  throw new ModelError(
    `toModel cannot tell which class ${compiled.containerType.name}.${compiled.name} is. Give it an instance, or a $type such as "${subtypes[0]?.[0]}".`,
  );
}

const names = new WeakMap<CompiledModel, string[]>();

function fieldNamesOf(model: CompiledModel): string[] {
  if (!names.has(model))
    names.set(
      model,
      declarationsOf(model.type).map(({ name }) => name),
    );
  return names.get(model) as string[];
}

function fill(model: CompiledModel, row: object, made: Map<unknown, object>): object {
  const known = made.get(row);
  if (known instanceof model.type) return known as object;
  const instance = model.create();
  made.set(row, instance);
  const values = ormOf(row)?.valuesOf(row as AnyModel) ?? (row as AnyModel);
  const set = ormOf(instance)?.isDetached ? setDetached : Reflect.set;
  for (const name of Object.keys(values))
    if (name !== '__proto__' && !model.find(name)) set(instance, name, values[name]);
  for (const name of fieldNamesOf(model)) {
    const field = model.find(name);
    if (name in row && !model.computed.includes(name))
      set(instance, name, field ? toValue(field, (row as AnyModel)[name], made) : (row as AnyModel)[name]);
  }
  return instance;
}

/**
 * An instance filled from a plain row or an entity, its nested models and rows too. Properties that are not
 * fields come along. Null and undefined pass through.
 *
 * @example const form = await bind(toModel(Customer, await findCustomer(id)));
 */
export function toModel<Model extends object, Row extends object | null | undefined>(
  type: ModelClass<Model>,
  row: Row,
): Row extends object ? Model : Row {
  if (row instanceof Promise || Array.isArray(row))
    throw new TypeError(
      `toModel takes one row. Write ${row instanceof Promise ? 'await before the query' : 'rows.map((row) => toModel(Model, row))'}.`,
    );
  return (row && fill(models.model(type), row, new Map())) as never;
}

const sources = new WeakMap<object, object>();

/** The row that a store gave, for the instance that `asRecord` made of it or of one of its rows. */
export const sourceOf = (instance: object): object => sources.get(instance) ?? instance;

/** As `asModel`, for a row that may be saved again. */
export function asRecord(type: ModelClass, row: object): AnyModel {
  if (row instanceof type) return row as AnyModel;
  const made = new Map<unknown, object>();
  const record = fill(models.model(type), row, made);
  for (const [source, instance] of made) sources.set(instance, source as object);
  return record as AnyModel;
}

/** A row that a store or a table's source gave: itself if it is an instance already. */
export const asModel = (type: ModelClass, row: object): AnyModel =>
  (row instanceof type ? row : toModel(type, row)) as AnyModel;
