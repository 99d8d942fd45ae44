import type { CompiledField, FieldRule } from '../../metadata/fields/compiled-field.js';
import { isMultiple } from '../../metadata/fields/lists.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { errorMessage, regionFor, ruleMessage } from '../../metadata/instances/rule-messages.js';
import { isPicked } from '../../metadata/instances/value-text.js';
import type { ClientRule } from '../../rules/browser-data.js';
import type { Bound, Rule } from '../../rules/rule.js';
import { notANumber, symbolsFor } from '../../text/converters/numbers.js';
import type { Culture } from '../../text/culture.js';
import type { FieldError } from '../../text/field-error.js';
import { decimalOf, type NumberSymbols, shift } from '../../text/number-text.js';
import type { ControlFacts } from './control-facts.js';

// The browser's rules that are about a field alone. It must never be stricter than the server, so a rule that it cannot
// judge exactly is not sent.

/** A field with what its texts are read from. */
export interface FieldSource {
  readonly compiled: CompiledField;
  readonly container: object;
  readonly environment: Environment;
}

const PLAIN_SYMBOLS: NumberSymbols = { decimal: '.', group: ',' };

export const isText = (compiled: CompiledField): boolean =>
  compiled.type === String && !compiled.binder && !compiled.dateKind && !compiled.isColor && !compiled.numberStyle;

/** Whether the control holds a token or a text that only the server can read. */
export const isOpaque = ({ binder, suggestions }: CompiledField): boolean =>
  binder !== undefined || suggestions?.freeText === false;

export function symbolsOf(compiled: CompiledField, culture: Culture): NumberSymbols | undefined {
  return compiled.numberStyle && (isPicked(compiled) ? PLAIN_SYMBOLS : symbolsFor(compiled.numberStyle, culture));
}

export const rulesOf = ({ rules, item }: CompiledField): readonly FieldRule[] =>
  item?.type === File ? [...rules, ...item.rules] : rules;

function ruleData(rule: FieldRule, { compiled, environment }: FieldSource, facts: ControlFacts): Rule | undefined {
  const { message: _, isDerived, ...data } = rule;
  if (isDerived && facts.breaksDerivedRule) return undefined;
  if (data.kind === 'required') return facts.isInOptional || facts.keepsStored ? undefined : data;
  if (data.kind === 'mustBeTrue') return facts.isInOptional ? undefined : data;
  if (data.kind === 'fileType' || data.kind === 'fileSize') return data;
  if (
    data.kind === 'check' ||
    data.kind === 'unique' ||
    data.kind === 'fileContent' ||
    data.kind === 'remote' ||
    data.kind === 'compare' ||
    isOpaque(compiled)
  )
    return undefined;
  if (compiled.item)
    return data.kind === 'length' && compiled.choices && isMultiple(compiled) && !facts.isInOptional ? data : undefined;
  if (data.kind === 'range') {
    const bound = (value: Bound | undefined): Bound | undefined => {
      if (value === undefined) return value;
      if (compiled.dateKind) return compiled.converter.format(value, regionFor(compiled, environment));
      return Number(compiled.isPercent && !isPicked(compiled) ? shift(decimalOf(value) ?? '', 2) : value);
    };
    return { kind: 'range', min: bound(data.min), max: bound(data.max) };
  }
  if (data.kind === 'digits') return compiled.isPercent ? undefined : data;
  return data.kind === 'integer' || isText(compiled) ? data : undefined;
}

/** A rule as the script takes it, with its finished message. */
export function ownRule(rule: FieldRule, source: FieldSource, facts: ControlFacts): ClientRule | undefined {
  const data = ruleData(rule, source, facts);
  return data && { ...data, message: ruleMessage(rule, source.compiled, source.container, source.environment) };
}

/** The rule that a number or a date can be read at all. */
export function readingRules(
  { compiled, container, environment }: FieldSource,
  { isNumberBox }: ControlFacts,
): ClientRule[] {
  const { culture } = environment;
  const message = (error: unknown): string => errorMessage(error as FieldError, compiled, container, environment);
  const symbols = isNumberBox ? PLAIN_SYMBOLS : symbolsOf(compiled, culture);
  if (compiled.suggestions?.freeText === false) return [];
  if (compiled.numberStyle && symbols)
    return [{ kind: 'number', symbols, message: message(notANumber(compiled.numberStyle, culture)) }];
  return compiled.dateKind
    ? [{ kind: 'date', message: message(compiled.converter.parse('', { culture, timeZone: 'UTC' })) }]
    : [];
}
