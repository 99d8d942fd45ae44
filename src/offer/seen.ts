import { variantsOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { Context } from '../metadata/fields/context.js';
import type { ConditionTest } from '../metadata/fields/field-options.js';
import { holds } from '../metadata/instances/conditions.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isHiddenInput, isShown, variantFor } from './fields.js';
import type { Only } from './only.js';

// May this be seen? Record pages, lists, files, searches, titles and a wizard's last page all ask here.

/** A field that no display has can still be asked for by name. One that a condition takes out of displays cannot. */
const isDisplayable = (field: CompiledField, declared: CompiledField): boolean =>
  field.inDisplay || variantsOf(declared).every(({ inDisplay }) => !inDisplay);

/** Whether a field's value may be seen in one instance. `field` is the variant that the instance has of `declared`. */
export function isSeen(field: CompiledField, declared: CompiledField, container: object, context: Context): boolean {
  return isDisplayable(field, declared) && isShown(field, container, context);
}

/** The field as it is for an instance, if its value may be seen there. */
export function seenField(
  declared: CompiledField,
  container: object,
  environment: Environment,
): CompiledField | undefined {
  const field = declared.clauses.length > 0 ? variantFor(declared, container, container, environment) : declared;
  return isSeen(field, declared, container, environment.context) ? field : undefined;
}

/** Whether a generated display has the field without being asked for it, wherever it may be seen. */
export function isListed(field: CompiledField, only?: Only): boolean {
  return field.inDisplay && !isHiddenInput(field) && (only === undefined || only.has(field.name));
}

/** The outcome of some tests for a request, or undefined where it depends on the instance. */
function verdictForAll(tests: readonly ConditionTest[], field: CompiledField, context: Context): boolean | undefined {
  const verdicts = tests.map((test) => {
    let isRead = false;
    const read = (): never => {
      isRead = true;
      throw new Error('The condition reads the instance.');
    };
    const anyInstance = new Proxy(
      {},
      { get: read, has: read, ownKeys: read, getOwnPropertyDescriptor: read, getPrototypeOf: read },
    );
    try {
      const verdict = holds([test], field, anyInstance, context);
      return isRead ? undefined : verdict;
    } catch {
      return undefined;
    }
  });
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** In how many of a table's rows a request may see a field's value. Passwords and files have none to see. */
export function seenInRows(declared: CompiledField, { context }: Environment): 'all' | 'some' | 'none' {
  const verdicts = declared.clauses.map(({ tests }) => verdictForAll(tests, declared, context));
  const sure = verdicts.reduce((bits, verdict, at) => bits + (verdict ? 2 ** at : 0), 0);
  const possible = [sure, ...verdicts.flatMap((verdict, at) => (verdict === undefined ? sure + 2 ** at : []))];
  const variants = possible.map((active) => (active === 0 ? declared : declared.variant(active, declared)));
  const seen = variants.map(
    (field) => isDisplayable(field, declared) && verdictForAll(field.showTests, field, context),
  );
  if (seen.every((each) => each === false)) return 'none';
  return seen.every(Boolean) && !variants.some(({ isWriteOnly }) => isWriteOnly) ? 'all' : 'some';
}
