import type { LookupItem } from '../lookups/lookup.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { Only } from '../offer/only.js';
import type { FieldError } from '../text/field-error.js';

// What rendering may know of a bound form. It can change none of it.

interface CommonView {
  readonly compiled: CompiledField;
  /** The stored value. */
  readonly original: unknown;
  /** What the post made of it. */
  readonly value: unknown;
  readonly changed: boolean;
  /** Whether the person did anything to it, or to anything in it. */
  readonly isTouched: boolean;
}

/** A control that is typed into. */
export interface TypedView {
  /** The text to show again, where it did not bind. */
  readonly typed: string | undefined;
  /** For an autocomplete: what that text might mean. */
  readonly matches: readonly LookupItem[] | undefined;
}

export interface ScalarView extends CommonView, TypedView {
  readonly shape: 'scalar';
  /** For a password: one was typed, into this post or an earlier one, and the page cannot show it again. */
  readonly wasTyped: boolean;
  /** For a password: the one that was typed travels on, encrypted. */
  readonly isHeld: boolean;
}

export interface ObjectView extends CommonView {
  readonly shape: 'object';
  /** The instance as it was before the post, or a new one. Undefined where no object was bound. */
  readonly before: object | undefined;
  /** Each at its place in the model, and missing where it was not offered. */
  readonly fields: readonly (StateView | undefined)[];
  /** Whether one of its buttons sent the post. */
  readonly isCommanded: boolean;
  /** Whether a field is shown only because one that decides that did not bind. It is then not validated. */
  isProvisional(name: string): boolean;
  /** What was posted for a field that a function has hidden while a field beside it did not bind. */
  carriedFor(name: string, postedAs: string): [name: string, text: string][];
}

export interface RowView {
  /** The key in its name, which ties it to the stored row from one post to the next. */
  readonly wireKey: string;
  readonly state: StateView;
}

export interface ListView extends CommonView, TypedView {
  readonly shape: 'list';
  /** Undefined where the list was refused as a whole. */
  readonly rows: readonly RowView[] | undefined;
  /** Whether its values are edited in one control, which takes their errors too. */
  readonly isOneControl: boolean;
  readonly isCommanded: boolean;
}

export interface MapRowView extends RowView {
  readonly key: string;
  readonly keyError: FieldError | undefined;
}

export interface MapView extends CommonView {
  readonly shape: 'map';
  readonly rows: readonly MapRowView[] | undefined;
  /** Whether it was posted as `Key` and `Value` pairs. */
  readonly isPaired: boolean;
  readonly isCommanded: boolean;
}

export type StateView = ScalarView | ObjectView | ListView | MapView;

export interface FormView {
  readonly model: unknown;
  readonly root: ObjectView;
  readonly errors: Readonly<Record<string, readonly string[]>>;
  readonly isValid: boolean;
  /** The tokens of the files that are kept for the next post. */
  readonly keptFiles: ReadonlyMap<File, string>;
  readonly prefix: string;
  readonly only: Only;
}
