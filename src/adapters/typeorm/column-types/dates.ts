import { DataType } from '../../../metadata/decorators/look.js';
import type { CompiledField } from '../../../metadata/fields/compiled-field.js';
import { toDate } from '../../../text/converters/dates.js';
import type { Column } from '../metadata.js';
import type { ColumnType } from './column-type.js';

// A field holds a day or a clock reading in the UTC parts of a Date, where the drivers take its local parts.

const DAY = 86_400_000;

const isDay = (text: string): boolean =>
  /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) && toDate(text)?.toISOString().startsWith(text) === true;

/** Text that is no date, such as `infinity` or `0000-00-00`, stays as it is. */
function asFieldType(value: unknown, { type }: CompiledField): unknown {
  if (type !== Date || typeof value !== 'string') return value;
  return (/^\d\d:/.test(value) ? value < '24' : isDay(value)) ? (toDate(value) ?? value) : value;
}

export const date: ColumnType = {
  family: 'ordered',
  editor: 'date, held as `2027-03-10` unless the field is a `Date`',
  limits: 'the years 1 to 9999',
  describe: (_, own) => ({ type: own === Date ? Date : String, look: [DataType('Date')] }),
  isReadAsText: () => true,
  read: (raw) => raw,
  write(value) {
    if (value instanceof Date) return value.getTime() % DAY === 0 ? value.toISOString().slice(0, 10) : undefined;
    return /^\d{4}-\d\d$/.test(String(value)) ? `${value}-01` : value;
  },
  fits: (stored) => isDay(String(stored)),
  toField: asFieldType,
  // A field that starts as `new Date()` shows the day that it is in UTC.
  fromField: (value, field) =>
    value instanceof Date && field.dateKind ? new Date(Math.floor(value.getTime() / DAY) * DAY) : value,
};

/** `usual` is how many digits of a second the database keeps where the column does not say. */
const keepsFraction = (text: string, { precision }: Column, usual: number): boolean =>
  (/\.(\d*[1-9])/.exec(text)?.[1]?.length ?? 0) <= (precision ?? usual);

export function time(usual: number): ColumnType {
  return {
    family: 'ordered',
    editor: 'time, held as `14:30:00` unless the field is a `Date`',
    limits: '',
    describe: () => ({ type: String, look: [DataType('Time')] }),
    write: (value) =>
      value instanceof Date && value.getTime() >= 0 && value.getTime() < DAY
        ? value.toISOString().slice(11, -1).replace('.000', '')
        : undefined,
    fits: (stored, column) => /^-?\d+:\d\d/.test(String(stored)) && keepsFraction(String(stored), column, usual),
    toField: asFieldType,
  };
}

/** A moment, which the driver gives as a `Date`. */
export const instant: ColumnType = {
  family: 'instant',
  editor: "date and time, in the request's zone",
  limits: '',
  describe: () => ({ type: Date, look: [DataType('DateTime')] }),
  write: (value) => (typeof value === 'string' ? toDate(value) : undefined),
  fits: (stored) => toDate(stored) !== undefined,
};

const isWallClock = (column: Column, field: CompiledField | undefined): boolean =>
  !column.transformer && field?.dateKind !== undefined && field.dateKind !== 'DateTime';

/** A timestamp without a zone. The driver takes it to be in the process's zone, unless the field has none either. */
export const timestamp: ColumnType = {
  ...instant,
  editor: `${instant.editor}. See [timestamps without a zone](#timestamps-without-a-zone)`,
  isReadAsText: isWallClock,
  read: (raw) => (typeof raw === 'string' && isDay(raw.slice(0, 10)) ? (toDate(raw) ?? raw) : raw),
  write: (value, column, field) =>
    isWallClock(column, field)
      ? toDate(value)?.toISOString().slice(0, -1).replace('T', ' ')
      : instant.write?.(value, column, field),
};

/** TypeORM keeps SQLite's timestamps as text in UTC, but would read some spellings in the process's zone. */
export const utcText: ColumnType = {
  ...instant,
  read: timestamp.read,
  write: (value) => toDate(value)?.toISOString().slice(0, -1).replace('T', ' '),
  compared: (sql) => `julianday(${sql})`,
};
