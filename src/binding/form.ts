import type { Environment } from '../metadata/instances/environment.js';
import { type AnySelector, type Selector, segmentsOf } from '../metadata/paths.js';
import type { Only } from '../offer/only.js';
import type { ObjectState } from './field-state.js';
import type { FormView } from './form-view.js';
import { withoutPasswords } from './passwords.js';

/** A post, bound to a model and validated. Render it to show the page again. */
export interface Form<Model> {
  /** A real instance, never the one passed to `bind`. A field that did not parse keeps its earlier value. */
  readonly model: Model;
  /** Whether it may be saved. False with any error, and after a button such as "Add". */
  readonly isValid: boolean;
  /** Messages by path. Those about the whole model are under `''`. */
  readonly errors: Readonly<Record<string, readonly string[]>>;
  /** The paths whose values the post changed. */
  readonly changed: readonly string[];
  /** Adds a message to a field, or with `''` to the whole model. */
  addError(selector: Selector<Model>, message: string): void;
}

export interface FormState {
  readonly root: ObjectState;
  readonly environment: Environment;
  /** The options that it was bound with. */
  readonly given: { prefix?: string; only?: readonly AnySelector[]; locale?: string; timeZone?: string };
  readonly prefix: string;
  readonly only: Only;
  /** Whether a button such as "Add" sent it, so that it is only to be shown again. */
  readonly isUnfinished: boolean;
  /** A status to answer with in place of 422. */
  status?: number;
}

export class BoundForm<Model = object> implements Form<Model> {
  readonly model: Model;
  readonly errors: Record<string, string[]> = {};
  readonly changed: string[] = [];
  #hasErrors = false;
  readonly #state: FormState;

  constructor(state: FormState) {
    this.#state = state;
    this.model = state.root.value as Model;
  }

  /** Behind a getter, so that logging or serialising a form shows no stored values. */
  get state(): FormState {
    return this.#state;
  }

  /** What rendering is given. */
  get view(): FormView {
    const { root, prefix, only } = this.#state;
    return { model: this.model, root, prefix, only, errors: this.errors, isValid: this.isValid };
  }

  get isValid(): boolean {
    return !this.#hasErrors && !this.#state.isUnfinished;
  }

  get status(): number {
    return this.#hasErrors ? (this.#state.status ?? 422) : 200;
  }

  addError(selector: Selector<Model>, message: string): void {
    const { environment, root } = this.#state;
    this.report(environment.models.locate(root.compiled, segmentsOf(selector as AnySelector)).path, message);
  }

  /** What a log or a session store gets: no password, typed or stored. */
  toJSON(): unknown {
    const { root, environment } = this.#state;
    const model = withoutPasswords(root.compiled, this.model, environment.models);
    return { model, errors: this.errors, changed: this.changed };
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.toJSON();
  }

  report(path: string, message: string): void {
    this.#hasErrors = true;
    const known = Object.hasOwn(this.errors, path) ? this.errors[path] : undefined;
    if (known?.includes(message)) return;
    if (known) known.push(message);
    else if (path !== '__proto__') this.errors[path] = [message];
    else
      Object.defineProperty(this.errors, path, {
        value: [message],
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
}
