import type { Culture } from './culture.js';
import { plainDigits } from './digits.js';

// How a locale writes dates, learnt from the formatters that write them.

export type Part = 'year' | 'month' | 'day';

export interface DateWords {
  /** The orders of the three parts, where the month is a number and where it is a name. The usual one is first. */
  readonly orders: { numeric: Part[][]; named: Part[][] };
  /** Months by their names, each as its words with a space between. NaN for a name that two months share. */
  readonly months: Map<string, number>;
  /** Words that say nothing more: weekdays, "de", "th", "年". */
  readonly fillers: Set<string>;
}

const TOKEN = /\d+|[\p{L}\p{M}]+|[^\s,./\-،]/gu;
const DAY = 86_400_000;

const STYLES: Intl.DateTimeFormatOptions[] = [
  { year: 'numeric', month: 'numeric', day: 'numeric' },
  { dateStyle: 'medium' },
  { dateStyle: 'long' },
  { dateStyle: 'full' },
  { year: 'numeric', month: 'short', day: 'numeric', weekday: 'short' },
  { year: 'numeric', month: 'long', day: 'numeric' },
  { year: 'numeric', month: 'long' },
  { month: 'short' },
  { month: 'long' },
];

export const tokensOf = (plain: string): string[] => plain.normalize().toLowerCase().match(TOKEN) ?? [];

/** A day's year, month and day in a calendar, as `Intl` counts them. */
export function numbersIn(calendar: string, english: Culture, day: Date | number): Record<Part, number> {
  const parts = english.dateFormat({ ...STYLES[0], calendar, timeZone: 'UTC' }).formatToParts(day);
  const numberOf = (part: Part): number => Number(parts.find(({ type }) => type === part)?.value);
  return { year: numberOf('year'), month: numberOf('month'), day: numberOf('day') };
}

function learnFrom(parts: Intl.DateTimeFormatPart[], month: number, { symbols }: Culture, words: DateWords): void {
  const plain = (text: string): string[] => tokensOf(plainDigits(text, symbols.digits));
  const textOf = (some: typeof parts): string => some.map(({ value }) => value).join('');
  const at = parts.findIndex(({ type }) => type === 'month');
  const name = parts[at]?.value ?? '';
  const isNamed = name !== '' && !plain(name).some((token) => /^\d/.test(token));
  // A preposition or an ending may be written onto the name.
  const [, before = '', prefix = ''] = /^(.*?)([\p{L}\p{M}]*)$/su.exec(textOf(parts.slice(0, at))) ?? [];
  const [, suffix = '', after = ''] = /^([\p{L}\p{M}]*)(.*)$/su.exec(textOf(parts.slice(at + 1))) ?? [];
  for (const spelling of isNamed ? [name, prefix + name + suffix] : []) {
    const key = plain(spelling).join(' ');
    words.months.set(key, (words.months.get(key) ?? month) === month ? month : Number.NaN);
  }
  for (const token of plain(isNamed ? `${before} ${after}` : textOf(parts)))
    if (!/^\d/.test(token)) words.fillers.add(token);
  const order = parts.map(({ type }) => type).filter((type): type is Part => /^(year|month|day)$/.test(type));
  const known = words.orders[isNamed ? 'named' : 'numeric'];
  if (order.length === 3 && !known.some((each) => each.join() === order.join())) known.push(order);
}

export function learnWords(culture: Culture, calendar: string, english: Culture): DateWords {
  const words: DateWords = { orders: { numeric: [], named: [] }, months: new Map(), fillers: new Set() };
  // Steps of 27 days meet every month and every weekday.
  const days = Array.from({ length: 15 }, (_, at) => Date.UTC(2008, 0, 1) + at * 27 * DAY);
  const months = days.map((day) => numbersIn(calendar, english, day).month);
  for (const style of STYLES) {
    const format = new Intl.DateTimeFormat([culture.locale, 'en'], { ...style, calendar, timeZone: 'UTC' });
    for (const [at, day] of days.entries()) learnFrom(format.formatToParts(day), months[at] as number, culture, words);
  }
  return words;
}

/** Adds English month names and ordinals, where the locale has no other use for those words. */
export function addEnglish(own: DateWords, english: DateWords): DateWords {
  for (const [name, month] of [...english.months, ['sept', 9] as const])
    if (!own.months.has(name)) own.months.set(name, month);
  for (const word of [...english.fillers, 'st', 'nd', 'rd', 'th', 'er', 'of']) own.fillers.add(word);
  return own;
}
