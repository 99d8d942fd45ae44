import { fillIn, type MessageKey, type MessageValues } from '../../messages/messages.js';
import type { Bound } from '../../rules/rule.js';
import type { Region } from '../../text/converters/converter.js';
import { notANumber } from '../../text/converters/numbers.js';
import { FieldError } from '../../text/field-error.js';
import { toDecimal } from '../../text/number-text.js';
import { leafOf } from '../compile/compile-field.js';
import type { CompiledField, FieldRule } from '../fields/compiled-field.js';
import { typeOfValue } from '../fields/field-type.js';
import { holds } from './conditions.js';
import type { Environment } from './environment.js';
import { isFixedText, NO_INSTANCE, textOf } from './environment.js';

function requiredKey(compiled: CompiledField): MessageKey {
  if (leafOf(compiled).type === File) return 'requiredFile';
  if (compiled.choices || compiled.type === Boolean || (compiled.subtypes && !compiled.item)) return 'requiredChoice';
  return compiled.item ? 'requiredList' : 'required';
}

function lengthMessage(unit: 'length' | 'items', min: number | undefined, max: number | undefined): FieldError {
  const values = { min: min ?? 0, max: max ?? '', count: max ?? min ?? 0 };
  if (min === max) return new FieldError(`${unit}Exact`, values);
  if (min && max !== undefined) return new FieldError(`${unit}Between`, values);
  return new FieldError(max === undefined ? `${unit}Min` : `${unit}Max`, values);
}

/** Only a moment is written in the request's zone. */
export const regionFor = ({ dateKind }: CompiledField, environment: Environment): Required<Region> =>
  dateKind === 'DateTime' ? environment : { culture: environment.culture, timeZone: 'UTC' };

function rangeMessage(
  compiled: CompiledField,
  min: Bound | undefined,
  max: Bound | undefined,
  environment: Environment,
): FieldError {
  const show = (bound: Bound | undefined): string =>
    (typeof bound === 'number' || typeof bound === 'bigint') && !compiled.isPercent
      ? environment.culture.writeDecimal(toDecimal(bound), Math.abs(Number(bound)) >= 10_000)
      : compiled.converter.display(bound ?? '', regionFor(compiled, environment));
  const values = { min: show(min), max: show(max) };
  if (min !== undefined && max !== undefined) return new FieldError('rangeBetween', values);
  return new FieldError(`${compiled.dateKind ? 'date' : 'range'}${max === undefined ? 'Min' : 'Max'}`, values);
}

/** A size in the largest unit that fits, never rounded up. */
export function sizeText(bytes: number, { culture }: Environment): string {
  const step = bytes % 1000 === 0 ? 1000 : 1024;
  const units = step === 1000 ? ['B', 'kB', 'MB', 'GB'] : ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.max(
    units.findLastIndex((_, at) => bytes >= step ** at),
    0,
  );
  return `${culture.numberFormat({}).format(Math.floor((bytes / step ** power) * 10) / 10)} ${units[power]}`;
}

function withActiveClauses(field: CompiledField, container: object, { context }: Environment): CompiledField {
  const active = field.clauses.reduce(
    (bits, { tests }, at) => bits + (holds(tests, field, container, context) ? 2 ** at : 0),
    0,
  );
  return active === 0 ? field : field.variant(active, field);
}

function builtIn(rule: FieldRule, compiled: CompiledField, container: object, environment: Environment): FieldError {
  switch (rule.kind) {
    case 'required':
      return new FieldError(requiredKey(compiled));
    case 'length':
      return lengthMessage(compiled.item ? 'items' : 'length', rule.min, rule.max);
    case 'range':
      return rangeMessage(compiled, rule.min, rule.max, environment);
    case 'digits': {
      const { whole, fraction = 0 } = rule;
      return whole === undefined
        ? new FieldError('decimals', { count: fraction })
        : new FieldError('digits', { whole, fraction });
    }
    case 'integer':
      return notANumber({ big: false, money: false, whole: true, format: {} }, environment.culture);
    case 'compare': {
      const declared = environment.models.model(typeOfValue(container) ?? compiled.containerType).find(rule.other);
      const other = declared && withActiveClauses(declared, container, environment);
      return new FieldError('compare', {
        other: other ? textOf(other.displayName, other, container, environment) : rule.other,
      });
    }
    case 'fileType':
    case 'fileContent':
      return new FieldError(rule.kind, { accept: rule.accept.replace(/,\s*/g, ', ') });
    case 'fileSize':
      return new FieldError('fileSize', { size: sizeText(rule.maxBytes, environment) });
    case 'check':
    case 'remote':
      return new FieldError('invalid');
    default:
      return new FieldError(rule.kind);
  }
}

function withLabel(
  values: MessageValues | undefined,
  compiled: CompiledField,
  container: object,
  environment: Environment,
): MessageValues {
  return { ...values, label: textOf(compiled.displayName, compiled, container, environment) };
}

export function errorMessage(
  error: FieldError,
  compiled: CompiledField,
  container: object,
  environment: Environment,
): string {
  if (error.text !== undefined) return textOf(error.text, compiled, container, environment);
  const { message } = environment;
  return message(
    error.key,
    message.namesLabel ? withLabel(error.values, compiled, container, environment) : error.values,
  );
}

/** Whether a rule's message is the same for every instance and request in a language. */
export function hasFixedMessage(rule: FieldRule, compiled: CompiledField, environment: Environment): boolean {
  const namesLabel = environment.message.namesLabel || String(rule.message).includes('{label}');
  return (
    isFixedText(rule.message, environment) &&
    (!namesLabel || isFixedText(compiled.displayName, environment)) &&
    rule.kind !== 'compare' &&
    !(rule.kind === 'range' && compiled.dateKind === 'DateTime')
  );
}

const fixedMessages = new WeakMap<Environment, WeakMap<FieldRule, string>>();

/** What a person reads when a rule is broken. It never depends on the value, so the browser can be given it ahead. */
export function ruleMessage(
  rule: FieldRule,
  compiled: CompiledField,
  container: object,
  environment: Environment,
): string {
  if (rule.message !== undefined || environment.message.namesLabel || !hasFixedMessage(rule, compiled, environment))
    return writeRuleMessage(rule, compiled, container, environment);
  const { shared } = environment;
  const known = fixedMessages.get(shared) ?? new WeakMap<FieldRule, string>();
  if (!known.has(rule))
    fixedMessages.set(shared, known.set(rule, writeRuleMessage(rule, compiled, NO_INSTANCE, shared)));
  return known.get(rule) as string;
}

function writeRuleMessage(
  rule: FieldRule,
  compiled: CompiledField,
  container: object,
  environment: Environment,
): string {
  const error = builtIn(rule, compiled, container, environment);
  if (rule.message === undefined) return errorMessage(error, compiled, container, environment);
  const text = textOf(rule.message, compiled, container, environment);
  return fillIn(text, withLabel(error.values, compiled, container, environment), environment.culture);
}
