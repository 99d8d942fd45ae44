import type { Suggestions } from '../../metadata/fields/field-options.js';
import type { ChoiceList } from '../../metadata/instances/choices.js';
import { type Attributes, mergeAttributes } from '../markup/attributes.js';
import type { Layout, Mode } from '../templates/candidates.js';
import type { Template } from '../templates/store.js';
import type { BoundField } from './bound-field.js';

export type ViewData = Record<string, unknown>;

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

/** Runs a template with the variables that a context gives it. */
export type RunTemplate = (template: Template, context: TemplateContext) => string;

const NO_OPTIONS: DrawOptions = {};
const NO_TEMPLATES: readonly Template[] = [];

/** One field as one helper call or template draws it. A template that asks for its own field carries the call on. */
export class TemplateContext {
  isLocked = false;
  mode: Mode = 'Editor';
  options = NO_OPTIONS;
  /** The id of the control, where it is not the field's own. */
  controlId: string | undefined = undefined;
  /** Whether `fieldFor` draws the label, description and message around it. */
  isFramed = false;
  /** The templates that are running for this field, the innermost last. */
  running = NO_TEMPLATES;
  #after: Map<string, string> | undefined = undefined;

  constructor(
    readonly field: BoundField,
    readonly data: ViewData,
    readonly runTemplate: RunTemplate,
  ) {}

  get id(): string {
    return this.controlId ?? this.field.id;
  }

  /** The field whose template is running. A helper that is asked for it carries the call on. */
  get drawing(): BoundField | undefined {
    return this.running.length === 0 ? undefined : this.field;
  }

  /** What the ids of the description and the message start with. */
  get baseId(): string {
    return this.isFramed ? this.id : this.field.id;
  }

  /** For another field. */
  for(field: BoundField, mode: Mode = 'Editor'): TemplateContext {
    const context = new TemplateContext(field, this.data, this.runTemplate);
    context.isLocked = this.isLocked || field.isLocked;
    context.mode = mode;
    return context;
  }

  with(given: DrawOptions | undefined): TemplateContext {
    if (!given) return this;
    const known = this.options;
    // What the view asked for wins over what a template on the way adds.
    const attributes =
      given.attributes && known.attributes
        ? mergeAttributes(given.attributes, known.attributes)
        : (given.attributes ?? known.attributes);
    const { choices = known.choices, suggestions = known.suggestions, layout = known.layout } = given;
    const context = this.#copy(given.data ? { ...this.data, ...given.data } : this.data);
    context.options = { template: given.template ?? known.template, attributes, choices, suggestions, layout };
    context.isLocked ||= Boolean(given.isLocked);
    if (attributes?.id) context.controlId = String(attributes.id);
    return context;
  }

  /** The `template` option names a template of the mode that it was given for. */
  in(mode: Mode): TemplateContext {
    if (mode === this.mode) return this;
    const context = this.#copy(this.data);
    context.mode = mode;
    context.options = { ...this.options, template: undefined };
    return context;
  }

  /** Runs a template for the field, and adds what its helpers have asked to follow it. */
  run(template: Template): string {
    const context = this.#copy(this.data);
    context.isFramed ||= template === this.field.page.templates.frame;
    context.running = this.running.length === 0 ? [template] : [...this.running, template];
    const markup = this.runTemplate(template, context);
    return context.#after ? markup + [...context.#after.values()].join('') : markup;
  }

  /** Has markup follow that of the running template. A later one of the same name replaces it. */
  append(name: string, markup: string): void {
    this.#after = (this.#after ?? new Map()).set(name, markup);
  }

  #copy(data: ViewData): TemplateContext {
    const context = new TemplateContext(this.field, data, this.runTemplate);
    context.isLocked = this.isLocked;
    context.mode = this.mode;
    context.options = this.options;
    context.controlId = this.controlId;
    context.isFramed = this.isFramed;
    context.running = this.running;
    return context;
  }
}
