import { Length, Pattern } from '../../../metadata/decorators/rules.js';
import { Choices } from '../../../metadata/decorators/shape.js';
import type { Column } from '../metadata.js';
import type { ColumnType } from './column-type.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const isStorable = (value: unknown): boolean => !String(value).includes('\0');

/** `usual` is the length of a column that declares none. */
export function text(usual?: number): ColumnType {
  const lengthOf = ({ length }: Column): number | undefined => Number(length) || usual;
  return {
    family: 'text',
    read: (raw) => raw,
    editor: 'text',
    limits: `its length${usual ? `, which is ${usual} by default` : ''}`,
    describe: (column) => ({ type: String, rules: lengthOf(column) ? [Length({ max: lengthOf(column) })] : [] }),
    fits: (value, column) => isStorable(value) && [...String(value)].length <= (lengthOf(column) ?? Infinity),
  };
}

/** SQLite keeps text of any length, so a declared one is only a rule. */
export const anyText: ColumnType = { ...text(), fits: isStorable };

export function textOfBytes(most: number): ColumnType {
  return {
    ...text(),
    limits: `${most.toLocaleString('en')} bytes`,
    fits: (value) => isStorable(value) && Buffer.byteLength(String(value)) <= most,
  };
}

export const uuid: ColumnType = {
  family: 'ordered',
  editor: 'text',
  limits: 'the form of a UUID',
  describe: () => ({ type: String, rules: [Pattern(UUID)] }),
  fits: (value) => UUID.test(String(value)),
};

/** A type that is edited in the database's own notation. */
export function notation(family: 'ordered' | 'none'): ColumnType {
  return {
    family,
    editor: "text, in the database's notation",
    limits: 'what the database accepts',
    describe: () => ({ type: String }),
    fits: isStorable,
  };
}

const memberOf = ({ enum: members }: Column, value: unknown): string | number | undefined =>
  members?.find((member) => String(member) === String(value));

export const enumeration: ColumnType = {
  family: 'ordered',
  editor: 'select',
  limits: 'its members',
  describe: ({ enum: members = [] }) => ({
    type: typeof members[0] === 'number' ? Number : String,
    look: [Choices(members)],
  }),
  read: (raw, column) => memberOf(column, raw) ?? raw,
  fits: (value, column) => memberOf(column, value) !== undefined,
};

/** Values that are stored with commas between them. */
export const commaList: ColumnType = {
  family: 'list',
  editor: 'list of texts, or checkboxes where it has an `enum`',
  limits: 'no comma in an item',
  describe(column, own) {
    const item = column.enum && enumeration.describe(column, own);
    return { ...item, type: [item?.type ?? String] };
  },
  read: (raw, column) => (raw === '' ? [] : String(raw).split(',')).map((item) => memberOf(column, item) ?? item),
  // Null does not fit, and so stands for a list that would be read back as another.
  write: (value) => (Array.isArray(value) && value.some((item) => String(item).includes(',')) ? null : undefined),
  fits: (stored) => stored !== null,
  toField: (value, { item }) =>
    item?.type === Number && Array.isArray(value)
      ? value.map((each) => (String(Number(each)) === each ? Number(each) : each))
      : value,
};
