import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isChoiceLookup } from '../../metadata/fields/field-options.js';
import type { ClientRule } from '../../rules/browser-data.js';
import { nativeConstraints } from '../client/constraints.js';
import { clientRules } from '../client/rules.js';
import { parentSources, siblingName } from '../client/sibling-names.js';
import type { BoundField } from '../fields/bound-field.js';
import { type Attributes, mergeAttributes } from '../markup/attributes.js';
import type { KindInfo } from './kinds.js';

function inputMode({ numberStyle, rules, suggestions }: CompiledField): string | undefined {
  // The number pads of iOS have no minus sign.
  const isSigned = rules.some((rule) => rule.kind === 'range' && Number(rule.min) < 0);
  if (!numberStyle || suggestions?.freeText === false) return undefined;
  return isSigned ? 'text' : numberStyle.whole ? 'numeric' : 'decimal';
}

/** Browsers fill a `current-password` box by themselves, which would change an untouched form. */
function passwordPurpose(field: BoundField): string {
  const isNew = field.keepsStored || field.compiled.rules.some(({ kind }) => kind !== 'required');
  return isNew ? 'new-password' : 'current-password';
}

/** What the script needs to fetch a select's options again when a field that they depend on changes. */
function reloadSettings(field: BoundField): string | undefined {
  const { choices } = field.compiled;
  if (!isChoiceLookup(choices) || choices.dependsOn.length === 0) return undefined;
  const parents = parentSources(field, siblingName);
  return JSON.stringify({ url: field.page.host.endpoint('lookups', choices.lookup), parents });
}

/** A browser's number box holds and posts `1234.5` in every locale. */
const inNumberBox = (rule: ClientRule): ClientRule =>
  rule.kind === 'number' ? { ...rule, symbols: { decimal: '.', group: ',' } } : rule;

/** The attributes that come from the model, and so are the same for many instances. */
export function modelAttributes(
  field: BoundField,
  isLocked: boolean,
  { kind, type, part, lock }: KindInfo,
  isNumberBox: boolean,
): Attributes {
  const {
    compiled,
    page: { classes },
  } = field;
  const rules = isLocked ? [] : clientRules(field);
  const isTyped = lock === 'readonly' || kind === 'any';
  const own = {
    type,
    class: isLocked && lock === 'readonly' ? `${classes.input} ${classes.locked}`.trim() : part && classes[part],
    placeholder: (isTyped && !compiled.dateKind && field.read(compiled.prompt)) || undefined,
    inputmode: kind === 'text' || kind === 'any' ? inputMode(compiled) : undefined,
    autocomplete: kind === 'password' ? passwordPurpose(field) : undefined,
    step: isNumberBox && !compiled.numberStyle?.whole && 'any',
    ...nativeConstraints(rules, field, kind),
    ...(isLocked && lock && { [lock]: true }),
    'data-ef-choices': kind === 'select' && !isLocked && reloadSettings(field),
    'data-ef-untrimmed': !compiled.trim,
    'data-ef-rules':
      !isLocked &&
      kind !== 'radio' &&
      kind !== 'choice' &&
      JSON.stringify(isNumberBox ? rules.map(inNumberBox) : rules),
  };
  return kind !== 'choices' && field.errors.length > 0
    ? mergeAttributes(own, { class: classes.invalid, 'aria-invalid': true })
    : own;
}
