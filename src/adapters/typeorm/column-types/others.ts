import { Pattern } from '../../../metadata/decorators/rules.js';
import { decimalOf, exactNumber } from '../../../text/number-text.js';
import type { Column } from '../metadata.js';
import type { ColumnType } from './column-type.js';

export const boolean: ColumnType = {
  family: 'ordered',
  editor: 'checkbox, or a select where it is nullable',
  limits: '',
  describe: () => ({ type: Boolean }),
  read: (raw) => Boolean(raw),
  write: (value) => (typeof value === 'boolean' ? value : undefined),
  fits: (stored) => /^(true|false|0|1)$/.test(String(stored)),
};

const widthOf = ({ length, precision }: Column): number => Number(length) || precision || 1;

/** PostgreSQL's `bit`, which its driver gives as text. */
export const bitText: ColumnType = {
  family: 'ordered',
  editor: 'checkbox for one bit, and text for more',
  limits: 'its length',
  describe: (column) =>
    widthOf(column) === 1
      ? { type: Boolean }
      : { type: String, rules: [Pattern(new RegExp(`^[01]{${widthOf(column)}}$`))] },
  write: (value) => (typeof value === 'boolean' ? String(Number(value)) : undefined),
  fits: (stored, column) => /^[01]+$/.test(String(stored)) && String(stored).length === widthOf(column),
  toField: (value, { type }) => (type === Boolean && typeof value === 'string' ? value === '1' : value),
};

/** MySQL's `bit`, which its driver gives as bytes. */
export const bitBytes: ColumnType = {
  family: 'ordered',
  editor: 'checkbox',
  limits: 'one bit',
  describe: (column) => (widthOf(column) === 1 ? { type: Boolean } : undefined),
  write: (value) => (typeof value === 'boolean' ? Number(value) : undefined),
  toField(value, { type }) {
    if (!(value instanceof Uint8Array)) return value;
    const number = value.reduce((sum, byte) => sum * 256 + byte, 0);
    return type === Boolean ? number > 0 : type === Number ? number : value;
  },
};

export function bytes(most?: (column: Column) => number): ColumnType {
  return {
    family: 'bytes',
    editor: 'file, with `Upload`',
    limits: most ? 'its size' : '',
    describe: (_, own) => (own === File ? { type: File } : undefined),
    read: (raw) => (raw instanceof ArrayBuffer ? Buffer.from(raw) : raw),
    fits: (stored, column) => !most || Buffer.byteLength(stored as Uint8Array) <= most(column),
    toField: (value, { type, name }) =>
      type === File && value instanceof Uint8Array ? new File([value as Uint8Array<ArrayBuffer>], name) : value,
    fromField: async (value) => (value instanceof Blob ? Buffer.from(await value.arrayBuffer()) : value),
  };
}

/** Whether each number in a JSON text comes back the same from `JSON.parse`. */
export const hasExactNumbers = (json: string): boolean =>
  [...json.matchAll(/"(?:[^"\\]+|\\.)*"|(-?\d[\d.e+-]*)/gi)].every(
    ([, number]) => number === undefined || exactNumber(decimalOf(number) ?? '?') !== undefined,
  );

export const json: ColumnType = {
  family: 'json',
  editor: 'that of the type which the field declares, such as a model, a list or `mapOf`',
  limits: 'a stored number that JavaScript would round prevents changes to the column',
  describe: () => undefined,
  isReadAsText: () => true,
  read: (raw) => JSON.parse(String(raw)),
  write: (value) =>
    JSON.stringify(value, (_, each) =>
      each instanceof Map ? Object.fromEntries(each) : typeof each === 'bigint' ? String(each) : each,
    ),
};
