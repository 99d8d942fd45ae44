import type { Suggestions } from '../../metadata/fields/field-options.js';
import type { ChoiceList } from '../../metadata/instances/choices.js';
import type { BoundField, Caller } from '../fields/bound-field.js';
import { type Attributes, mergeAttributes } from '../markup/attributes.js';
import type { Mode } from './candidates.js';
import type { Template } from './store.js';

export type ViewData = Record<string, unknown>;

/** How a field's label stands to its editor: above it, after its checkbox, as a legend, or not at all. */
export type Layout = 'control' | 'checkbox' | 'group' | 'hidden';

/** What a helper was asked for, beyond what the model says. */
export interface DrawOptions {
  readonly template?: string;
  readonly attributes?: Attributes;
  readonly data?: ViewData;
  readonly choices?: ChoiceList;
  readonly suggestions?: Suggestions;
  readonly layout?: Layout;
  /** Locked in look only. */
  readonly isLocked?: boolean;
}

/** The template that is running for a field, and the one of the same field that called it. */
export interface Turn {
  readonly template: Template;
  readonly outer: Turn | undefined;
}

const NO_OPTIONS: DrawOptions = {};

/** One field as one helper call or template draws it. A template that asks for its own field carries the call on. */
export class TemplateContext implements Caller {
  #after: Map<string, string> | undefined = undefined;

  constructor(
    readonly field: BoundField,
    readonly data: ViewData,
    readonly isLocked: boolean,
    readonly mode: Mode = 'Editor',
    readonly options = NO_OPTIONS,
    /** The id of the control, where it is not the field's own. */
    readonly controlId?: string,
    /** Whether `fieldFor` draws the label, description and message around it. */
    readonly isFramed = false,
    readonly turn?: Turn,
  ) {}

  get id(): string {
    return this.controlId ?? this.field.id;
  }

  /** The field whose template is running. A helper that is asked for it carries the call on. */
  get drawing(): BoundField | undefined {
    return this.turn === undefined ? undefined : this.field;
  }

  get hasNoOptions(): boolean {
    return this.options === NO_OPTIONS && this.controlId === undefined;
  }

  /** Whether the call has left the field's id and layout as they are in its editor. */
  get isUsual(): boolean {
    const { layout, template } = this.options;
    return this.controlId === undefined && this.mode === 'Editor' && layout === undefined && template === undefined;
  }

  /** What the ids of the description and the message start with. */
  get baseId(): string {
    return this.isFramed ? this.id : this.field.id;
  }

  /** For another field. */
  for(field: BoundField, mode: Mode = 'Editor'): TemplateContext {
    return new TemplateContext(field, this.data, this.isLocked || field.isLocked, mode);
  }

  /** The same call, for the field's stand-in. */
  on(field: BoundField): TemplateContext {
    const { data, isLocked, mode, options, controlId, isFramed, turn } = this;
    return field === this.field
      ? this
      : new TemplateContext(field, data, isLocked, mode, options, controlId, isFramed, turn);
  }

  with(given: DrawOptions | undefined): TemplateContext {
    if (!given) return this;
    const { field, mode, isFramed, turn, options: known } = this;
    // What the view asked for wins over what a template on the way adds.
    const attributes =
      given.attributes && known.attributes
        ? mergeAttributes(given.attributes, known.attributes)
        : (given.attributes ?? known.attributes);
    const { choices = known.choices, suggestions = known.suggestions, layout = known.layout } = given;
    const options = { template: given.template ?? known.template, attributes, choices, suggestions, layout };
    const data = given.data ? { ...this.data, ...given.data } : this.data;
    const controlId = attributes?.id ? String(attributes.id) : this.controlId;
    return new TemplateContext(
      field,
      data,
      this.isLocked || Boolean(given.isLocked),
      mode,
      options,
      controlId,
      isFramed,
      turn,
    );
  }

  /** The `template` option names a template of the mode that it was given for. */
  in(mode: Mode): TemplateContext {
    if (mode === this.mode) return this;
    const { field, data, isLocked, options, controlId, isFramed, turn } = this;
    return new TemplateContext(
      field,
      data,
      isLocked,
      mode,
      { ...options, template: undefined },
      controlId,
      isFramed,
      turn,
    );
  }

  running(template: Template): TemplateContext {
    const { field, data, isLocked, mode, options, controlId } = this;
    const isFramed = this.isFramed || template === field.page.templates.frame;
    return new TemplateContext(field, data, isLocked, mode, options, controlId, isFramed, {
      template,
      outer: this.turn,
    });
  }

  hasRun(template: Template): boolean {
    let { turn } = this;
    while (turn && turn.template !== template) turn = turn.outer;
    return turn !== undefined;
  }

  /** Has markup follow that of the running template. A later one of the same name replaces it. */
  append(name: string, markup: string): void {
    this.#after = (this.#after ?? new Map()).set(name, markup);
  }

  finish(markup: string): string {
    return this.#after ? markup + [...this.#after.values()].join('') : markup;
  }
}
