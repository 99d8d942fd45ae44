import type { Culture } from '../culture.js';
import { perCulture } from '../culture.js';
import { FieldError } from '../field-error.js';
import { exactNumber, type NumberSymbols, readDecimal, readPlainDecimal, shift, toDecimal } from '../number-text.js';
import type { Converter, DisplayFormatOptions } from './converter.js';

/** The options of `Decimal`. */
export interface DecimalOptions {
  /** The most digits in all, as in SQL's `DECIMAL(precision, scale)`. */
  precision?: number;
  /** The most digits after the decimal mark. */
  scale?: number;
  /** Makes the value that the field holds from its text, such as `(text) => new Big(text)`. */
  as?: (text: string) => unknown;
}

export interface NumberStyle {
  /** For a decimal that never passes through a double. */
  exact?: DecimalOptions;
  /** Whether people see and type a hundred times the value. */
  percent?: boolean;
  big: boolean;
  money: boolean;
  whole: boolean;
  format: DisplayFormatOptions;
}

const SMALL_INTEGER = /^\d{1,15}$/;

export function symbolsFor({ money, format, percent }: NumberStyle, culture: Culture): NumberSymbols {
  if (percent) return { ...culture.symbols, currency: ['%', culture.percentSign] };
  return money ? culture.currencySymbols(format.currency ?? '') : culture.symbols;
}

export function notANumber({ whole }: NumberStyle, culture: Culture | undefined): FieldError {
  const examples = culture?.examples ?? { integer: '1234', number: '1234.5' };
  return whole
    ? new FieldError('integer', { example: examples.integer })
    : new FieldError('number', { example: examples.number });
}

/** A text as the decimal that it stands for in the model. JSON has the model's own value. */
export function readNumber(text: string, style: NumberStyle, culture: Culture | undefined): string | undefined {
  if (!culture) return readPlainDecimal(text);
  const decimal = readDecimal(text, symbolsFor(style, culture));
  return decimal && style.percent ? shift(decimal, -2) : decimal;
}

export function displayOptions({ money, format, percent }: NumberStyle): Intl.NumberFormatOptions {
  if (percent) return { style: 'percent', maximumFractionDigits: 20, ...format };
  if (format.currency) return { style: 'currency', ...format };
  if (money && format.maximumFractionDigits === undefined) return { minimumFractionDigits: 2, ...format };
  const hasOwnDigits = format.style === 'percent' || format.notation !== undefined;
  return hasOwnDigits ? format : { maximumFractionDigits: 20, ...format };
}

export function numberConverter(style: NumberStyle): Converter {
  const options = displayOptions(style);
  const writerOf = perCulture((culture) => culture.numberFormat(options));
  const grouped = Boolean(style.format.useGrouping ?? style.money);
  const padded = !style.whole && (style.money || style.format.minimumFractionDigits !== undefined);
  const padding = padded ? (new Intl.NumberFormat('en', options).resolvedOptions().minimumFractionDigits ?? 0) : 0;
  const isNumeric = (value: unknown): value is number | bigint =>
    typeof value === 'number' || typeof value === 'bigint';
  return {
    parse(text, { culture }) {
      if (!style.big && !style.percent && SMALL_INTEGER.test(text)) return Number(text);
      const decimal = readNumber(text, style, culture);
      if (decimal === undefined || (style.big && decimal.includes('.'))) return notANumber(style, culture);
      return style.big ? BigInt(decimal) : (exactNumber(decimal) ?? new FieldError('numberPrecision'));
    },
    format(value, { culture }) {
      if (!isNumeric(value)) return String(value);
      return culture
        ? culture.writeDecimal(style.percent ? shift(toDecimal(value), 2) : toDecimal(value), grouped, padding)
        : toDecimal(value);
    },
    display: (value, { culture }) => (isNumeric(value) ? writerOf(culture).format(value) : String(value)),
  };
}
