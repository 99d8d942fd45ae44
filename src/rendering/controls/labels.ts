import type { Text } from '../../metadata/fields/context.js';
import type { BoundField } from '../fields/bound-field.js';
import { type Attributes, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import { layoutOf } from '../templates/next-template.js';
import type { TemplateContext } from '../templates/template-context.js';
import { hasHeldPassword } from './notes.js';

/** The options of `labelFor`, `descriptionFor` and `validationMessageFor`. */
export interface PartOptions {
  /** Stands in for the text from the metadata. */
  text?: string;
  attributes?: Attributes;
}

function element(tag: string, own: Attributes, content: string, options: PartOptions | undefined): string {
  const attributes = options?.attributes ? mergeAttributes(own, options.attributes) : own;
  return `<${tag} ${writeAttributes(attributes)}>${content}</${tag}>`;
}

const labelText = (field: BoundField): string => escapeHtml(field.label);
const descriptionText = (field: BoundField): string => escapeHtml(field.read(field.compiled.description));

function messagesText({ errors }: BoundField): string {
  let markup = '';
  for (const text of errors) markup += `${markup && ' '}<span>${escapeHtml(text)}</span>`;
  return markup;
}

/** A text is the same for every instance unless a function gives or translates it, or it labels a list's item. */
function textOf(field: BoundField, source: Text<never>, write: (field: BoundField) => string): string {
  const isFixed =
    typeof source === 'string' && !field.page.environment.translate && (write !== labelText || field.isProperty);
  return isFixed ? write(field) : field.varying(write);
}

/** A `<label>`. What has no one control gets a `<legend>` within `fieldFor`, and elsewhere a `<span>`. */
export function label(context: TemplateContext, options?: PartOptions): string {
  const { field } = context;
  const {
    compiled,
    page: { classes },
  } = field;
  const layout = layoutOf(context);
  const mayStayBlank = field.scope.isInOptional || (compiled.isPassword && field.decide(hasHeldPassword));
  const isRequired = compiled.isRequired && !context.isLocked && !mayStayBlank && layout !== 'checkbox';
  const text = options?.text === undefined ? textOf(field, compiled.displayName, labelText) : escapeHtml(options.text);
  if (layout !== 'group') {
    const name = layout === 'checkbox' ? classes.checkLabel : classes.label;
    return element('label', { for: context.id, class: name ?? '', 'data-required': isRequired }, text, options);
  }
  const legend = compiled.shape === 'scalar' || compiled.choices ? classes.legend : classes.groupLegend;
  const own = { id: `${context.baseId}-label`, class: legend, 'data-required': isRequired };
  return element(context.isFramed ? 'legend' : 'span', own, text, options);
}

export function description(context: TemplateContext, options?: PartOptions): string {
  const { field } = context;
  const source = field.compiled.description;
  if (options?.text === undefined && source === undefined) return '';
  const text = options?.text === undefined ? textOf(field, source ?? '', descriptionText) : escapeHtml(options.text);
  return element('span', { id: `${context.baseId}-description`, class: field.page.classes.description }, text, options);
}

/** Always an element, so that the script has somewhere to write. */
export function validationMessage(context: TemplateContext, options?: PartOptions): string {
  const { field } = context;
  const own = options?.text === undefined ? undefined : `<span>${escapeHtml(options.text)}</span>`;
  const content = field.errors.length === 0 ? '' : (own ?? field.varying(messagesText));
  return element('span', { id: `${context.baseId}-message`, class: field.page.classes.message }, content, options);
}
