import type { AnyModel } from '../../metadata/fields/context.js';
import { asArray, numberRows } from '../../metadata/fields/lists.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { joinKey, keyFieldsOf, keyPartsOf } from '../../offer/rows.js';
import { ormOf } from '../copy/orms.js';
import type { FieldState, ListState, ObjectState } from '../field-state.js';
import { fieldsToWrite, valueToWrite } from './changes.js';

/** An object as the target is to hold it: the one that it has, updated, or a new one. */
function updatedObject(state: ObjectState, value: object, held: unknown, environment: Environment): unknown {
  const isSameObject = typeof held === 'object' && held !== null && state.before === state.original;
  if (isSameObject) {
    applyChanges(state, held as AnyModel, false, environment);
    return held;
  }
  if (!ormOf(value)?.isDetached) return value;
  const made = environment.models.modelOf(state.compiled, value).create();
  applyChanges(state, made, true, environment);
  return made;
}

/** Each row with its state. A setter may have turned the bound rows into others, and the handler may have added some. */
export function pairRows({ rows }: ListState, values: unknown[]): { state: FieldState | undefined; value: unknown }[] {
  const states = new Map(rows?.map(({ state }) => [state.value, state]));
  const isParallel = rows?.length === values.length && !values.some((value) => states.has(value));
  return isParallel
    ? rows.map(({ state }) => ({ state, value: state.value }))
    : values.map((value) => ({ state: states.get(value), value }));
}

function updatedRows(state: ListState, values: unknown[], held: unknown[], environment: Environment): unknown[] {
  const keys = keyFieldsOf(state.compiled, environment.models);
  const keyOf = (row: unknown): string => joinKey(keys, keyPartsOf(keys, row, environment), environment);
  const byKey = new Map(held.map((row) => [keyOf(row), row]));
  const places = new Map((Array.isArray(state.original) ? state.original : []).map((row, at) => [row, at]));
  return pairRows(state, values).map(({ state: row, value }) => {
    if (!row) return value;
    const key = row.original === undefined ? '' : keyOf(row.original);
    return updated(row, value, key ? byKey.get(key) : held[places.get(row.original) ?? -1], environment);
  });
}

function updated(state: FieldState, value: unknown, held: unknown, environment: Environment): unknown {
  if (value === undefined || value === null) return null;
  if (state.shape === 'object') return updatedObject(state, value, held, environment);
  if (state.shape !== 'list' || state.compiled.item?.shape === 'scalar') return value;
  const rows = updatedRows(state, value as unknown[], (asArray(held) ?? []) as unknown[], environment);
  if (state.changed) numberRows(state.compiled, rows);
  return rows;
}

const isSameList = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((row, at) => row === b[at]);

/** Writes what a post changed in an object to another, through that one's setters. */
export function applyChanges(state: ObjectState, target: AnyModel, isNew: boolean, environment: Environment): void {
  const orm = ormOf(target);
  const lists = new Map<string, unknown[]>();
  for (const field of fieldsToWrite(state, isNew)) {
    const { name, shape } = field.compiled;
    const held = target[name];
    const value = updated(field, valueToWrite(state, field), held, environment);
    const isInPlace = shape !== 'scalar' && (value === held || isSameList(value, asArray(held)));
    if (isInPlace) orm?.markChanged?.(target, name);
    else if (!orm?.assign?.(target, name, value)) target[name] = value;
    if (!orm && Array.isArray(target[name]) && Object.hasOwn(target, name)) lists.set(name, [...target[name]]);
  }
  // A setter that adds to a list has already done so in the model that the list was taken from.
  for (const [name, rows] of lists) if (!isSameList(rows, target[name])) target[name] = rows;
}
