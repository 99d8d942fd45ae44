import { BoundedCache } from './bounded-cache.js';
import { plainDigits } from './digits.js';
import type { NumberSymbols } from './number-text.js';
import { withoutInvisibles } from './text.js';

const RIGHT_TO_LEFT = new Set(['Adlm', 'Arab', 'Hebr', 'Nkoo', 'Rohg', 'Syrc', 'Thaa']);

/** All that depends on a locale alone. `Intl` objects are slow to make, so it keeps them. */
export class Culture {
  readonly direction: 'ltr' | 'rtl';
  readonly symbols: NumberSymbols;
  readonly examples: { readonly integer: string; readonly number: string };
  readonly percentSign: string;
  readonly plurals: Intl.PluralRules;
  readonly #numberFormats = new BoundedCache<Intl.NumberFormat>(50);
  readonly #dateFormats = new BoundedCache<Intl.DateTimeFormat>(20);
  readonly #currencies = new BoundedCache<NumberSymbols>(50);

  constructor(readonly locale: string) {
    this.direction = RIGHT_TO_LEFT.has(new Intl.Locale(locale).maximize().script ?? '') ? 'rtl' : 'ltr';
    this.plurals = new Intl.PluralRules([locale, 'en']);
    this.symbols = symbolsOf(this.numberFormat({}));
    this.percentSign = withoutInvisibles(partOf(this.numberFormat({ style: 'percent' }), 'percentSign'));
    this.examples = { integer: this.writeDecimal('1234', true), number: this.writeDecimal('1234.5', true) };
  }

  // Listing English second keeps an unsupported locale from falling back to the server's own.
  numberFormat(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    return this.#numberFormats.obtain(
      JSON.stringify(options),
      () => new Intl.NumberFormat([this.locale, 'en'], options),
    );
  }

  dateFormat(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    return this.#dateFormats.obtain(
      JSON.stringify(options),
      () => new Intl.DateTimeFormat([this.locale, 'en'], options),
    );
  }

  writeNumber(value: number): string {
    return value >= 0 && value < 1000 && Number.isInteger(value) && !this.symbols.digits
      ? String(value)
      : this.numberFormat({}).format(value);
  }

  currencySign(currency: string, currencyDisplay: 'code' | 'symbol' | 'narrowSymbol' = 'symbol'): string {
    return partOf(this.numberFormat({ style: 'currency', currency, currencyDisplay }), 'currency');
  }

  /** The symbols for an amount of `currency`, or of any currency when that is blank. */
  currencySymbols(currency: string): NumberSymbols {
    return this.#currencies.obtain(currency, () => {
      const signs = (currency ? (['code', 'symbol', 'narrowSymbol'] as const) : []).map((currencyDisplay) =>
        plainDigits(this.currencySign(currency, currencyDisplay)),
      );
      const { decimal, group } = currency
        ? separatorsOf(this.numberFormat({ style: 'currency', currency, minimumFractionDigits: 1 }))
        : this.symbols;
      const differs = decimal !== this.symbols.decimal || group !== this.symbols.group;
      return {
        ...this.symbols,
        currency: [...new Set(signs)].filter(Boolean),
        ...(differs && { money: { decimal, group } }),
      };
    });
  }

  /** Writes a decimal such as `-1234.5` the local way, and never rounds it. */
  writeDecimal(decimal: string, grouped = false, minimumFractionDigits = 0): string {
    const { symbols } = this;
    if (!grouped && minimumFractionDigits === 0 && !symbols.digits) {
      return symbols.decimal === '.' ? decimal : decimal.replace('.', symbols.decimal);
    }
    const [, sign, whole = '', rest = ''] = /^(-?)(\d+)\.?(\d*)$/.exec(decimal) ?? [];
    if (whole === '') return decimal;
    const digits = [...(symbols.digits ?? '0123456789')];
    const fraction = rest.padEnd(minimumFractionDigits, '0').replace(/\d/g, (digit) => digits[Number(digit)] as string);
    return (
      sign +
      this.numberFormat({ useGrouping: grouped }).format(BigInt(whole)) +
      (fraction && symbols.decimal + fraction)
    );
  }
}

function partOf(format: Intl.NumberFormat, type: Intl.NumberFormatPartTypes): string {
  return format.formatToParts(1234567.5).find((part) => part.type === type)?.value ?? '';
}

function separatorsOf(format: Intl.NumberFormat): Pick<NumberSymbols, 'decimal' | 'group'> {
  const symbol = (type: 'decimal' | 'group'): string => plainDigits(partOf(format, type)) || ' ';
  return { decimal: symbol('decimal'), group: symbol('group') };
}

function symbolsOf(format: Intl.NumberFormat): NumberSymbols {
  const digits = Array.from({ length: 10 }, (_, digit) => format.format(digit)).join('');
  const groups = format.formatToParts(1234567).filter((part) => part.type === 'integer');
  return {
    ...separatorsOf(format),
    ...(digits !== '0123456789' && { digits }),
    ...([...(groups[1]?.value ?? '')].length === 2 && { lakh: true }),
  };
}

const cultures = new BoundedCache<Culture | null>(64);

/** The culture of a BCP 47 tag, or undefined when it is not one. */
export function cultureOf(tag: string): Culture | undefined {
  return cultures.obtain(tag, makeCulture) ?? undefined;
}

function makeCulture(tag: string): Culture | null {
  try {
    return new Culture(new Intl.Locale(tag.replaceAll('_', '-')).toString());
  } catch {
    return null;
  }
}

/** Gives the function that gets what `make` has made for a culture, making it on first use. */
export function perCulture<Value>(make: (culture: Culture) => Value): (culture: Culture) => Value {
  const made = new WeakMap<Culture, Value>();
  return (culture) => made.get(culture) ?? (made.set(culture, make(culture)).get(culture) as Value);
}
