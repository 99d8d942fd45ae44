import { ModelError } from '../../metadata/model-error.js';
import { type AnySelector, segmentsOf } from '../../metadata/paths.js';
import type { PartOptions } from '../controls/labels.js';
import { drawField, drawPart, type Part, runTemplate } from '../draw.js';
import type { BoundField } from '../fields/bound-field.js';
import { objectIn } from '../fields/bound-object.js';
import type { DrawOptions, TemplateContext } from '../fields/template-context.js';
import { fieldAt } from '../fields/tree.js';
import { NOTHING, SafeHtml } from '../markup/safe-html.js';
import type { Template } from '../templates/store.js';
import { FieldView } from './field-view.js';
import type { TemplateField } from './template-field.js';

export type Target = AnySelector | TemplateField | undefined;

/** The half of the helper that picks and runs templates. */
export abstract class TemplatedHelper {
  constructor(protected readonly context: TemplateContext) {}

  editorFor(target?: Target, options?: DrawOptions): SafeHtml {
    return this.draw(this.fieldOf(target), options);
  }

  displayFor(target?: Target, options?: DrawOptions): SafeHtml {
    const field = this.fieldOf(target);
    if (field === this.context.drawing) return this.run(this.context.in('Display').with(options));
    return field.isSeen ? this.run(this.context.for(field, 'Display').with(options)) : NOTHING;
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
    return this.draw(field, options, field.page.templates.frame);
  }

  rowFor(target?: Target, options?: DrawOptions & { part?: string }): SafeHtml {
    const field = this.fieldOf(target);
    const { page, state } = field;
    if (!field.row)
      throw new ModelError(
        `"${field.path}" is not a row. Write html.rowFor(m => m.list[0]), or pass one of field.rows.`,
      );
    const draw = (): SafeHtml => this.draw(field, options, page.templates.first(`Parts/${options?.part || 'Row'}`));
    return state && state.original === undefined ? page.size.newRow(draw) : draw();
  }

  readOnlyIfFor(target: Target, flag: boolean, options?: DrawOptions): SafeHtml {
    return this.editorFor(target, { ...options, isLocked: Boolean(flag) });
  }

  protected fieldOf(target: Target): BoundField {
    return target instanceof FieldView ? FieldView.fieldOf(target) : this.#select(target);
  }

  #select(target: Target): BoundField {
    if (target === undefined || target === '') return this.context.field;
    if (typeof target !== 'string' && typeof target !== 'function') {
      throw new TypeError(
        "A helper takes a selector, not a value. Write html.editorFor(m => m.name), or html.editorFor('name').",
      );
    }
    return fieldAt(this.context.field, segmentsOf(target));
  }

  protected contextFor(field: BoundField): TemplateContext {
    return field === this.context.drawing ? this.context : this.context.for(field);
  }

  protected part(part: Part, target: Target, options?: PartOptions): SafeHtml {
    return new SafeHtml(drawPart(part, this.fieldOf(target), this.context, options));
  }

  protected draw(field: BoundField, options: DrawOptions | undefined, template?: Template): SafeHtml {
    if (field === this.context.drawing) return this.run(this.context.in('Editor').with(options), template);
    return new SafeHtml(drawField(field, this.context, template, options));
  }

  protected run(context: TemplateContext, template?: Template): SafeHtml {
    return new SafeHtml(runTemplate(context, template));
  }

  #assertHasFields(): void {
    const { field } = this.context;
    if (field.scope.parent || objectIn(field)?.model.fields.length !== 0) return;
    throw new ModelError(
      `The model is ${field.compiled.type === Object ? 'a plain object' : `a ${field.compiled.type.name}`}, which has no fields. Pass an instance of a class with decorated properties, as toModel(Model, row) makes, or return json(value).`,
    );
  }
}
