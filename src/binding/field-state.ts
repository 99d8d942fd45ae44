import type { LookupItem } from '../lookups/lookup.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { isCommand } from '../metadata/paths.js';
import { sameValue } from '../rules/rule.js';
import type { FieldError } from '../text/field-error.js';
import type { ListView, MapRowView, MapView, ObjectView, RowView, ScalarView } from './form-view.js';
import type { PostedValue } from './input/posted.js';

/** One field or row of a post. It keeps apart what it bound to and what was there before. */
abstract class State {
  value: unknown;
  error: FieldError | undefined = undefined;
  changed = false;
  /** Whether its property has a setter whose getter does not give the value back, as one that hashes a password has. */
  isSwallowed = false;

  constructor(
    readonly compiled: CompiledField,
    readonly original: unknown,
    /** Whether the post had anything under its name. */
    readonly isPosted: boolean,
  ) {
    this.value = typeof original === 'object' && original instanceof Date ? new Date(original) : original;
  }

  accept(value: unknown): this {
    if (sameValue(value, this.original)) return this;
    this.value = value;
    this.changed = true;
    return this;
  }

  /** The value stays as it was, so the model always holds values of the right type. */
  refuse(error: FieldError): this {
    this.error = error;
    return this;
  }

  get isTouched(): boolean {
    return this.changed || this.error !== undefined;
  }
}

export class ScalarState extends State implements ScalarView {
  readonly shape = 'scalar';
  typed: string | undefined = undefined;
  matches: readonly LookupItem[] | undefined = undefined;
  wasTyped = false;
  isHeld = false;
  /** Whether it waits for a lookup or a binder. */
  isPending = false;

  override refuse(error: FieldError, typed?: string): this {
    this.typed = typed;
    return super.refuse(error);
  }

  override get isTouched(): boolean {
    return this.isPending || super.isTouched;
  }
}

export class ObjectState extends State implements ObjectView {
  readonly shape = 'object';
  before: object | undefined = undefined;
  readonly fields: (FieldState | undefined)[] = [];
  isCommanded = false;
  /** The fields whose `ShowIf` could not be decided: shown all the same, or hidden with what was posted for them. */
  #undecided: Map<string, 'shown' | PostedValue> | undefined = undefined;

  setUndecided(name: string, how: 'shown' | PostedValue | undefined): void {
    if (how) this.#undecided = (this.#undecided ?? new Map()).set(name, how);
    else this.#undecided?.delete(name);
  }

  isProvisional(name: string): boolean {
    return this.#undecided?.get(name) === 'shown';
  }

  carriedFor(name: string, postedAs: string): [string, string][] {
    const how = this.#undecided?.get(name);
    return typeof how === 'object'
      ? how
          .pairs(postedAs)
          .filter((pair): pair is [string, string] => typeof pair[1] === 'string' && !isCommand(pair[0]))
      : [];
  }

  override get isTouched(): boolean {
    return super.isTouched || this.fields.some((field) => field?.isTouched);
  }
}

export interface RowState extends RowView {
  readonly state: FieldState;
}

export class ListState extends State implements ListView {
  readonly shape = 'list';
  rows: RowState[] | undefined = undefined;
  isOneControl = false;
  isCommanded = false;
  /** The text box beside its chips, where that did not bind. */
  box: ScalarState | undefined = undefined;

  get typed(): string | undefined {
    return this.box?.typed;
  }

  get matches(): readonly LookupItem[] | undefined {
    return this.box?.matches;
  }

  override get isTouched(): boolean {
    return super.isTouched || Boolean(this.rows?.some(({ state }) => state.isTouched));
  }
}

export class MapState extends State implements MapView {
  readonly shape = 'map';
  rows: (MapRowView & RowState)[] | undefined = undefined;
  isPaired = false;
  isCommanded = false;

  override get isTouched(): boolean {
    return super.isTouched || Boolean(this.rows?.some(({ state, keyError }) => keyError ?? state.isTouched));
  }
}

export type FieldState = ScalarState | ObjectState | ListState | MapState;

/** Whether a field has no value yet from what was posted for it. */
export function isUnbound(state: FieldState): boolean {
  return state.error !== undefined || (state.shape === 'scalar' && state.isPending);
}
