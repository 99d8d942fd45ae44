import type { FieldPlan } from './field.js';
import { type ModelClass, typeOfValue } from './field-type.js';

export function subtypesOf(plan: FieldPlan): [name: string, type: ModelClass][] {
  return Object.entries(plan.subtypes ?? {}).map(([name, get]) => [name, get()]);
}

/** The name under which `OneOf` lists a value's class, else its nearest listed base; blank when there is none. */
export function subtypeNameOf(plan: FieldPlan, value: unknown): string {
  const listed = subtypesOf(plan).filter(([, type]) => value instanceof type);
  const nearest = listed.find(
    ([, type]) => type === typeOfValue(value) || !listed.some(([, other]) => other.prototype instanceof type),
  );
  return nearest?.[0] ?? '';
}
