import type { CalendarIdentifier } from '@internationalized/date';
import { calendars } from './calendars.js';
import { type Culture, cultureOf } from './culture.js';
import { addEnglish, type DateWords, learnWords, numbersIn, type Part, tokensOf } from './date-words.js';
import { plainDigits } from './digits.js';
import { FieldError } from './field-error.js';
import { withoutInvisibles } from './text.js';

const MAX_LENGTH = 100;
const SAMPLE = new Date('2008-05-27');
const GREGORIAN = 'gregory';
const YMD: Part[] = ['year', 'month', 'day'];
/** The longest month name, in words. */
const NAME_LENGTH = 5;

type Parts = Partial<Record<Part, string>>;
type Fault = 'date' | 'dateYear' | 'dateMissing';

interface Reader {
  readonly gregorian: DateWords;
  /** The calendar that the locale writes in, where that is another. */
  readonly own?: { calendar: string; words: DateWords };
  example?: string;
}

const english = (): Culture => cultureOf('en') as Culture;
const readers = new WeakMap<Culture, Reader>();

function readerOf(culture: Culture): Reader {
  let reader = readers.get(culture);
  if (!reader) {
    const { calendar } = culture.dateFormat({}).resolvedOptions();
    const words = learnWords(culture, GREGORIAN, english());
    reader = {
      gregorian: addEnglish(words, culture.locale === 'en' ? words : readerOf(english()).gregorian),
      own: /^(gregory|iso8601)$/.test(calendar)
        ? undefined
        : { calendar, words: learnWords(culture, calendar, english()) },
    };
    readers.set(culture, reader);
  }
  return reader;
}

/** The month that the words name, 0 for none, or undefined where they are not those of a date. */
function monthIn(tokens: string[], { months, fillers }: DateWords): number | undefined {
  const names: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    let length = Math.min(NAME_LENGTH, tokens.length - at);
    while (length > 0 && !months.has(tokens.slice(at, at + length).join(' '))) length--;
    if (length > 0) names.push(tokens.slice(at, at + length).join(' '));
    else if (!/^\d/.test(tokens[at] as string) && !fillers.has(tokens[at] as string)) return undefined;
    at += Math.max(length - 1, 0);
  }
  // A weekday may be spelt like a month (Spanish "mar"), and comes first.
  const certain = names.filter((name) => !fillers.has(name));
  const name = certain[0] ?? names.at(-1);
  if (certain.length > 1) return undefined;
  return name === undefined ? 0 : months.get(name) || undefined;
}

/** Every way in which the locale could have meant a text. */
function readingsOf(text: string, words: DateWords, wanted: Part[]): Parts[] {
  const tokens = tokensOf(text);
  const month = monthIn(tokens, words);
  const numbers = tokens.filter((token) => /^\d/.test(token));
  if (month === undefined || numbers.length !== wanted.length - Number(month > 0)) return [];
  const yearAt = numbers.findIndex(({ length }) => length === 4);
  const { numeric, named } = words.orders;
  const usual = [...(month ? named : []), ...numeric];
  const orders = yearAt < 0 ? usual.slice(0, 1) : [...usual, YMD, ...(month ? [YMD.toReversed()] : [])];
  return orders
    .map((order) => order.filter((part) => wanted.includes(part) && !(month && part === 'month')))
    .filter((order) => yearAt < 0 || order[yearAt] === 'year')
    .map((order) => ({ month: String(month), ...Object.fromEntries(order.map((part, at) => [part, numbers[at]])) }));
}

function toDay({ year = '', month, day = '1' }: Parts, calendar = GREGORIAN): Date | Fault {
  if (year.length !== 4) return 'dateYear';
  const numbers = [Number(year), Number(month), Number(day)] as const;
  if (calendar !== GREGORIAN) {
    const { CalendarDate, createCalendar } = calendars();
    const date = new CalendarDate(createCalendar(calendar as CalendarIdentifier), ...numbers).toDate('UTC');
    return Object.values(numbersIn(calendar, english(), date)).join() === numbers.join() ? date : 'dateMissing';
  }
  const date = new Date(0);
  date.setUTCFullYear(numbers[0], numbers[1] - 1, numbers[2]);
  const exists = date.getUTCMonth() === numbers[1] - 1 && date.getUTCDate() === numbers[2];
  return exists && year !== '0000' ? date : 'dateMissing';
}

/** In a locale with another calendar, people also write Gregorian dates. The year tells which they mean. */
export const isGregorianYear = (year: number): boolean => year >= 1800 && year <= 2200;

/** The one day that a text can mean in a locale. A text that could mean two is refused. */
function readLocal(text: string, culture: Culture, wanted: Part[]): Date | Fault {
  const { gregorian, own } = readerOf(culture);
  const isOwn = own && !isGregorianYear(Number(/\d{4}/.exec(text)?.[0]));
  const outcomes = readingsOf(text, isOwn ? own.words : gregorian, wanted).map((parts) =>
    toDay(parts, isOwn ? own.calendar : GREGORIAN),
  );
  const days = outcomes.filter((each) => each instanceof Date);
  if (new Set(days.map(Number)).size > 1) return 'date';
  return days[0] ?? outcomes[0] ?? 'date';
}

/** Date inputs post ISO text in every locale, so ASCII digits with hyphens are always that. */
function read(typed: string, culture: Culture | undefined, wanted: Part[]): Date | Fault {
  if (typed.length > MAX_LENGTH) return 'date';
  const text = plainDigits(typed, culture?.symbols.digits);
  const iso = culture ? /^(\d{4})-(\d\d?)(?:-(\d\d?))?$/ : /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?$/;
  const [, year, month, day] = iso.exec(culture ? withoutInvisibles(typed).trim() : text) ?? [];
  if (year) return (day !== undefined) === wanted.includes('day') ? toDay({ year, month, day }) : 'date';
  return culture ? readLocal(text, culture, wanted) : 'date';
}

/** A date as the locale writes it in numbers, or in the first other way that is read back. */
export function dayExample(culture: Culture | undefined): string {
  const iso = SAMPLE.toISOString().slice(0, 10);
  if (!culture) return iso;
  const reader = readerOf(culture);
  const styles: Intl.DateTimeFormatOptions[] = [
    { year: 'numeric', month: 'numeric', day: 'numeric' },
    { dateStyle: 'medium' },
  ];
  reader.example ??=
    styles
      .map((style) => culture.dateFormat({ ...style, calendar: GREGORIAN, timeZone: 'UTC' }).format(SAMPLE))
      .find((text) => Number(read(text, culture, YMD)) === Number(SAMPLE)) ?? iso;
  return reader.example;
}

/** Reads a calendar date to midnight UTC. With no culture, only year-month-day is read. */
export function readDay(typed: string, culture: Culture | undefined): Date | FieldError {
  const day = read(typed, culture, YMD);
  return day instanceof Date ? day : new FieldError(day, { example: dayExample(culture) });
}

/** Reads a year and a month to midnight UTC on the first. A month of another calendar starts on another day. */
export function readMonth(typed: string, culture: Culture | undefined): Date | FieldError {
  const first = read(typed, culture, ['year', 'month']);
  return first instanceof Date && first.getUTCDate() === 1 ? first : new FieldError('month', { example: '2008-05' });
}
