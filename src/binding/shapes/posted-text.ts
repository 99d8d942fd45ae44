import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { editText, tokenOf } from '../../metadata/instances/value-text.js';
import { FieldError } from '../../text/field-error.js';
import { isEcho, UNSTORABLE } from '../../text/text.js';
import type { Binding } from '../binding.js';
import { Undecodable } from '../input/encoding.js';
import type { PostedValue } from '../input/posted.js';

/** A posted value that cannot be read, with the text to show again. */
export class Unreadable {
  constructor(
    readonly error: FieldError,
    readonly typed?: string,
    readonly lossy?: string,
  ) {}
}

function toText(value: unknown): string | Unreadable {
  if (typeof value === 'string')
    return value.includes('\0') || !value.isWellFormed()
      ? new Unreadable(new FieldError('character'), value.split(UNSTORABLE).join(''), value)
      : value;
  if (value === null || value === undefined) return '';
  if (value instanceof Undecodable) return new Unreadable(new FieldError('encoding'), value.guess, value.lossy);
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (typeof value === 'object' || typeof value === 'function') return new Unreadable(new FieldError('invalid'));
  // JSON.parse has already rounded a number this large.
  const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isRounded ? new Unreadable(new FieldError('numberPrecision'), String(value), String(value)) : String(value);
}

function oneOfMany(values: readonly unknown[], compiled: CompiledField | undefined): string | Unreadable | undefined {
  const texts = [...new Set(values.map(toText))];
  const unreadable = texts.find((text) => text instanceof Unreadable);
  if (unreadable || texts.length === 1) return unreadable ?? texts[0];
  // A ticked checkbox posts `true` beside its hidden `false`.
  const flags =
    compiled?.type === Boolean
      ? texts.map((text) => compiled.converter.parse(text as string, { timeZone: 'UTC' }))
      : [];
  if (flags.includes(true) && flags.every((flag) => typeof flag === 'boolean')) return 'true';
  return new Unreadable(new FieldError('oneValue'), texts.join(', '));
}

/** The one text posted under a name, or undefined when there is none. */
export function textOf(posted: PostedValue | undefined, compiled?: CompiledField): string | Unreadable | undefined {
  if (posted === undefined) return undefined;
  if (posted.json !== undefined) return new Unreadable(new FieldError('oneValue'));
  if (posted.values.length === 0) return undefined;
  return posted.values.length === 1 ? toText(posted.values[0]) : oneOfMany(posted.values, compiled);
}

/** The text that a client sends for a stored value that it leaves alone. */
export function echoOf(compiled: CompiledField, value: unknown, { post, environment }: Binding): string {
  return post.isJson && !compiled.isPassword
    ? tokenOf(compiled, value, environment)
    : editText(compiled, value, environment);
}

export function isUntouched(text: string, compiled: CompiledField, original: unknown, binding: Binding): boolean {
  if (isEcho(text, echoOf(compiled, original, binding))) return true;
  if (!compiled.dateKind || !original) return false;
  // Hidden inputs and JSON clients send a moment back in full.
  return (
    text === tokenOf(compiled, original, binding.environment) ||
    text === (original instanceof Date ? original.toJSON() : original)
  );
}
