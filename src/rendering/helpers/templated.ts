import { isMultiple } from '../../metadata/fields/lists.js';
import { ModelError } from '../../metadata/model-error.js';
import type { AnySelector } from '../../metadata/paths.js';
import { segmentsOf } from '../../metadata/paths.js';
import type { CachedMarkup } from '../cache/cached-markup.js';
import { perField } from '../cache/per-field.js';
import { StandIn } from '../cache/stand-in.js';
import { tryTemplate } from '../cache/trial.js';
import { whenShown } from '../client/conditions.js';
import { type StateKey, stateKey } from '../controls/control.js';
import { editNotes } from '../controls/edit-notes.js';
import type { PartOptions } from '../controls/labels.js';
import { carriedInputs, missingIdentities } from '../controls/notes.js';
import type { BoundField } from '../fields/bound-field.js';
import { objectIn } from '../fields/bound-object.js';
import { fieldAt } from '../fields/tree.js';
import { fused } from '../markup/attributes.js';
import { NOTHING, SafeHtml } from '../markup/safe-html.js';
import { frameOf, nextTemplate } from '../templates/next-template.js';
import type { Template } from '../templates/store.js';
import type { DrawOptions, TemplateContext } from '../templates/template-context.js';
import { FieldView } from './field-view.js';
import type { TemplateField } from './template-field.js';
import type { HelperFactory } from './variables.js';
import { render } from './variables.js';

export type Target = AnySelector | TemplateField | undefined;

const cachedOf = perField((): CachedMarkup[] => []);
const MOST_STATES = 96;

/** Counts what a field's control will post. */
function measure(field: BoundField): void {
  const { compiled, value, row, scope } = field;
  if (scope.templateDepth > 0) return;
  if (row) scope.page.size.count(row.name, 1, 0, row.at);
  if (compiled.shape === 'scalar')
    scope.page.size.count(field.name.text, compiled.suggestions ? 3 : value === true ? 2 : 1, field.text.length);
  else if (Array.isArray(value) && isMultiple(compiled)) scope.page.size.count(field.name.text, value.length + 1, 0);
}

/** The half of the helper that picks and runs templates. Every field is drawn by `draw`. */
export abstract class TemplatedHelper {
  constructor(
    protected readonly context: TemplateContext,
    private readonly helperFor: HelperFactory,
  ) {}

  editorFor(target?: Target, options?: DrawOptions): SafeHtml {
    return this.draw(this.fieldOf(target), options);
  }

  displayFor(target?: Target, options?: DrawOptions): SafeHtml {
    const field = this.fieldOf(target);
    if (this.#isOwn(field)) return this.run(this.context.in('Display').with(options));
    return field.isShown ? this.run(this.context.for(field, 'Display').with(options)) : NOTHING;
  }

  editorForModel(options?: DrawOptions): SafeHtml {
    this.#assertHasFields();
    return this.editorFor(undefined, options);
  }

  displayForModel(options?: DrawOptions): SafeHtml {
    this.#assertHasFields();
    return this.displayFor(undefined, options);
  }

  fieldFor(target?: Target, options?: DrawOptions): SafeHtml {
    const field = this.fieldOf(target);
    return this.draw(field, options, frameOf(field), true);
  }

  rowFor(target?: Target, options?: DrawOptions & { part?: string }): SafeHtml {
    const field = this.fieldOf(target);
    const { page, state } = field;
    if (!field.row)
      throw new ModelError(
        `"${field.name.path}" is not a row. Write html.rowFor(m => m.list[0]), or pass one of field.rows.`,
      );
    const draw = (): SafeHtml =>
      new SafeHtml(
        fused(
          this.draw(field, options, page.templates.first(options?.part ? `Parts/${options.part}` : 'Parts/Row')).markup,
        ),
      );
    return state && state.original === undefined ? page.size.newRow(draw) : draw();
  }

  readOnlyIfFor(target: Target, flag: boolean, options?: DrawOptions): SafeHtml {
    return this.editorFor(target, { ...options, isLocked: Boolean(flag) });
  }

  protected fieldOf(target: Target): BoundField {
    if (target === undefined || target === '') return this.context.field;
    if (target instanceof FieldView) return FieldView.fieldOf(target);
    if (typeof target !== 'string' && typeof target !== 'function') {
      throw new TypeError(
        "A helper takes a selector, not a value. Write html.editorFor(m => m.name), or html.editorFor('name').",
      );
    }
    return fieldAt(this.context.field, segmentsOf(target));
  }

  protected contextFor(field: BoundField): TemplateContext {
    return this.#isOwn(field) ? this.context : this.context.for(field);
  }

  /** Draws a label, description or message under the field's `ShowIf`, unless a template of that field is drawing it. */
  protected part(
    write: (context: TemplateContext, options?: PartOptions) => SafeHtml,
    target: Target,
    options?: PartOptions,
  ): SafeHtml {
    if (target === undefined) return write(this.context, options);
    const context = this.contextFor(this.fieldOf(target));
    const { field } = context;
    return field.compiled.showIf.length === 0 || this.#isOwn(field)
      ? write(context, options)
      : new SafeHtml(whenShown(field, 'span', () => write(context, options).markup) ?? '');
  }

  /** Draws a field's control by a template: the one given, else the next in line. */
  protected draw(
    field: BoundField,
    options: DrawOptions | undefined,
    template?: Template,
    isFramed = false,
    element: 'div' | 'span' = 'div',
  ): SafeHtml {
    if (this.#isOwn(field)) return this.run(this.context.in('Editor').with(options), template, isFramed);
    const controlId = field.addControl();
    const drawn =
      field.compiled.showIf.length === 0
        ? this.#begin(field, controlId, options, template, isFramed)
        : whenShown(field, element, this.#begin.bind(this, field, controlId, options, template, isFramed));
    if (this.context.isLocked || field.isLocked || options?.isLocked) return new SafeHtml(drawn ?? '');
    if (drawn === undefined) return new SafeHtml(field.controls === 1 ? carriedInputs(field) : '');
    measure(field);
    // Within a template, the helper call for that template's own field is still to end, and will go on from there.
    const drawing = this.context.turn && this.context.field;
    return new SafeHtml(
      drawn + (field.name.isKept ? '' : missingIdentities(field, drawing)) + editNotes(field, drawing),
    );
  }

  protected run(outer: TemplateContext, template = nextTemplate(outer), isFramed = false): SafeHtml {
    const context = outer.running(template, isFramed);
    const { recorder } = context.field;
    return new SafeHtml(recorder ? tryTemplate(context, recorder, this.helperFor) : render(context, this.helperFor));
  }

  /** What the templates draw for a single value is kept, as far as it is the same for every instance in the same state. */
  #begin(
    field: BoundField,
    controlId: string | undefined,
    options: DrawOptions | undefined,
    template: Template | undefined,
    isFramed: boolean,
  ): string {
    const { context } = this;
    if (options || controlId || field.compiled.shape !== 'scalar')
      return this.run(context.for(field, 'Editor', controlId).with(options), template, isFramed).markup;
    const key = stateKey(field, context.isLocked || field.isLocked, 0);
    const known = cachedOf(field);
    let at = 0;
    while (at < known.length && !(known[at] as CachedMarkup).serves(field, key, template)) at++;
    return (known[at] ?? this.#prepare(field, key, template, isFramed)).fill(field, context.data);
  }

  #prepare(field: BoundField, key: StateKey, template: Template | undefined, isFramed: boolean): CachedMarkup {
    const standIn = new StandIn(field);
    const cached = standIn.prepare(this.run(this.context.for(standIn.field), template, isFramed).markup, key, template);
    const known = cachedOf(field);
    if (known.push(cached) > MOST_STATES) known.shift();
    return cached;
  }

  /** Whether a template of that very field is asking, so that it carries the call on. */
  #isOwn(field: BoundField): boolean {
    return field === this.context.field && this.context.turn !== undefined;
  }

  #assertHasFields(): void {
    const { field } = this.context;
    if (field.scope.parent || objectIn(field)?.model.fields.length !== 0) return;
    throw new ModelError(
      `The model is ${field.compiled.type === Object ? 'a plain object' : `a ${field.compiled.type.name}`}, which has no fields. Pass an instance of a class with decorated properties, as toModel(Model, row) makes, or return json(value).`,
    );
  }
}
