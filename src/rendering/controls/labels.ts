import type { BoundField } from '../fields/bound-field.js';
import { layoutOf } from '../fields/next-template.js';
import type { TemplateContext } from '../fields/template-context.js';
import { type Attributes, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import { hasHeldPassword } from './notes.js';

/** The options of `labelFor`, `descriptionFor` and `validationMessageFor`. */
export interface PartOptions {
  /** Stands in for the text from the metadata. */
  text?: string;
  attributes?: Attributes;
}

const NO_OPTIONS: PartOptions = {};

interface Look {
  class: string | undefined;
  content: string;
  isRequired?: boolean;
}

/** An element with the attribute that ties it to its control, a class, and any that the view adds. */
function element(
  tag: string,
  tie: 'for' | 'id',
  id: string,
  { class: name = '', content, isRequired = false }: Look,
  given: Attributes | undefined,
): string {
  if (!given)
    return `<${tag} ${tie}="${escapeHtml(id)}" class="${escapeHtml(name)}"${isRequired ? ' data-required' : ''}>${content}</${tag}>`;
  const own = { [tie]: id, class: name, 'data-required': isRequired };
  return `<${tag} ${writeAttributes(mergeAttributes(own, given))}>${content}</${tag}>`;
}

function labelText(field: BoundField, { text }: PartOptions): string {
  if (text !== undefined) return escapeHtml(text);
  return (field.scope.label === undefined ? field.shared.label : undefined) ?? escapeHtml(field.label);
}

/** A `<label>`. What has no one control gets a `<legend>` within `fieldFor`, and elsewhere a `<span>`. */
export function label(context: TemplateContext, options = NO_OPTIONS): string {
  const { field } = context;
  const {
    compiled,
    page: { classes },
  } = field;
  const layout = layoutOf(context);
  const mayStayBlank = field.scope.isInOptional || (compiled.isPassword && hasHeldPassword(field));
  const isRequired = compiled.isRequired && !context.isLocked && !mayStayBlank && layout !== 'checkbox';
  const content = labelText(field, options);
  if (layout !== 'group') {
    const name = layout === 'checkbox' ? classes.checkLabel : classes.label;
    return element('label', 'for', context.id, { class: name, content, isRequired }, options.attributes);
  }
  const name = compiled.shape === 'scalar' || compiled.choices ? classes.legend : classes.groupLegend;
  const tag = context.isFramed ? 'legend' : 'span';
  return element(tag, 'id', `${context.baseId}-label`, { class: name, content, isRequired }, options.attributes);
}

export function description({ field, baseId }: TemplateContext, { text, attributes } = NO_OPTIONS): string {
  const source = field.compiled.description;
  if (text === undefined && source === undefined) return '';
  const content = escapeHtml(text ?? field.read(source));
  return element('span', 'id', `${baseId}-description`, { class: field.page.classes.description, content }, attributes);
}

/** Always an element, so that the script has somewhere to write. */
export function validationMessage({ field, baseId }: TemplateContext, { text, attributes } = NO_OPTIONS): string {
  const { errors } = field;
  const messages = text === undefined || errors.length === 0 ? errors : [text];
  let content = '';
  for (const message of messages) content += `${content && ' '}<span>${escapeHtml(message)}</span>`;
  return element('span', 'id', `${baseId}-message`, { class: field.page.classes.message, content }, attributes);
}
