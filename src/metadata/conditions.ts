import { sameValue } from '../rules/rule.js';
import { type AnyModel, type Context, type FieldContext, fieldContext } from './context.js';
import type { FieldPlan } from './field.js';

/**
 * A property that must be truthy, values to match (an array means any of them), or a function. Each sees
 * the object that holds the field. The browser follows the first two kinds live.
 */
export type Condition<Model = AnyModel> =
  string | Readonly<Record<string, unknown>> | ((model: Model, context: FieldContext) => unknown);

/** Stands for "any truthy value" where a condition is a property name. */
export const TRUTHY = Symbol('truthy');

/** The property and wanted value of each part of a condition, or undefined for a function. */
export function partsOf(condition: Condition<never>): [name: string, wanted: unknown][] | undefined {
  if (typeof condition === 'function') return undefined;
  return typeof condition === 'string' ? [[condition, TRUTHY]] : Object.entries(condition);
}

/** A list matches when any of its items does. */
export function matches(value: unknown, wanted: unknown): boolean {
  if (wanted === TRUTHY) return Array.isArray(value) ? value.length > 0 : Boolean(value);
  // A boolean that was never set shows as an empty box.
  const equals = (each: unknown, one: unknown): boolean =>
    sameValue(each ?? null, one ?? null) || (each === undefined && one === false);
  return [wanted].flat().some((one) => [value].flat().some((each) => equals(each, one)));
}

/** Whether conditions hold for an object. A part that names one of the `undecided` properties counts as holding. */
export function holds(
  conditions: readonly Condition<never>[],
  plan: FieldPlan,
  holder: object,
  context: Context,
  undecided?: readonly string[],
): boolean {
  return conditions.every((condition) => {
    if (typeof condition !== 'function') {
      return partsOf(condition)?.every(
        ([name, wanted]) => undecided?.includes(name) || matches((holder as AnyModel)[name], wanted),
      );
    }
    const verdict = condition(holder as never, fieldContext(plan, context));
    if (verdict instanceof Promise) {
      throw new TypeError(
        `A condition on ${plan.containerType.name}.${plan.name} is async. Load its data first, and read it from the model or the request.`,
      );
    }
    return verdict;
  });
}
