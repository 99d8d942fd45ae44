import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { entriesOf } from '../metadata/fields/field-type.js';
import { asArray, filesIn, isMultiple, valueIn } from '../metadata/fields/lists.js';
import { subtypeNameOf } from '../metadata/fields/subtypes.js';
import type { Environment } from '../metadata/instances/environment.js';
import { editText } from '../metadata/instances/value-text.js';
import { asCarried } from '../text/text.js';
import { isEditable, isShown, variantFor } from './fields.js';
import type { Only } from './only.js';
import type { OfferedList } from './row-identity.js';
import { joinKey, keyFieldsOf, keyPartsOf } from './rows.js';

// Under `MergeEdits`, a page notes a digest of each value that it lets the person edit: `*name.digest`, one after
// another. Only what has been drawn is noted, so the digests need no key, and can be quick.

const DIGEST_LENGTH = 8;
const DIGITS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'].map((digit) =>
  digit.charCodeAt(0),
);
const digit = (sum: number, from: number): number => DIGITS[(sum >>> from) & 63] as number;

/** Of a text as it comes back from a page. */
export function digestOf(text: string, isCarried = false): string {
  let a = 0x1e3779b9;
  let b = 0x45ebca6b;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    // A page alters no character between the carriage return and the line separator.
    if ((code <= 0xd || code >= 0x2028) && !isCarried) return digestOf(asCarried(text), true);
    a = Math.imul(a ^ code, 0x9e3779b1);
    b = Math.imul(b ^ (a >>> 13), 0x5f356495);
    a ^= b >>> 15;
  }
  a = Math.imul(a ^ (b >>> 11), 0x85ebca6b);
  return String.fromCharCode(
    digit(a, 26),
    digit(a, 20),
    digit(a, 14),
    digit(a, 8),
    digit(b, 26),
    digit(b, 20),
    digit(b, 14),
    digit(b, 8),
  );
}

/** All that a person can edit at and below a field, as its editors show it. Space around a text does not count. */
function editableText(
  compiled: CompiledField,
  value: unknown,
  only: Only,
  environment: Environment,
  above: unknown[],
): string {
  const { item } = compiled;
  if (compiled.isWriteOnly)
    return filesIn(value)
      .map(({ name, size }) => `${name}:${size}`)
      .join();
  if (compiled.shape === 'scalar') return asCarried(editText(compiled, value, environment)).trim();
  if (item) {
    const inner = (each: unknown): string => editableText(item, each, only, environment, above);
    if (compiled.shape === 'map')
      return JSON.stringify(
        entriesOf(value)
          .map(([key, each]) => [asCarried(key).trim(), inner(each)])
          .sort(),
      );
    const texts = ((asArray(value) ?? []) as unknown[]).map(inner).filter((text) => text !== '');
    return JSON.stringify(isMultiple(compiled) ? [...new Set(texts)].sort() : texts);
  }
  if (!value || above.includes(value)) return '';
  const texts = environment.models.modelOf(compiled, value).fields.flatMap((declared) => {
    const field = variantFor(declared, value, value, environment);
    const isOffered = isEditable(field, only) && isShown(field, value, environment.context);
    return isOffered
      ? editableText(field, valueIn(value, field), only?.get(field.name), environment, [...above, value])
      : [];
  });
  return JSON.stringify([subtypeNameOf(compiled, value), texts]);
}

/** The digest that stands for a value in a note. That of a `OneOf` goes on with one of its type. */
export function digestOfValue(compiled: CompiledField, value: unknown, only: Only, environment: Environment): string {
  if (compiled.shape === 'scalar' && !compiled.isWriteOnly) return digestOf(editText(compiled, value, environment));
  const whole = digestOf(editableText(compiled, value, only, environment, []));
  return compiled.shape === 'object' && compiled.subtypes ? whole + digestOf(subtypeNameOf(compiled, value)) : whole;
}

export const typeDigestIn = (digest: string): string => digest.slice(DIGEST_LENGTH);

/** What follows the digest of a list of choices in its note: a digest of each member. */
export function membersNote(compiled: CompiledField, value: unknown, environment: Environment): string {
  if (!isMultiple(compiled)) return '';
  const members = (asArray(value) ?? []) as unknown[];
  return `~${members.map((member) => digestOf(editText(compiled.item as CompiledField, member, environment))).join('')}`;
}

/** The digests of the members that a page showed, or undefined where it noted the list as one value. */
export function notedMembers(digest: string | undefined): Set<string> | undefined {
  if (digest?.[DIGEST_LENGTH] !== '~') return undefined;
  return new Set(digest.slice(DIGEST_LENGTH + 1).match(new RegExp(`.{${DIGEST_LENGTH}}`, 'g')));
}

export const entryStart = (name: string): string => `*${name}.`;

/** `isShown` is false for a field that is sent ahead for the script to reveal. */
export const noteEntry = (start: string, digest: string, isShown = true): string =>
  isShown ? start + digest : `${start}${digest}.`;

export interface Noted {
  readonly digest: string;
  readonly wasShown: boolean;
}

export function findNoted(notes: readonly unknown[] | undefined, name: string): Noted | undefined {
  for (const note of notes ?? []) {
    const at = typeof note === 'string' ? note.indexOf(entryStart(name)) : -1;
    if (typeof note !== 'string' || at < 0) continue;
    const end = note.indexOf('*', at + name.length + 2);
    const entry = note.slice(at + name.length + 2, end < 0 ? undefined : end);
    return entry.endsWith('.') ? { digest: entry.slice(0, -1), wasShown: false } : { digest: entry, wasShown: true };
  }
  return undefined;
}

/** A list's note, by the digests of its rows' keys, in the page's order. */
export function notedRows(note: unknown, most: number): Map<string, string> | undefined {
  if (typeof note !== 'string') return undefined;
  return new Map(
    note
      .split('*', most + 1)
      .slice(1)
      .map((entry) => entry.split('.', 2) as [string, string]),
  );
}

/** The digests of a list's keys, or undefined where it counts as one value, as a list does unless each row posts a key. */
export function keyDigestsOf({ compiled, environment }: OfferedList, rows: readonly unknown[]): string[] | undefined {
  const keys = keyFieldsOf(compiled, environment.models);
  if (keys.length === 0 || !keys.every(({ inEditor }) => inEditor)) return undefined;
  const texts = rows.map((row) => joinKey(keys, keyPartsOf(keys, row, environment), environment));
  return texts.includes('') || new Set(texts).size < texts.length ? undefined : texts.map((text) => digestOf(text));
}
