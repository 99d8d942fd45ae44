import { notANumber } from '../rules/converters/numbers.js';
import { fillIn, type MessageKey, type MessageValues } from '../rules/messages.js';
import { toDecimal } from '../rules/number-text.js';
import { Refusal } from '../rules/refusal.js';
import type { Bound } from '../rules/rule.js';
import { type Environment, textOf } from './context.js';
import type { FieldPlan, FieldRule } from './field.js';
import { typeOfValue } from './field-type.js';
import { leafOf } from './plan-field.js';

function requiredKey(plan: FieldPlan): MessageKey {
  if (leafOf(plan).type === File) return 'requiredFile';
  if (plan.choices || plan.type === Boolean || (plan.subtypes && !plan.item)) return 'requiredChoice';
  return plan.item ? 'requiredList' : 'required';
}

function lengthMessage(unit: 'length' | 'items', min: number | undefined, max: number | undefined): Refusal {
  const values = { min: min ?? 0, max: max ?? '', count: max ?? min ?? 0 };
  if (min === max) return new Refusal(`${unit}Exact`, values);
  if (min && max !== undefined) return new Refusal(`${unit}Between`, values);
  return new Refusal(max === undefined ? `${unit}Min` : `${unit}Max`, values);
}

function rangeMessage(
  plan: FieldPlan,
  min: Bound | undefined,
  max: Bound | undefined,
  environment: Environment,
): Refusal {
  const show = (bound: Bound | undefined): string =>
    typeof bound === 'number' || typeof bound === 'bigint'
      ? environment.culture.writeDecimal(toDecimal(bound), Math.abs(Number(bound)) >= 10_000)
      : plan.converter.display(bound ?? '', environment);
  const values = { min: show(min), max: show(max) };
  if (min !== undefined && max !== undefined) return new Refusal('rangeBetween', values);
  return new Refusal(`${plan.dateKind ? 'date' : 'range'}${max === undefined ? 'Min' : 'Max'}`, values);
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

function builtIn(rule: FieldRule, plan: FieldPlan, holder: object, environment: Environment): Refusal {
  switch (rule.kind) {
    case 'required':
      return new Refusal(requiredKey(plan));
    case 'length':
      return lengthMessage(plan.item ? 'items' : 'length', rule.min, rule.max);
    case 'range':
      return rangeMessage(plan, rule.min, rule.max, environment);
    case 'integer':
      return notANumber({ big: false, money: false, whole: true, format: {} }, environment.culture);
    case 'compare': {
      const other = environment.models.model(typeOfValue(holder) ?? plan.containerType).find(rule.other);
      return new Refusal('compare', {
        other: other ? textOf(other.displayName, other, holder, environment) : rule.other,
      });
    }
    case 'fileType':
      return new Refusal('fileType', { accept: rule.accept.replace(/,\s*/g, ', ') });
    case 'fileSize':
      return new Refusal('fileSize', { size: sizeText(rule.maxBytes, environment) });
    case 'check':
    case 'remote':
      return new Refusal('invalid');
    default:
      return new Refusal(rule.kind);
  }
}

function withLabel(
  values: MessageValues | undefined,
  plan: FieldPlan,
  holder: object,
  environment: Environment,
): MessageValues {
  return { ...values, label: textOf(plan.displayName, plan, holder, environment) };
}

export function refusalMessage(refusal: Refusal, plan: FieldPlan, holder: object, environment: Environment): string {
  if (refusal.text !== undefined) return textOf(refusal.text, plan, holder, environment);
  return environment.say(refusal.key, withLabel(refusal.values, plan, holder, environment));
}

/** What a person reads when a rule is broken. It never depends on the value, so the browser can be given it ahead. */
export function ruleMessage(rule: FieldRule, plan: FieldPlan, holder: object, environment: Environment): string {
  const refusal = builtIn(rule, plan, holder, environment);
  if (rule.message === undefined) return refusalMessage(refusal, plan, holder, environment);
  const text = textOf(rule.message, plan, holder, environment);
  return fillIn(text, withLabel(refusal.values, plan, holder, environment), environment.culture);
}
