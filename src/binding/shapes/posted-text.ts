import type { FieldPlan } from '../../metadata/field.js';
import { editText, tokenOf } from '../../metadata/value-text.js';
import { Refusal } from '../../rules/refusal.js';
import { isEcho, UNSTORABLE } from '../../rules/text.js';
import type { Binding } from '../binding.js';
import { Undecodable } from '../input/encoding.js';
import type { Posted } from '../input/posted.js';

/** A posted value that cannot be read, with the text to show again. */
export class Unreadable {
  constructor(
    readonly refusal: Refusal,
    readonly typed?: string,
    readonly lossy?: string,
  ) {}
}

function toText(value: unknown): string | Unreadable {
  if (typeof value === 'string')
    return UNSTORABLE.test(value)
      ? new Unreadable(new Refusal('character'), value.split(UNSTORABLE).join(''), value)
      : value;
  if (value === null || value === undefined) return '';
  if (value instanceof Undecodable) return new Unreadable(new Refusal('encoding'), value.guess, value.lossy);
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (typeof value === 'object' || typeof value === 'function') return new Unreadable(new Refusal('invalid'));
  // JSON.parse has already rounded a number this large.
  const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isRounded ? new Unreadable(new Refusal('numberPrecision'), String(value), String(value)) : String(value);
}

function oneOfMany(values: readonly unknown[], plan: FieldPlan | undefined): string | Unreadable | undefined {
  const texts = [...new Set(values.map(toText))];
  const unreadable = texts.find((text) => text instanceof Unreadable);
  if (unreadable || texts.length === 1) return unreadable ?? texts[0];
  // A ticked checkbox posts `true` beside its hidden `false`.
  const flags =
    plan?.type === Boolean ? texts.map((text) => plan.converter.parse(text as string, { timeZone: 'UTC' })) : [];
  if (flags.includes(true) && flags.every((flag) => typeof flag === 'boolean')) return 'true';
  return new Unreadable(new Refusal('oneValue'), texts.join(', '));
}

/** The one text posted under a name, or undefined when there is none. */
export function textOf(posted: Posted | undefined, plan?: FieldPlan): string | Unreadable | undefined {
  if (posted?.json) return new Unreadable(new Refusal('oneValue'));
  if (!posted || posted.values.length === 0) return undefined;
  return posted.values.length === 1 ? toText(posted.values[0]) : oneOfMany(posted.values, plan);
}

/** The text that a client sends for a stored value that it leaves alone. */
export function echoOf(plan: FieldPlan, value: unknown, { post, environment }: Binding): string {
  return post.isJson && !plan.isPassword ? tokenOf(plan, value, environment) : editText(plan, value, environment);
}

export function isUntouched(text: string, plan: FieldPlan, original: unknown, binding: Binding): boolean {
  if (isEcho(text, echoOf(plan, original, binding))) return true;
  if (!plan.dateKind || !original) return false;
  // Hidden inputs and JSON clients send a moment back in full.
  return (
    text === tokenOf(plan, original, binding.environment) ||
    text === (original instanceof Date ? original.toJSON() : original)
  );
}
