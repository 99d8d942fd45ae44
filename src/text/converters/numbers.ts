import type { Culture } from '../culture.js';
import { FieldError } from '../field-error.js';
import { exactNumber, type NumberSymbols, readDecimal, readPlainDecimal, toDecimal } from '../number-text.js';
import type { Converter, DisplayFormatOptions } from './converter.js';

export interface NumberStyle {
  big: boolean;
  money: boolean;
  whole: boolean;
  format: DisplayFormatOptions;
}

const SMALL_INTEGER = /^\d{1,15}$/;

export function symbolsFor({ money, format }: NumberStyle, culture: Culture): NumberSymbols {
  return money ? culture.currencySymbols(format.currency ?? '') : culture.symbols;
}

export function notANumber({ whole }: NumberStyle, culture: Culture | undefined): FieldError {
  const examples = culture?.examples ?? { integer: '1234', number: '1234.5' };
  return whole
    ? new FieldError('integer', { example: examples.integer })
    : new FieldError('number', { example: examples.number });
}

function displayOptions({ money, format }: NumberStyle): Intl.NumberFormatOptions {
  if (format.currency) return { style: 'currency', ...format };
  if (money && format.maximumFractionDigits === undefined) return { minimumFractionDigits: 2, ...format };
  const hasOwnDigits = format.style === 'percent' || format.notation !== undefined;
  return hasOwnDigits ? format : { maximumFractionDigits: 20, ...format };
}

export function numberConverter(style: NumberStyle): Converter {
  const options = displayOptions(style);
  const grouped = Boolean(style.format.useGrouping ?? style.money);
  const padded = !style.whole && (style.money || style.format.minimumFractionDigits !== undefined);
  const padding = padded ? (new Intl.NumberFormat('en', options).resolvedOptions().minimumFractionDigits ?? 0) : 0;
  const isNumeric = (value: unknown): value is number | bigint =>
    typeof value === 'number' || typeof value === 'bigint';
  return {
    parse(text, { culture }) {
      if (!style.big && SMALL_INTEGER.test(text)) return Number(text);
      const decimal = culture ? readDecimal(text, symbolsFor(style, culture)) : readPlainDecimal(text);
      if (decimal === undefined || (style.big && decimal.includes('.'))) return notANumber(style, culture);
      return style.big ? BigInt(decimal) : (exactNumber(decimal) ?? new FieldError('numberPrecision'));
    },
    format(value, { culture }) {
      if (!isNumeric(value)) return String(value);
      return culture ? culture.writeDecimal(toDecimal(value), grouped, padding) : toDecimal(value);
    },
    display: (value, { culture }) => (isNumeric(value) ? culture.numberFormat(options).format(value) : String(value)),
  };
}
