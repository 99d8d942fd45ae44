import { isDeepStrictEqual } from 'node:util';
import type { AnyModel, Context } from '../metadata/context.js';
import type { FieldPlan } from '../metadata/field.js';
import { typeOfValue } from '../metadata/field-type.js';
import type { ModelPlan } from '../metadata/model.js';
import { isLocked, variantFor } from './fields.js';
import type { Only } from './only.js';

// What a post may do to an object as a whole.

/** Whether blanking all the inputs of a stored object empties the field. */
export function mayBeEmptied(plan: FieldPlan, only: Only): boolean {
  return !only && !plan.isRequired && (plan.blank === null || plan.initial === undefined);
}

export function mayChangeType(plan: FieldPlan, only: Only): boolean {
  return plan.subtypes !== undefined && !only;
}

/** The fields that a condition locks in an instance. Replacing the instance must not get round them. */
export function lockedByCondition(model: ModelPlan, instance: object, context: Context): FieldPlan[] {
  return model.fields.filter((field) => !isLocked(field) && isLocked(variantFor(field, instance, instance, context)));
}

/**
 * A new instance of another subtype, with the stored values that both types start alike, and those that are
 * locked. Undefined where a locked value would be lost or come unlocked.
 */
export function asSubtype(stored: AnyModel, from: ModelPlan, to: ModelPlan, context: Context): AnyModel | undefined {
  const converted = to.create();
  const old = typeOfValue(stored) ? from.create() : {};
  const locked = lockedByCondition(from, stored, context);
  for (const name of new Set([...Object.keys(stored), ...from.settable])) {
    const [source, target] = [from.find(name), to.find(name)];
    const isShared = (name in converted || target) && (name in old || source) && source?.type === target?.type;
    // What a class itself starts with, such as its kind, does not pass to another.
    const isKept =
      source && (locked.includes(source) || (isLocked(source) && !isDeepStrictEqual(stored[name], old[name])));
    if (isShared && (isKept || isDeepStrictEqual(old[name], converted[name])))
      Reflect.set(converted, name, stored[name]);
  }
  const survives = ({ name }: FieldPlan): boolean => {
    const field = to.find(name);
    return (
      field !== undefined &&
      converted[name] === stored[name] &&
      isLocked(variantFor(field, converted, converted, context))
    );
  };
  return locked.every(survives) ? converted : undefined;
}
