import { FieldError } from '../field-error.js';
import { withJoinersOnly, withoutInvisibles } from '../text.js';
import type { Converter } from './converter.js';

const toText = (value: unknown): string => (typeof value === 'string' ? value : String(value));
const asString = { format: toText, display: toText };

export const stringConverter: Converter = { ...asString, parse: (text) => text };

/** For e-mail addresses and phone and card numbers, in which an invisible character can mean nothing. */
export const addressConverter: Converter = { ...asString, parse: (text) => withoutInvisibles(text).trim() };

export const urlConverter: Converter = { ...asString, parse: (text) => withJoinersOnly(text).trim() };

export const booleanConverter: Converter = {
  ...asString,
  parse(text) {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    return /^(false|off|no|0)$/i.test(text) ? false : new FieldError('boolean');
  },
};

/** A colour picker cannot be empty. It shows this for no colour, so that true black can still be chosen. */
export const NO_COLOR = '#000001';

function readColor(text: string): string | undefined {
  if (!/^#([\da-f]{3}){1,2}$/i.test(text)) return undefined;
  return (text.length === 4 ? text.replace(/\w/g, '$&$&') : text).toLowerCase();
}

export const colorConverter: Converter = {
  ...asString,
  parse: (text) => readColor(withoutInvisibles(text)) ?? new FieldError('color'),
  format: (value) => readColor(String(value)) ?? String(value),
};
