import { isBlank } from '../text/text.js';
import { isCreditCard, isEmail, isPhone, isUrl } from './formats.js';
import { isAccepted } from './upload.js';

/** Something that `<` can order: a number, a moment in time or an ISO text. */
export type Bound = number | bigint | Date | string;

/** A rule as plain data, so that the server can hand it to the browser. */
export type Rule =
  | { kind: 'required' | 'mustBeTrue' | 'integer' | 'email' | 'url' | 'phone' | 'creditCard' }
  /** With `ofCharacters` it is about a text even in a list, and an emoji counts once towards `max`. */
  | { kind: 'length'; min?: number; max?: number; ofCharacters?: boolean }
  | { kind: 'range'; min?: Bound; max?: Bound }
  | { kind: 'digits'; whole?: number; fraction?: number }
  | { kind: 'pattern'; source: string; flags: string }
  | { kind: 'compare'; other: string }
  | { kind: 'fileType'; accept: string }
  | { kind: 'fileSize'; maxBytes: number };

type Test<Kind> = (value: never, rule: Rule & { kind: Kind }, other: unknown) => boolean;

const isWithin = (value: Bound, { min, max }: { min?: Bound; max?: Bound }): boolean =>
  !(value < (min ?? value) || value > (max ?? value));

const patterns = new WeakMap<Rule, RegExp>();

export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object') return Number.isNaN(a) && Number.isNaN(b);
  return a instanceof Date && b instanceof Date && Object.is(a.getTime(), b.getTime());
}

const TESTS: { [Kind in Rule['kind']]: Test<Kind> } = {
  required: (value: unknown) => !isBlank(value) && (value as unknown[]).length !== 0,
  mustBeTrue: (value: unknown) => value === true,
  compare: (value: unknown, _, other) => sameValue(value, other) || (isBlank(value) && isBlank(other)),
  length: (value: string | unknown[] = '', { min, max, ofCharacters }) =>
    isWithin(value.length, { min }) && isWithin((ofCharacters ? [...value] : value).length, { max }),
  range: isWithin,
  digits(decimal: string, { whole, fraction }) {
    const [before = '', after = ''] = decimal.replace(/^-?0?/, '').split('.');
    return before.length <= (whole ?? before.length) && after.length <= (fraction ?? after.length);
  },
  integer: (value: unknown) => typeof value === 'bigint' || Number.isInteger(Number(value)),
  pattern(value: unknown, rule) {
    if (!patterns.has(rule)) patterns.set(rule, new RegExp(rule.source, rule.flags));
    return (patterns.get(rule) as RegExp).test(String(value));
  },
  email: (value: unknown) => isEmail(String(value)),
  url: (value: unknown) => isUrl(String(value)),
  phone: (value: unknown) => isPhone(String(value)),
  creditCard: (value: unknown) => isCreditCard(String(value)),
  fileType: (file: { name: string; type: string }, { accept }) => isAccepted(file, accept),
  fileSize: (file: { size: number }, { maxBytes }) => file.size <= maxBytes,
};

/** Tells whether a value keeps a rule. A list is always an array here. `other` is the value `compare` names. */
export function testOf(rule: Rule): (value: unknown, other?: unknown) => boolean {
  const { kind } = rule;
  const test = TESTS[kind] as Test<unknown>;
  const passesBlank = kind !== 'required' && kind !== 'mustBeTrue' && kind !== 'compare';
  return (value, other) => (passesBlank && isBlank(value)) || test(value as never, rule, other);
}

export const passes = (rule: Rule, value: unknown, other?: unknown): boolean => testOf(rule)(value, other);
