import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { textOf } from '../../metadata/instances/environment.js';
import type { ClientRule } from '../../rules/browser-data.js';
import { type Attributes, mergeAttributes } from '../markup/attributes.js';
import type { Classes } from '../templates/theme.js';
import { nativeConstraints } from './constraints.js';
import type { ControlFacts } from './control-facts.js';
import { type FieldSource, readingRules } from './own-rules.js';

function inputMode({ numberStyle, rules, suggestions }: CompiledField): string | undefined {
  // The number pads of iOS have no minus sign.
  const isSigned = rules.some((rule) => rule.kind === 'range' && Number(rule.min) < 0);
  if (!numberStyle || suggestions?.freeText === false) return undefined;
  return isSigned ? 'text' : numberStyle.whole ? 'numeric' : 'decimal';
}

/** Browsers fill a `current-password` box by themselves, which would change an untouched form. */
function passwordPurpose({ rules }: CompiledField, { keepsStored }: ControlFacts): string {
  return keepsStored || rules.some(({ kind }) => kind !== 'required') ? 'new-password' : 'current-password';
}

/** A control's attributes, but for its name, id and value. `reload` tells the script how to fetch a select's options again. */
export function modelAttributes(
  source: FieldSource,
  facts: ControlFacts,
  classes: Classes,
  { rules: given, reload }: { rules: readonly ClientRule[]; reload?: string },
): Attributes {
  const { compiled, container, environment } = source;
  const { isLocked, isNumberBox } = facts;
  const { kind, type, part, lock } = facts.control;
  const rules = isLocked || facts.mayHide === 'server' ? [] : [...readingRules(source, facts), ...given];
  const hasPrompt = (lock === 'readonly' || kind === 'any') && !compiled.dateKind;
  const own = {
    type,
    class: isLocked && lock === 'readonly' ? `${classes.input} ${classes.locked}`.trim() : part && classes[part],
    placeholder:
      (hasPrompt && compiled.prompt && textOf(compiled.prompt, compiled, container, environment)) || undefined,
    inputmode: kind === 'text' || kind === 'any' ? inputMode(compiled) : undefined,
    autocomplete: kind === 'password' ? passwordPurpose(compiled, facts) : undefined,
    step: isNumberBox && !compiled.numberStyle?.whole && 'any',
    ...nativeConstraints(rules, compiled, facts),
    ...(isLocked && lock && { [lock]: true }),
    'data-ef-choices': kind === 'select' && !isLocked && reload,
    'data-ef-untrimmed': !compiled.trim,
    'data-ef-rules': !isLocked && kind !== 'radio' && kind !== 'choice' && JSON.stringify(rules),
  };
  return kind !== 'choices' && facts.isInvalid
    ? mergeAttributes(own, { class: classes.invalid, 'aria-invalid': true })
    : own;
}
