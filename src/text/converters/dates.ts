import type { Culture } from '../culture.js';
import { perCulture } from '../culture.js';
import { isGregorianYear, readDay, readMonth } from '../date-text.js';
import { FieldError } from '../field-error.js';
import { readClock, readInstant, wallClock } from '../time-text.js';
import type { Converter, DisplayFormatOptions, Region } from './converter.js';

export type DateKind = 'Date' | 'DateTime' | 'LocalDateTime' | 'Time' | 'Month';

interface DateStyle {
  read(text: string, region: Region): Date | FieldError;
  /** The part of an ISO timestamp that an editor shows. */
  write(date: Date): string;
  look: Intl.DateTimeFormatOptions;
}

/** A day whose number could be a month's. */
const PROBE = new Date('2027-01-07');

const DAY_OF_ANY_MONTH = /^[1-9]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/;

const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

/** As in `toISOString`, which takes several times as long. */
function writeDay(date: Date): string {
  const year = date.getUTCFullYear();
  if (year < 1000 || year > 9999) return date.toISOString().slice(0, -14);
  return `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
}

function writeClock(date: Date): string {
  const seconds = date.getUTCSeconds();
  return `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}${seconds ? `:${TWO_DIGITS[seconds]}` : ''}`;
}

const DAY_AND_CLOCK: Omit<DateStyle, 'read'> = {
  write: (date) => `${writeDay(date)}T${writeClock(date)}`,
  look: { dateStyle: 'medium', timeStyle: 'short' },
};

const STYLES: Record<DateKind, DateStyle> = {
  Date: {
    // JSON.stringify writes a calendar date as midnight UTC. Any other time could mean either of two days.
    read: (text, { culture }) => readDay(text.replace(/T00:00(:00(\.0{1,9})?)?Z?$/, ''), culture),
    write: writeDay,
    look: { dateStyle: 'medium' },
  },
  DateTime: { ...DAY_AND_CLOCK, read: (text, { culture, timeZone }) => readInstant(text, culture, timeZone) },
  LocalDateTime: { ...DAY_AND_CLOCK, read: (text, { culture }) => readInstant(text, culture, 'UTC') },
  Time: {
    read: (text, { culture }) => readClock(text.replace(/^1970-01-01T(.*)Z$/, '$1'), culture),
    write: writeClock,
    look: { timeStyle: 'short' },
  },
  Month: {
    read: (text, { culture }) => readMonth(text.replace(/-01T00:00:00\.000Z$/, ''), culture),
    write: (date) => writeDay(date).slice(0, -3),
    look: { year: 'numeric', month: 'long' },
  },
};

export function isDateKind(name: string | undefined): name is DateKind {
  return name !== undefined && Object.hasOwn(STYLES, name);
}

/** The moment that a stored `Date` or ISO string stands for. A string with no offset is read as UTC. */
export function toDate(value: unknown): Date | undefined {
  let date = value;
  if (typeof value === 'string' && /^\d\d(\d\d-|:)/.test(value)) {
    const text = value[2] === ':' ? `1970-01-01T${value}` : value.replace(' ', 'T');
    date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  }
  return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** The ways to write one ISO time, with and without its seconds and their fraction. */
export function spellingsOf(text: string): string[] {
  const [, start, seconds = ':00', fraction = '.000', zone = ''] =
    /^(.*?\d\d:\d\d)(:\d\d)?(\.\d+)?(Z?)$/.exec(text) ?? [];
  if (start === undefined) return [text];
  const digits = fraction.slice(1).replace(/0+$/, '');
  const fractions = Array.from({ length: 10 - digits.length }, (_, more) => digits + '0'.repeat(more));
  const ends = [
    ...(seconds === ':00' && !digits ? [''] : []),
    ...fractions.map((each) => (each ? `${seconds}.${each}` : seconds)),
  ];
  return [text, ...ends.map((end) => start + end + zone)];
}

/** A converter for a field that holds a `Date`, or with `asText` an ISO string. */
export function dateConverter(
  kind: DateKind,
  asText: boolean,
  format: DisplayFormatOptions,
  spelling?: RegExp,
): Converter {
  const { read, write, look } = STYLES[kind];
  const zoned = kind === 'DateTime';
  const options = Object.keys(format).some((key) => key !== 'nullText' && key !== 'timeZone') ? format : look;
  const storedText = (date: Date): string => {
    const iso = date.toISOString();
    if (zoned) return iso;
    return date.getUTCMilliseconds() > 0 ? iso.slice(kind === 'Time' ? -13 : 0, -1) : write(date);
  };
  // The date written in a string is the calendar date, whatever offset follows it.
  const moment = (value: unknown): Date | undefined =>
    toDate(typeof value === 'string' && (kind === 'Date' || kind === 'Month') ? value.slice(0, 10) : value);
  const unreadable = (value: unknown): string => (value instanceof Date ? '' : String(value));
  /** Whether a text, pasted into an editor, would be taken for another day than the one that it shows. */
  const misleads = (text: string, date: Date, culture: Culture): boolean => {
    const back = read(text, { culture, timeZone: 'UTC' });
    return back instanceof Date && write(back) !== write(date);
  };
  const writerOf = perCulture((culture) => {
    const writer = culture.dateFormat({ ...options, timeZone: 'UTC' });
    return { writer, isTrusted: !misleads(writer.format(PROBE), PROBE, culture) };
  });
  const displayDay = (date: Date, culture: Culture): string => {
    const { writer, isTrusted } = writerOf(culture);
    const text = writer.format(date);
    const isSafe = (isTrusted && isGregorianYear(date.getUTCFullYear())) || !misleads(text, date, culture);
    return isSafe ? text : write(date);
  };
  return {
    parse(text, region) {
      const date = read(text, region);
      if (!asText || date instanceof FieldError) return date;
      const stored = storedText(date);
      return (spelling && spellingsOf(stored).find((each) => spelling.test(each))) ?? stored;
    },
    format(value, { culture, timeZone }) {
      if (kind === 'Date' && typeof value === 'string' && DAY_OF_ANY_MONTH.test(value)) return value;
      const date = moment(value);
      if (!date) return unreadable(value);
      // The last moment that a Date can hold has no clock reading east of Greenwich.
      const reading = zoned ? culture && toDate(wallClock(date, timeZone)) : date;
      return reading ? write(reading) : date.toISOString();
    },
    display(value, { culture, timeZone }) {
      const date = moment(value);
      if (!date) return unreadable(value);
      if (kind === 'Date' || kind === 'Month') return displayDay(date, culture);
      return culture.dateFormat({ ...options, timeZone: zoned ? (format.timeZone ?? timeZone) : 'UTC' }).format(date);
    },
  };
}
