import { BoundedCache } from './bounded-cache.js';
import { calendars } from './calendars.js';
import type { Culture } from './culture.js';
import { dayExample, readDay } from './date-text.js';
import { plainDigits } from './digits.js';
import { FieldError } from './field-error.js';

const MAX_LENGTH = 100;
const CLOCK = /^(\d{1,2})(?:[:.h](\d\d)(?::(\d\d)(?:[.,](\d{1,3})\d*)?)?)? ?(?:([ap])\.? ?m\.?)?$/i;
const DAY_AND_CLOCK =
  /^(.+?)(?:T|,? )(\d{1,2}:\d\d[\d:.,]*(?: ?[ap]\.? ?m\.?)?) ?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)?$/i;

/** Reads a time of day to that time on 1 January 1970, UTC. */
export function readClock(typed: string, culture: Culture | undefined): Date | FieldError {
  const match = typed.length <= MAX_LENGTH && CLOCK.exec(plainDigits(typed, culture?.symbols.digits));
  const [, hours, minutes, seconds = '0', fraction = '', half] = match || [];
  const written = Number(hours);
  const hour = half ? (written % 12) + (/p/i.test(half) ? 12 : 0) : written;
  const fits = half ? written >= 1 && written <= 12 : minutes !== undefined && written < 24;
  if (!fits || Number(minutes) > 59 || Number(seconds) > 59) return new FieldError('time', { example: '14:30' });
  return new Date(Date.UTC(1970, 0, 1, hour, Number(minutes ?? 0), Number(seconds), Number(fraction.padEnd(3, '0'))));
}

/** What clocks in the zone show at an instant, as a date whose UTC parts are that reading. */
export function wallClock(instant: Date, timeZone: string): Date {
  return timeZone === 'UTC'
    ? instant
    : new Date(instant.getTime() + calendars().fromAbsolute(instant.getTime(), timeZone).offset);
}

function offsetOf(text: string): number {
  const digits = text.replace(/\D/g, '').padEnd(4, '0');
  return (text[0] === '-' ? -60_000 : 60_000) * (Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2)));
}

/** Reads a date and time in a zone, unless the text has an offset. A repeated hour means its first run. */
export function readInstant(typed: string, culture: Culture | undefined, timeZone: string): Date | FieldError {
  const match = typed.length <= MAX_LENGTH && DAY_AND_CLOCK.exec(plainDigits(typed, culture?.symbols.digits));
  const [, dayText = '', clockText = '', offset] = match || [];
  const day = readDay(dayText, culture);
  const clock = readClock(clockText, culture);
  if (day instanceof FieldError && day.key !== 'date') return day;
  if (day instanceof FieldError || clock instanceof FieldError) {
    return new FieldError('dateTime', { example: `${dayExample(culture)} 14:30` });
  }
  const wall = new Date(day.getTime() + clock.getTime());
  if (offset) return new Date(wall.getTime() - offsetOf(offset));
  const { CalendarDateTime, toZoned } = calendars();
  const reading = new CalendarDateTime(day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate());
  const instant = toZoned(reading.add({ milliseconds: clock.getTime() }), timeZone, 'earlier').toDate();
  const exists = wallClock(instant, timeZone).getTime() === wall.getTime();
  return exists ? instant : new FieldError('timeSkipped', { timeZone });
}

const zones = new BoundedCache<string | null>(600);

/** A time zone's name in its right letter case, or undefined when there is no such zone. */
export function timeZoneOf(name: string): string | undefined {
  return zones.obtain(name, canonicalZone) ?? undefined;
}

function canonicalZone(timeZone: string): string | null {
  try {
    // `Intl` answers with the oldest name of a zone, such as Kiev for Kyiv.
    const known = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
    return known === 'UTC' || known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
  } catch {
    return null;
  }
}
