import { DisplayFormat } from '../../../metadata/decorators/look.js';
import { Decimal } from '../../../metadata/decorators/numbers.js';
import { Integer, Range } from '../../../metadata/decorators/rules.js';
import type { CompiledField } from '../../../metadata/fields/compiled-field.js';
import { decimalOf, exactNumber } from '../../../text/number-text.js';
import type { Column } from '../metadata.js';
import type { ColumnType } from './column-type.js';

type Digits = { precision: number | undefined; scale: number | undefined };

function boundsOf(bits: number, isUnsigned: boolean): { min: bigint; max: bigint } {
  const size = 2n ** BigInt(bits);
  return isUnsigned ? { min: 0n, max: size - 1n } : { min: -size / 2n, max: size / 2n - 1n };
}

function isWhole(value: unknown, { min, max }: { min: bigint; max: bigint }): boolean {
  const text = typeof value === 'boolean' ? String(Number(value)) : String(value);
  return /^-?\d{1,20}$/.test(text) && BigInt(text) >= min && BigInt(text) <= max;
}

function hasDigits(value: unknown, { precision, scale }: Digits, isUnsigned: boolean): boolean {
  const [, sign, whole, fraction = ''] = /^(-?)0*(\d*)\.?(\d*)$/.exec(decimalOf(value) ?? '?') ?? [];
  if (whole === undefined || (sign && isUnsigned)) return false;
  return precision === undefined || (fraction.length <= (scale ?? 0) && whole.length <= precision - (scale ?? 0));
}

/** Drivers give large and exact numbers as text, and booleans as numbers. */
function toField(value: unknown, { type }: CompiledField): unknown {
  if (type === Boolean) return typeof value === 'number' ? value !== 0 : value;
  if (type === BigInt) return /^-?\d+$/.test(String(value)) ? BigInt(value as string) : value;
  return type === Number && typeof value === 'string' ? (exactNumber(decimalOf(value) ?? '?') ?? value) : value;
}

const NUMERIC = { family: 'exact', read: (raw: unknown): unknown => raw, toField } as const;

/** Where the database has no unsigned types, TypeORM ignores that option. */
export function integer(bits: number, hasUnsigned = false): ColumnType {
  const bounds = ({ unsigned }: Column) => boundsOf(bits, hasUnsigned && unsigned);
  return {
    ...NUMERIC,
    editor: 'whole number',
    limits: `${bits} bits${hasUnsigned ? ', signed or unsigned' : ''}`,
    describe(column, own) {
      if (own === Boolean) return { type: Boolean };
      const { min, max } = bounds(column);
      const range = bits < 64 ? [Range({ min: Number(min), max: Number(max) })] : [];
      return { type: Number, rules: [Integer(), ...range] };
    },
    fits: (value, column) => isWhole(value, bounds(column)),
  };
}

export function bigInteger(hasUnsigned = false): ColumnType {
  return {
    ...integer(64, hasUnsigned),
    editor: 'whole number, held as text unless the field is a `Number` or a `BigInt`',
    describe(column, own) {
      const range = Range(boundsOf(64, hasUnsigned && column.unsigned));
      if (own === Number || own === BigInt) return { type: own, rules: [Integer(), range] };
      return { type: String, rules: [Decimal({ scale: 0 }), range] };
    },
  };
}

/** `usual` is what the database takes a column to have that declares no digits. */
export function decimal(usual?: number): ColumnType {
  const digitsOf = ({ precision, scale }: Column): Digits => ({ precision: precision ?? usual, scale });
  return {
    ...NUMERIC,
    editor: 'exact decimal, held as text unless the field is a `Number`',
    limits: `its precision and scale${usual ? `, which are ${usual} and 0 by default` : ''}`,
    describe: (column, own) => ({
      type: own === Number ? Number : String,
      rules: [
        Decimal({ ...digitsOf(column), as: own === Number ? Number : undefined }),
        ...(usual && column.unsigned ? [Range({ min: 0 })] : []),
      ],
    }),
    fits: (value, column) => hasDigits(value, digitsOf(column), Boolean(usual) && column.unsigned),
  };
}

/** SQLite keeps a decimal as a 64-bit integer where it can, and else as a double. */
export const doubleDecimal: ColumnType = {
  ...decimal(),
  limits: 'its precision and scale, and 15 significant digits',
  digits: 15,
  fits: (value) => isWhole(value, boundsOf(64, false)) || exactNumber(decimalOf(value) ?? '?') !== undefined,
};

export const double: ColumnType = {
  family: 'ordered',
  editor: 'number',
  limits: '15 significant digits',
  describe: () => ({ type: Number }),
  fits: (value) => Number.isFinite(Number(value)),
};

/** `digits` is how many the database may write such a number with. Six always come back. */
export function single(digits: number): ColumnType {
  const readBack = (value: number): number | undefined =>
    Array.from({ length: digits }, (_, at) => Number(Math.fround(value).toPrecision(at + 1))).find(
      (shortest) => Math.fround(shortest) === Math.fround(value),
    );
  return {
    ...double,
    limits: '6 significant digits',
    digits: 6,
    fits: (value) => readBack(Number(value)) === Number(value),
  };
}

/** MySQL rounds a `float(7, 2)` or a `double(7, 2)` to its scale. */
export function withScale(type: ColumnType): ColumnType {
  const scaled = decimal(10);
  return {
    ...type,
    limits: `${type.limits}, and its scale`,
    describe: (column, own) =>
      column.scale === undefined ? type.describe(column, own) : scaled.describe(column, Number),
    fits: (value, column) =>
      Boolean(type.fits?.(value, column) && (column.scale === undefined || scaled.fits?.(value, column))),
  };
}

export const year: ColumnType = {
  ...NUMERIC,
  editor: 'whole number, with no thousands separator',
  limits: '1901 to 2155',
  describe: (_, own) =>
    own === String
      ? { type: String }
      : {
          type: Number,
          look: [DisplayFormat({ useGrouping: false })],
          rules: [Integer(), Range({ min: 1901, max: 2155 })],
        },
  fits: (value) => isWhole(value, { min: 1901n, max: 2155n }),
};
