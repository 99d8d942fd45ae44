import type { LookupItem } from '../lookups/lookup.js';
import type { FieldPlan } from '../metadata/field.js';
import type { Refusal } from '../rules/refusal.js';
import { sameValue } from '../rules/rule.js';
import type { Posted } from './input/posted.js';

/** One field or row of a post. It keeps apart what was typed, what it bound to and what was there before. */
export class Entry {
  value: unknown;
  /** The text to show again, where it did not bind. */
  typed: string | undefined = undefined;
  refusal: Refusal | undefined = undefined;
  changed = false;
  /** Whether the post had anything under its name. */
  isPosted = false;
  /** Whether it waits for a lookup or a binder. */
  isPending = false;
  /** An object's fields, each at its place in the model and missing where not offered; or the rows. */
  children: (Entry | undefined)[] | undefined = undefined;
  /** For an object: the instance as it was before the post, or a new one. */
  before: object | undefined = undefined;
  /** For a list: its values are edited in one control, which takes their errors too. */
  isOneControl = false;
  /** For a list or a `OneOf`: one of its buttons sent the post. */
  isCommanded = false;
  /** For a row: the key in its name, which ties it to the stored row from one post to the next. */
  wireKey = '';
  /** For a dictionary: it was posted as `Key` and `Value` pairs. */
  isPaired = false;
  /** For a dictionary's row. */
  mapKey = '';
  keyRefusal: Refusal | undefined = undefined;
  /** For a password: one was typed, into this post or an earlier one, and the page cannot show it again. */
  wasTyped = false;
  /** It is shown only because the field that decides that did not bind. It is not validated. */
  isProvisional = false;
  /** For an object: what was posted for fields that a function has hidden, while a field beside them did not bind. */
  carried: Map<string, Posted> | undefined = undefined;
  /** For an autocomplete: what the typed text might mean. */
  matches: readonly LookupItem[] | undefined = undefined;

  constructor(
    readonly plan: FieldPlan,
    readonly original: unknown,
  ) {
    this.value = original instanceof Date ? new Date(original) : original;
  }

  accept(value: unknown): this {
    if (sameValue(value, this.original)) return this;
    this.value = value;
    this.changed = true;
    return this;
  }

  /** The value stays as it was, so the model always holds values of the right type. */
  refuse(refusal: Refusal, typed?: string): this {
    this.refusal = refusal;
    this.typed = typed;
    return this;
  }

  /** Whether the person did anything to it, or to anything in it. */
  get isTouched(): boolean {
    return (
      this.changed ||
      this.isPending ||
      Boolean(this.refusal ?? this.keyRefusal ?? this.children?.some((child) => child?.isTouched))
    );
  }
}
