import { plainDigits } from './digits.js';

/** How a locale writes numbers. The server sends these to the browser, so both read alike. */
export interface NumberSymbols {
  decimal: string;
  group: string;
  /** Zero to nine, where they are not ASCII. */
  digits?: string;
  /** Groups of two above the thousands, as in 1,23,456. */
  lakh?: boolean;
  /** Currency signs that may stand before or after the number. Empty allows any sign. */
  currency?: string[];
  /** The separators of amounts with a sign, where they are not those of other numbers, as in Austria. */
  money?: { decimal: string; group: string };
}

// Room for every double written out in full, and short enough that BigInt's parser stays quick.
const MAX_LENGTH = 1000;

function withoutCurrency(text: string, signs: string[]): string {
  const sign = signs.length > 0 ? signs.find((each) => text.includes(each)) : /\p{Sc}/u.exec(text)?.[0];
  if (!sign) return text;
  const at = text.indexOf(sign);
  const before = text.slice(0, at).trim();
  const after = text.slice(at + sign.length).trim();
  if (after !== '' && !/^[+-]?$/.test(before)) return text;
  // Some locales write an amount's minus sign last, or with a space after it.
  return (before + after).replace(/^([^-]+)-$/, '-$1').replace(/^- /, '-');
}

function ungroup(whole: string, { group, lakh }: NumberSymbols): string | undefined {
  if (/^\d*$/.test(whole)) return whole;
  // No locale uses a space or an apostrophe as its decimal mark, so they can only be grouping.
  const mark = /\D/.exec(whole)?.[0] as string;
  if (mark !== group && !" '’".includes(mark)) return undefined;
  const groups = whole.split(mark);
  const shape = groups.map((digits) => (/^\d{1,3}$/.test(digits) ? digits.length : 0)).join('');
  const fits = /^[123]3+$/.test(shape) || (lakh && /^[12]2+3$/.test(shape));
  return fits && whole[0] !== '0' ? groups.join('') : undefined;
}

function readWith(text: string, symbols: NumberSymbols): string | undefined {
  const [, written = '', exponent = ''] = /^[+-]?(.*?)(e[+-]?\d{1,3})?$/is.exec(text) as RegExpExecArray;
  const number = symbols.decimal === '٫' ? written.replace('.', '٫') : written;
  const [whole = '', fraction = '', extra] = number.split(symbols.decimal);
  const digits = ungroup(whole, symbols);
  if (digits === undefined || extra !== undefined || !/^\d+$/.test(digits + fraction)) return undefined;
  return readPlainDecimal(`${text[0] === '-' ? '-' : ''}${digits}.${fraction}${exponent}`);
}

/** Reads a number as people write it in a locale, to a decimal such as `-1234.5`. Grouping must be right. */
export function readDecimal(typed: string, symbols: NumberSymbols): string | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const text = plainDigits(typed, symbols.digits).replace(/[−–]/g, '-');
  const bare = symbols.currency ? withoutCurrency(text, symbols.currency) : text;
  if (!symbols.money) return readWith(bare, symbols);
  // A display writes an amount with its sign, and an editor without.
  const money = { ...symbols, ...symbols.money };
  return bare === text
    ? (readWith(bare, symbols) ?? readWith(bare, money))
    : (readWith(bare, money) ?? readWith(bare, symbols));
}

function joinDecimal(negative: boolean, whole: string, fraction: string): string {
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const size = (whole.replace(/^0+/, '') || '0') + (end > 0 ? `.${fraction.slice(0, end)}` : '');
  return negative && size !== '0' ? `-${size}` : size;
}

/** Reads a locale-free number, exponent and all, to a decimal. */
export function readPlainDecimal(text: string): string | undefined {
  const match = text.length <= MAX_LENGTH && /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, '0');
  const at = Math.max(point, 0);
  return joinDecimal(sign === '-', digits.slice(0, at), digits.slice(at));
}

/** Writes a number with all its digits and no exponent. */
export function toDecimal(value: number | bigint): string {
  const text = String(value);
  return !Number.isSafeInteger(value) && text.includes('e') ? (readPlainDecimal(text) as string) : text;
}

/** The number that is written as `decimal`, or undefined where a double would change its digits. */
export function exactNumber(decimal: string): number | undefined {
  const value = Number(decimal);
  return toDecimal(value) === decimal ? value : undefined;
}

/** A decimal times a power of ten. */
export const shift = (decimal: string, places: number): string => readPlainDecimal(`${decimal}e${places}`) ?? decimal;

/** The decimal that a number, a text or a decimal library's object stands for. */
export const decimalOf = (value: unknown): string | undefined => readPlainDecimal(String(value).trim());

export function compareDecimals(a: string, b: string): number {
  const places = Math.max(a.split('.')[1]?.length ?? 0, b.split('.')[1]?.length ?? 0);
  const [x, y] = [a, b].map((each) => BigInt(shift(each, places))) as [bigint, bigint];
  return Number(x > y) - Number(x < y);
}
