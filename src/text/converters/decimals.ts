import { plainDigits } from '../digits.js';
import { decimalOf, shift } from '../number-text.js';
import type { Converter } from './converter.js';
import type { NumberStyle } from './numbers.js';
import { displayOptions, notANumber, readNumber } from './numbers.js';

/** A decimal with at least this many digits after the mark. */
function padded(decimal: string, places: number): string {
  const [whole, fraction = ''] = decimal.split('.');
  return places > fraction.length ? `${whole}.${fraction.padEnd(places, '0')}` : decimal;
}

const placesIn = (text: string, mark: string): number =>
  /\de[+-]?\d/i.test(text) ? 0 : (/^\d+/.exec(text.split(mark)[1] ?? '')?.[0].length ?? 0);

/** A converter for a decimal that is held as text, or as what `as` makes of that. Its trailing zeros are kept. */
export function decimalConverter(style: NumberStyle): Converter {
  const { scale, as = (text: string): unknown => text } = style.exact ?? {};
  const grouped = Boolean(style.format.useGrouping ?? style.money);
  const hasOwnDigits = style.percent || style.format.maximumFractionDigits !== undefined;
  const placesOf = (value: unknown): number => Math.max(placesIn(String(value), '.'), scale ?? 0);
  // As a database gives it, and as it would be written again.
  const asStored = new RegExp(`^(?!-0*\\.?0*$)-?(0|[1-9]\\d{0,40})${scale ? `\\.\\d{${scale}}` : ''}$`);
  return {
    parse(text, { culture }) {
      const decimal = readNumber(text, style, culture);
      if (decimal === undefined) return notANumber(style, culture);
      const typed = placesIn(plainDigits(text, culture?.symbols.digits), culture?.symbols.decimal ?? '.');
      return as(padded(decimal, scale ?? (style.percent ? 0 : typed)));
    },
    format(value, { culture }) {
      if (!culture && typeof value === 'string' && asStored.test(value)) return value;
      const decimal = decimalOf(value);
      if (decimal === undefined) return String(value);
      if (culture && style.percent) return culture.writeDecimal(shift(decimal, 2), grouped);
      const text = padded(decimal, placesOf(value));
      return culture ? culture.writeDecimal(text, grouped) : text;
    },
    display(value, { culture }) {
      const decimal = decimalOf(value);
      if (decimal === undefined) return String(value);
      const places = Math.min(Math.max(placesOf(value), placesIn(decimal, '.')), 20);
      const isUsualMoney = style.money && places <= 2;
      const digits = hasOwnDigits || isUsualMoney ? {} : { minimumFractionDigits: places, maximumFractionDigits: 20 };
      // Given a text, `Intl` keeps all its digits.
      return culture.numberFormat({ ...digits, ...displayOptions(style) }).format(decimal as `${number}`);
    },
    isSame: (a, b) => decimalOf(a) !== undefined && decimalOf(a) === decimalOf(b),
  };
}
