import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { Registry } from '../../metadata/compile/registry.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { backingOf, matchAccessors } from './accessors.js';
import { type Copies, copyData, isInstance, isOpaque } from './data.js';
import { ormOf } from './orms.js';

/**
 * An instance to bind into, on which no assignment reaches the source. It is constructed where it can be, for
 * its `#private` members. Its fields still hold the source's values: binding replaces those, or `copyValue`.
 */
export function copyInstance(model: CompiledModel, source: object, copies: Copies): AnyModel {
  const orm = ormOf(source);
  const isOwnClass = source instanceof model.type;
  if (orm?.clone && isOwnClass) return orm.clone(source as AnyModel, model);
  const copy: AnyModel = model.isConstructible ? model.construct() : Object.create(model.type.prototype);
  const state = orm && !isOwnClass ? orm.valuesOf(source as AnyModel) : (source as AnyModel);
  const backing = model.settable.length > 0 && !orm ? backingOf(model, source) : undefined;
  const constructed = backing && { ...copy };
  Object.assign(copy, isOwnClass ? state : withoutComputed(model, state));
  for (const name of (backing ? Reflect.ownKeys({ ...state }) : Object.keys(state)) as string[]) {
    const value = state[name];
    if (typeof value !== 'object' || value === null) continue;
    // What every new instance holds, such as a store or a table of settings, is shared on purpose.
    if (!backing && (model.find(name) || value === model.sample?.[name])) continue;
    const isSealed = backing?.has(value) && isInstance(value) && isOpaque(value);
    Reflect.set(copy, name, isSealed ? (constructed?.[name] ?? value) : copyData(value, copies, backing));
  }
  if (!isOwnClass) {
    for (const { name } of model.fields)
      if (name in source && !Object.hasOwn(state, name)) Reflect.set(copy, name, (source as AnyModel)[name]);
  }
  if (!orm || !isOwnClass) matchAccessors(model, source, copy);
  return copy;
}

function withoutComputed({ computed }: CompiledModel, state: AnyModel): AnyModel {
  return computed.length === 0
    ? state
    : Object.fromEntries(Object.entries(state).filter(([name]) => !computed.includes(name)));
}

/** Gives a copy a value of its own for a field that binding leaves alone. */
export function detachField(
  compiled: CompiledField,
  source: AnyModel,
  copy: AnyModel,
  models: Registry,
  copies: Copies,
): void {
  const value = source[compiled.name];
  if (typeof value === 'object' && value !== null && copy[compiled.name] === value)
    Reflect.set(copy, compiled.name, copyValue(compiled, value, models, copies));
}

/** A field's value, copied to its full depth. A value that a binder or a choice stands for stays itself. */
export function copyValue(compiled: CompiledField, value: unknown, models: Registry, copies: Copies): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { item } = compiled;
  if (compiled.shape === 'scalar') return value instanceof Date ? new Date(value) : value;
  if (item) {
    if (compiled.shape === 'list')
      return Array.isArray(value) ? Array.from(value, (each) => copyValue(item, each, models, copies)) : value;
    const entries = entriesOf(value).map(([key, each]) => [key, copyValue(item, each, models, copies)] as const);
    return value instanceof Map ? new Map(entries) : Object.fromEntries(entries);
  }
  if (copies.has(value)) return copies.get(value);
  if (!isInstance(value)) return copyData(value, copies);
  const model =
    value instanceof compiled.type ? models.modelOf(compiled, value) : models.model(value.constructor as never);
  const copy = copyInstance(model, value, copies);
  copies.set(value, copy);
  for (const field of model.fields) detachField(field, value as AnyModel, copy, models, copies);
  return copy;
}
