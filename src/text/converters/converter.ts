import type { Culture } from '../culture.js';
import type { FieldError } from '../field-error.js';

/** Where a text is read or written. Without a culture it is locale-free, as in JSON. */
export interface Region {
  readonly culture?: Culture;
  readonly timeZone: string;
}

/** `Intl` options for showing a number or a date, and the text that stands for no value. */
export type DisplayFormatOptions = Intl.NumberFormatOptions & Intl.DateTimeFormatOptions & { nullText?: string };

/** Turns one kind of value into text and back. Blank texts and absent values never reach it. */
export interface Converter {
  parse(text: string, region: Region): unknown | FieldError;
  /** The text of an editor. */
  format(value: unknown, region: Region): string;
  /** Whether two values that are not identical are equal all the same. */
  isSame?(a: unknown, b: unknown): boolean;
  /** The text of a details page. */
  display(value: unknown, region: Required<Region>): string;
}
