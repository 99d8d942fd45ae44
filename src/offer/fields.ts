import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel, Context } from '../metadata/fields/context.js';
import { isBlankOption, isDynamic } from '../metadata/fields/field-options.js';
import { optionsOf } from '../metadata/instances/choices.js';
import { holds } from '../metadata/instances/conditions.js';
import type { Environment } from '../metadata/instances/environment.js';
import { sameValue } from '../rules/rule.js';
import { isBlank } from '../text/text.js';
import type { Only } from './only.js';

// Which fields of an instance a form has, and which of those a post may change.

const isUnset = ({ initial }: CompiledField, value: unknown): boolean => isBlank(value) || sameValue(value, initial);

/** The field as it is for one instance. Locks are judged on `before`, the instance as it was before the post. */
export function variantFor(
  compiled: CompiledField,
  container: object,
  before: object,
  environment: Environment,
): CompiledField {
  return compiled.hasVariants ? chooseVariant(compiled, container, before, environment) : compiled;
}

function chooseVariant(
  compiled: CompiledField,
  container: object,
  before: object,
  environment: Environment,
): CompiledField {
  const offersBlank =
    compiled.refusesBlank &&
    isDynamic(compiled.choices) &&
    optionsOf(compiled, container, environment).some(isBlankOption);
  if (compiled.clauses.length === 0 && !offersBlank && !compiled.isNaturalKey) return compiled;
  const { context } = environment;
  const isNewKey = compiled.isNaturalKey && isUnset(compiled, (before as AnyModel)[compiled.name]);
  let active = 0;
  let bit = 1;
  let locked = compiled.isReadOnly || (compiled.isNaturalKey && !isNewKey);
  for (const { tests, locks } of compiled.clauses) {
    const isActive = holds(tests, compiled, container, context);
    if (isActive) active += bit;
    if (locks) locked ||= before === container ? isActive : holds(tests, compiled, before, context);
    bit *= 2;
  }
  return compiled.variant(active, { isReadOnly: locked, offersBlank, isNewKey });
}

/** Whether the form has the field at all, locked or not. */
export function isIncluded(compiled: CompiledField, only: Only): boolean {
  return compiled.inEditor && (only === undefined || only.has(compiled.name));
}

/** `undecided` names the fields beside it whose entries did not bind, so that they can hide nothing. */
export function isShown(
  compiled: CompiledField,
  container: object,
  context: Context,
  undecided?: readonly string[],
): boolean {
  return compiled.showIf.length === 0 || holds(compiled.showTests, compiled, container, context, undecided);
}

/** Whether it is posted, but not seen. */
export function isHiddenInput(compiled: CompiledField): boolean {
  return compiled.templateHint === 'HiddenInput' && !compiled.showsHiddenValue;
}

export function isLocked(compiled: CompiledField): boolean {
  return compiled.isReadOnly || !compiled.inEditor;
}

/** Whether a post may change the field, as long as it is shown. */
export function isEditable(compiled: CompiledField, only: Only): boolean {
  return isIncluded(compiled, only) && !compiled.isReadOnly && !compiled.isKey;
}
