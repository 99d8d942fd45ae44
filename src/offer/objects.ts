import { isDeepStrictEqual } from 'node:util';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isLocked, variantFor } from './fields.js';
import type { Only } from './only.js';

// What a post may do to an object as a whole.

/** Whether blanking all the inputs of a stored object empties the field. */
export function mayBeEmptied(compiled: CompiledField, only: Only): boolean {
  return !only && !compiled.isRequired && (compiled.blank === null || compiled.initial === undefined);
}

export function mayChangeType(compiled: CompiledField, only: Only): boolean {
  return compiled.subtypes !== undefined && !only;
}

/** The fields that a condition locks in an instance. Replacing the instance must not get round them. */
export function lockedByCondition(model: CompiledModel, instance: object, environment: Environment): CompiledField[] {
  return model.fields.filter(
    (field) => !isLocked(field) && isLocked(variantFor(field, instance, instance, environment)),
  );
}

/**
 * A new instance of another subtype, with the stored values that both types start alike, and those that are
 * locked. Undefined where a locked value would be lost or come unlocked.
 */
export function asSubtype(
  stored: AnyModel,
  from: CompiledModel,
  to: CompiledModel,
  environment: Environment,
): AnyModel | undefined {
  const converted = to.create();
  const old = typeOfValue(stored) ? from.create() : {};
  const locked = lockedByCondition(from, stored, environment);
  for (const name of new Set([...Object.keys(stored), ...from.settable])) {
    const [source, target] = [from.find(name), to.find(name)];
    const isShared = (name in converted || target) && (name in old || source) && source?.type === target?.type;
    // What a class itself starts with, such as its kind, does not pass to another.
    const isKept =
      source && (locked.includes(source) || (isLocked(source) && !isDeepStrictEqual(stored[name], old[name])));
    if (isShared && (isKept || isDeepStrictEqual(old[name], converted[name])))
      Reflect.set(converted, name, stored[name]);
  }
  const survives = ({ name }: CompiledField): boolean => {
    const field = to.find(name);
    return (
      field !== undefined &&
      converted[name] === stored[name] &&
      isLocked(variantFor(field, converted, converted, environment))
    );
  };
  return locked.every(survives) ? converted : undefined;
}
