import type { AnyModel } from '../metadata/fields/context.js';
import type { SchemaMade } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import type { Path } from '../metadata/paths.js';
import { type AnySelector, type Selector, segmentsOf, WIRE } from '../metadata/paths.js';
import type { Only } from '../offer/only.js';
import type { ObjectState } from './field-state.js';
import type { FormView } from './form-view.js';
import type { Post } from './input/post.js';
import type { PostedValue } from './input/posted.js';
import { withoutPasswords } from './passwords.js';
import { applyChanges } from './saving/apply.js';
import { changesOf } from './saving/changes.js';

/** The paths that a post changed. Its `includes` takes any text. */
export interface ChangedPaths<Model> extends ReadonlyArray<Path<Model> & string> {
  includes(path: string): boolean;
  indexOf(path: string): number;
}

/** A schema has its own say on null, and what it leaves optional may be a column that takes none. */
type Cleared<Model, Value> = undefined extends Value ? (keyof SchemaMade extends keyof Model ? never : null) : never;

type Changes<Model> = {
  -readonly [Name in keyof Model & string as Model[Name] extends (...args: never[]) => unknown ? never : Name]?:
    | Model[Name]
    | Cleared<Model, Model[Name]>;
};

/** A post, bound to a model and validated. Render it to show the page again. */
export interface Form<Model> {
  /** A real instance, never the one passed to `bind`. A field that did not parse keeps its earlier value. */
  readonly model: Model;
  /** Whether it may be saved. False with any error, and after a button such as "Add". */
  readonly isValid: boolean;
  /** Messages by path. Those about the whole model are under `''`. */
  readonly errors: Readonly<Record<string, readonly string[]>>;
  /** The paths whose values the post changed. */
  readonly changed: ChangedPaths<Model>;
  /** The top-level fields that the post changed, with null for a cleared one. Bound to a class: all offered fields that have a value. */
  readonly changes: Changes<Model>;
  /** The value of the `html.submitButton` that was pressed. */
  readonly button: string | undefined;
  /** For a `Wizard`: the step that the form shows next. */
  readonly step: FormStep | undefined;
  /** The entries as sealed text, without passwords, for `forms.resume`. */
  toDraft(): Promise<string>;
  /** Writes the changes to an entity, updating its rows and nested objects in place. Throws unless the form is valid. */
  applyTo<Target extends object>(target: Target): Target;
  /** Adds a message to a field, or with `''` to the whole model. */
  addError(selector: Selector<Model> | undefined, message: string): void;
}

/** One page of a wizard. The last is the one that lists the answers. */
export interface FormStep {
  readonly name: string;
  /** From 0, among the steps that are not skipped. */
  readonly index: number;
  readonly count: number;
}

export interface FormExtras {
  stepOf(form: BoundForm): FormStep | undefined;
  draftOf(form: BoundForm): Promise<string>;
}

export interface FormState {
  readonly root: ObjectState;
  readonly environment: Environment;
  /** The options that it was bound with. */
  readonly given: { prefix?: string; only?: readonly AnySelector[]; locale?: string; timeZone?: string };
  readonly prefix: string;
  /** Whether it was bound to a class. */
  readonly isNew: boolean;
  readonly post: Post;
  /** The part of that under the prefix. */
  readonly posted: PostedValue | undefined;
  /** What the features around binding add to it. */
  extras?: FormExtras;
  readonly only: Only;
  /** Whether a button such as "Add" sent it, so that it is only to be shown again. */
  isUnfinished: boolean;
  /** A status to answer with in place of 422. */
  status?: number;
}

export class BoundForm implements Form<object> {
  readonly model: object;
  readonly errors: Record<string, string[]> = {};
  readonly changed: string[] = [];
  #hasErrors = false;
  readonly #state: FormState;

  constructor(state: FormState) {
    this.#state = state;
    this.model = state.root.value as object;
  }

  /** Behind a getter, so that logging or serialising a form shows no stored values. */
  get state(): FormState {
    return this.#state;
  }

  /** What rendering is given. */
  view(keptFiles: FormView['keptFiles']): FormView {
    const { root, prefix, only } = this.#state;
    return { model: this.model, root, prefix, only, keptFiles, errors: this.errors, isValid: this.isValid };
  }

  get isValid(): boolean {
    return !this.#hasErrors && !this.#state.isUnfinished;
  }

  get status(): number {
    return this.#hasErrors ? (this.#state.status ?? 422) : 200;
  }

  get button(): string | undefined {
    const value = this.#state.posted?.children?.get(WIRE.button)?.values[0];
    return typeof value === 'string' ? value : undefined;
  }

  get step(): FormStep | undefined {
    return (this.#state.extras as FormExtras).stepOf(this);
  }

  toDraft(): Promise<string> {
    return (this.#state.extras as FormExtras).draftOf(this);
  }

  /** Drops the errors at the paths that pass a test. */
  dropErrors(test: (path: string) => boolean): void {
    for (const path of Object.keys(this.errors).filter(test)) delete this.errors[path];
    this.#hasErrors = Object.keys(this.errors).length > 0;
  }

  get changes(): AnyModel {
    return changesOf(this.#state.root, this.#state.isNew);
  }

  applyTo<Target extends object>(target: Target): Target {
    if (!this.isValid) throw new Error('applyTo needs a valid form. Write if (!form.isValid) return form; before it.');
    applyChanges(this.#state.root, target as AnyModel, this.#state.isNew, this.#state.environment);
    return target;
  }

  addError(selector: Selector<object> = '', message = ''): void {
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
