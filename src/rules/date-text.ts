import type { Culture } from './culture.js';
import { plainDigits } from './digits.js';
import { Refusal } from './refusal.js';

const MAX_LENGTH = 100;
const SAMPLE = Date.UTC(2008, 4, 27);
const ISO_DAY = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/;
const TOKEN = /\d+|[\p{L}\p{M}]+|[^\s,./\-،]/gu;
const GREGORIAN = { calendar: 'gregory', timeZone: 'UTC' } as const;
const NUMERIC = { ...GREGORIAN, year: 'numeric', month: 'numeric', day: 'numeric' } as const;

type Part = 'year' | 'month' | 'day';

interface DateWords {
  order: Part[];
  months: Map<string, number>;
  /** Words that say nothing more: weekdays, "de", "th", "年". */
  fillers: Set<string>;
}

const tokensOf = (text: string): string[] => text.toLowerCase().match(TOKEN) ?? [];
const wordsByCulture = new WeakMap<Culture, DateWords>();

function learnWords({ locale }: Culture): DateWords {
  const months = new Map([['sept', 9]]);
  const fillers = new Set(['st', 'nd', 'rd', 'th', 'er', 'of']);
  // The locale comes last, so that its own month names win over English ones.
  for (const language of ['en', locale]) {
    for (const length of ['long', 'short'] as const) {
      const alone = new Intl.DateTimeFormat([language, 'en'], { ...GREGORIAN, month: length });
      const full = new Intl.DateTimeFormat([language, 'en'], { ...NUMERIC, month: length, weekday: length });
      for (let month = 0; month < 12; month++) {
        const day = Date.UTC(2008, month, 1);
        for (const { type, value } of [...alone.formatToParts(day), ...full.formatToParts(day)]) {
          const words = tokensOf(value).filter((token) => !/\p{N}/u.test(token));
          const name = type === 'month' && !/\p{N}/u.test(value) ? words.pop() : undefined;
          if (name) months.set(name, month + 1);
          for (const word of words) fillers.add(word);
        }
      }
    }
  }
  const parts = new Intl.DateTimeFormat([locale, 'en'], NUMERIC).formatToParts(SAMPLE);
  const order = parts.map(({ type }) => type).filter((type): type is Part => /^(year|month|day)$/.test(type));
  return { order, months, fillers };
}

function wordsOf(culture: Culture): DateWords {
  if (!wordsByCulture.has(culture)) wordsByCulture.set(culture, learnWords(culture));
  return wordsByCulture.get(culture) as DateWords;
}

function readParts(text: string, culture: Culture, wanted: Part[]): Partial<Record<Part, string>> | undefined {
  const { order, months, fillers } = wordsOf(culture);
  const tokens = tokensOf(text);
  const numbers = tokens.filter((token) => /^\d/.test(token));
  const words = tokens.filter((token) => !/^\d/.test(token));
  if (words.some((word) => !months.has(word) && !fillers.has(word))) return undefined;
  // A weekday may be spelt like a month (Spanish "mar"), and comes first.
  const names = words.filter((word) => months.has(word));
  if (names.slice(0, -1).some((word) => !fillers.has(word))) return undefined;
  const named = months.get(names.at(-1) ?? '');
  const yearFirst = numbers[0]?.length === 4;
  const yearLast = numbers.at(-1)?.length === 4;
  const local: Part[] = yearLast && named ? ['day', 'month', 'year'] : order;
  const sequence = (yearFirst ? (['year', 'month', 'day'] as const) : local).filter(
    (part) => wanted.includes(part) && !(named && part === 'month'),
  );
  if (numbers.length !== sequence.length || (yearLast && !yearFirst && sequence.at(-1) !== 'year')) return undefined;
  return { month: String(named), ...Object.fromEntries(sequence.map((part, at) => [part, numbers[at]])) };
}

function toDay(year: string, month: string, day: string, example: string): Date | Refusal {
  if (year.length !== 4) return new Refusal('dateYear', { example });
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists && year !== '0000' ? date : new Refusal('dateMissing', { example });
}

export function dayExample(culture: Culture | undefined): string {
  return culture?.dateFormat(NUMERIC).format(SAMPLE) ?? '2008-05-27';
}

/** Reads a calendar date to midnight UTC. With no culture, only year-month-day is read. */
export function readDay(typed: string, culture: Culture | undefined): Date | Refusal {
  const text = typed.length > MAX_LENGTH ? '' : plainDigits(typed, culture?.symbols.digits);
  const iso = ISO_DAY.exec(text);
  const parts = iso
    ? { year: iso[1], month: iso[2], day: iso[3] }
    : culture && readParts(text, culture, ['year', 'month', 'day']);
  const example = dayExample(culture);
  if (!parts?.year || !parts.month || !parts.day) return new Refusal('date', { example });
  return toDay(parts.year, parts.month, parts.day, example);
}

/** Reads a year and a month to midnight UTC on the first. */
export function readMonth(typed: string, culture: Culture | undefined): Date | Refusal {
  const text = typed.length > MAX_LENGTH ? '' : plainDigits(typed, culture?.symbols.digits);
  const iso = /^(\d{4})-(\d{1,2})$/.exec(text);
  const parts = iso ? { year: iso[1], month: iso[2] } : culture && readParts(text, culture, ['year', 'month']);
  const first = parts?.year && parts.month && toDay(parts.year, parts.month, '1', '');
  return first instanceof Date ? first : new Refusal('month', { example: '2008-05' });
}
