import { type Rule, testOf } from '../../rules/rule.js';
import { toDate } from '../../text/converters/dates.js';
import { compareDecimals, decimalOf } from '../../text/number-text.js';
import { isBlank } from '../../text/text.js';
import type { CompiledField, FieldRule, ServerRule } from '../fields/compiled-field.js';
import type { AnyModel } from '../fields/context.js';
import { entriesOf } from '../fields/field-type.js';
import { filesIn, valueIn } from '../fields/lists.js';

type Keeps = (value: unknown, container: AnyModel) => boolean;

interface FieldRules {
  /** Those that are judged at once. */
  readonly tests: readonly { readonly rule: FieldRule; readonly keeps: Keeps }[];
  readonly serverRules: readonly (FieldRule & ServerRule)[];
}

const isServerRule = (rule: FieldRule): rule is FieldRule & ServerRule =>
  rule.kind === 'check' || rule.kind === 'remote' || rule.kind === 'unique' || rule.kind === 'fileContent';

/** What a rule is asked about, where that is not the value as it stands. */
function subjectFor(compiled: CompiledField, { kind }: Rule): ((value: unknown) => unknown) | undefined {
  if (compiled.isWriteOnly && !compiled.isPassword) return compiled.item ? filesIn : (value) => filesIn(value)[0];
  if (kind === 'digits') return decimalOf;
  if (compiled.item) return compiled.shape === 'map' ? entriesOf : (value) => value ?? [];
  if (kind !== 'range' || !compiled.dateKind) return undefined;
  // Through its text, so that only the part that is edited counts: the day of a date, the time of a time.
  return (value) => (isBlank(value) ? value : toDate(compiled.converter.format(value, { timeZone: 'UTC' })));
}

function keepsFor(compiled: CompiledField, rule: Rule): Keeps {
  const test = testOf(rule);
  const subject = subjectFor(compiled, rule);
  if (rule.kind === 'compare')
    return (value, container) => test(subject ? subject(value) : value, container[rule.other]);
  const keeps = subject ? (value: unknown): boolean => test(subject(value)) : test;
  if (rule.kind !== 'range' || !compiled.numberStyle?.exact) return keeps;
  return (value) => {
    const decimal = decimalOf(value);
    if (decimal === undefined) return keeps(value);
    const against = (bound: unknown): number => compareDecimals(decimal, decimalOf(bound) ?? decimal);
    return against(rule.min) >= 0 && against(rule.max) <= 0;
  };
}

const known = new WeakMap<CompiledField, FieldRules>();

function prepare(compiled: CompiledField): FieldRules {
  const rules = {
    tests: compiled.rules.flatMap((rule) => (isServerRule(rule) ? [] : { rule, keeps: keepsFor(compiled, rule) })),
    serverRules: compiled.rules.filter(isServerRule),
  };
  known.set(compiled, rules);
  return rules;
}

/** A field's rules, each made into a test once. */
export const rulesOf = (compiled: CompiledField): FieldRules => known.get(compiled) ?? prepare(compiled);

/** Whether an instance's stored value breaks a rule that was derived from its column. */
export function breaksDerivedRule(compiled: CompiledField, stored: object): boolean {
  if (!compiled.isStored?.(stored)) return false;
  const value = valueIn(stored, compiled);
  return rulesOf(compiled).tests.some(({ rule, keeps }) => rule.isDerived && !keeps(value, stored as AnyModel));
}
