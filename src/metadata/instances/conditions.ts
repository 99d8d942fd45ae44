import { sameValue } from '../../rules/rule.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel, Context } from '../fields/context.js';
import { type ConditionTest, TRUTHY } from '../fields/field-options.js';
import { fieldContext } from './environment.js';

/** A list matches when any of its items does. */
export function matches(value: unknown, wanted: unknown): boolean {
  if (wanted === TRUTHY) return Array.isArray(value) ? value.length > 0 : Boolean(value);
  if (Array.isArray(wanted)) return wanted.some((one) => matches(value, one));
  if (Array.isArray(value)) return value.some((each) => matches(each, wanted));
  // A boolean that was never set shows as an empty box.
  return sameValue(value ?? null, wanted ?? null) || (value === undefined && wanted === false);
}

/** Whether an object passes all tests. One that names an `undecided` property counts as passed. */
export function holds(
  tests: readonly ConditionTest[],
  compiled: CompiledField,
  container: object,
  context: Context,
  undecided?: readonly string[],
): boolean {
  for (const test of tests) {
    const verdict =
      test.name === undefined
        ? test.call(container as never, fieldContext(compiled, context))
        : undecided?.includes(test.name) || matches((container as AnyModel)[test.name], test.wanted);
    if (!verdict) return false;
    if (verdict !== true && verdict instanceof Promise) {
      throw new TypeError(
        `A condition on ${compiled.containerType.name}.${compiled.name} is async. Load its data first, and read it from the model or the request.`,
      );
    }
  }
  return true;
}

/** The conditions that the library adds to a column, which read nothing but the key. */
export const keyOnlyTests = new WeakSet<object>();

/** Whether showing a field may read a property of its record: by a function, which may read any, or by its name. */
export function mayRead(
  { showTests, clauses, choices, dependsOn }: CompiledField,
  isOfInterest: (name: string) => boolean,
): boolean {
  const tests = [...showTests, ...clauses.flatMap((clause) => clause.tests)];
  return (
    typeof choices === 'function' ||
    dependsOn.some(isOfInterest) ||
    tests.some((test) => (test.name === undefined ? !keyOnlyTests.has(test.call) : isOfInterest(test.name)))
  );
}
