import type { ClientRule } from '../rules/browser-data.js';
import { passes, type Rule } from '../rules/rule.js';
import { readDecimal } from '../text/number-text.js';
import { isBlank, withoutInvisibles } from '../text/text.js';
import { holds } from './conditions.js';
import { type Control, dataOf, scopeOf } from './dom.js';
import { textOf, valuesOf } from './values.js';

/** An element with rules: a control, or the element around a set of radios or checkboxes. */
export type Unit = Control;

export function rulesOf(unit: Unit): ClientRule[] {
  return dataOf<ClientRule[]>(unit, 'rules').filter(({ when }) => holds(when, scopeOf(unit)));
}

function heldBy(unit: Unit): unknown {
  const chips = unit.parentElement?.querySelector<HTMLElement>('[data-ef-chips]')?.dataset.efChips;
  const { efName, efMany } = unit.dataset;
  if (chips) return [...(valuesOf(scopeOf(unit), chips) ?? []), textOf(unit)].filter(Boolean);
  if (unit.type === 'file') return [...(unit.files ?? [])];
  if (efName ?? unit.multiple) {
    const values = valuesOf(scopeOf(unit), efName ?? unit.name) ?? [];
    return efMany === undefined && efName ? values[0] : values;
  }
  // Choosing one of the matches that the server offered counts as an entry.
  return unit.type === 'checkbox'
    ? unit.checked
    : textOf(unit) || unit.parentElement?.querySelector<Control>('[data-ef-matches] :checked')?.value;
}

/** A unit's value as the server will bind it, or the message for a text that it cannot read. */
export function read(unit: Unit, rules: ClientRule[]): { value?: unknown; decimal?: string; message?: string } {
  const value = heldBy(unit);
  const [reading] = rules;
  if (reading?.kind === 'date' && unit.validity?.badInput) return reading;
  if (reading?.kind !== 'number' || typeof value !== 'string') return { value };
  const decimal = readDecimal(value, reading.symbols);
  return decimal ? { value: Number(decimal), decimal } : reading;
}

/** The messages of the rules that a unit breaks. */
export function judge(unit: Unit): string[] {
  const rules = rulesOf(unit);
  const { value, decimal, message } = read(unit, rules);
  if (message) return [message];
  // The server drops invisible characters from some texts and keeps them in others.
  if (typeof value === 'string' && !isBlank(value) && withoutInvisibles(value) !== value) return [];
  const breaks = (rule: ClientRule): boolean => {
    const { kind } = rule;
    // A date in a plain text box is left to the server, which reads far more forms.
    if (/number|date|remote/.test(kind) || (kind === 'range' && rules[0]?.kind === 'date' && unit.type === 'text'))
      return false;
    if (/file/.test(kind)) return (value as File[]).some((file) => !passes(rule as Rule, file));
    if (kind === 'digits') return !passes(rule, decimal);
    if (kind === 'mustBeTrue') return String(value) !== 'true';
    if (kind !== 'compare') return !passes(rule as Rule, value);
    const other = valuesOf(scopeOf(unit), rule.other);
    return other !== undefined && !passes(rule, value, other[0]);
  };
  const broken = rules.filter(breaks);
  return broken.slice(0, broken[0]?.kind === 'required' ? 1 : undefined).map((rule) => rule.message);
}
