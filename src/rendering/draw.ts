import { isMultiple } from '../metadata/fields/lists.js';
import { whenShown } from './client/conditions.js';
import { editNotes } from './controls/edit-notes.js';
import { whileHidden } from './controls/hidden.js';
import type { PartOptions } from './controls/labels.js';
import { carriedInputs, missingIdentities } from './controls/notes.js';
import type { BoundField } from './fields/bound-field.js';
import { nextTemplate } from './fields/next-template.js';
import type { DrawOptions, TemplateContext } from './fields/template-context.js';
import { drawPrepared } from './prepared.js';
import type { Template } from './templates/store.js';

/** Runs a template for a field: the one given, else the next in line. */
export const runTemplate = (context: TemplateContext, template = nextTemplate(context)): string =>
  context.run(template);

/** Counts what a field's control will post. */
function measure(field: BoundField): void {
  const { compiled, value, row, name } = field;
  const { size } = field.page;
  if (row !== undefined) size.countRow(row);
  if (field.content === undefined)
    size.count(name, compiled.suggestions ? 3 : value === true ? 2 : 1, field.text.length);
  else if (Array.isArray(value) && isMultiple(compiled)) {
    size.countRows(name, value.length);
    size.count(name, value.length + 1, 0);
  }
}

/**
 * Every field's editor is drawn here: as its `ShowIf` has it, and with the hidden inputs that go with it. `from` is the
 * view or template that asks for it.
 */
export function drawField(
  field: BoundField,
  from: TemplateContext,
  template: Template | undefined,
  options?: DrawOptions,
): string {
  const own = from.for(field);
  own.controlId = field.addControl();
  const context = own.with(options);
  const isPlainField = options === undefined && template === field.page.templates.frame;
  const drawn = whenShown(
    field,
    template?.isInline ? 'span' : 'div',
    () => (isPlainField ? drawPrepared(context) : undefined) ?? runTemplate(context, template),
  );
  if (context.isLocked) return drawn ?? '';
  const signed = field.compiled.isSigned && !field.isShown ? whileHidden(field, drawn !== undefined) : '';
  if (drawn === undefined) return field.controls > 1 ? '' : carriedInputs(field) || signed;
  if (field.scope.templateDepth === 0) measure(field);
  return drawn + signed + missingIdentities(field, from.drawing) + editNotes(field, from.drawing);
}

/** Writes a field's label, description or message. */
export type Part = (context: TemplateContext, options?: PartOptions) => string;

/** A part goes by its field's `ShowIf`, unless a template of that very field is drawing it. */
export function drawPart(part: Part, field: BoundField, from: TemplateContext, options?: PartOptions): string {
  if (from.drawing === field) return part(from, options);
  return whenShown(field, 'span', () => part(from.for(field), options)) ?? '';
}
