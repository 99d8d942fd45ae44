import type { Text } from '../../metadata/fields/context.js';
import { perField } from '../cache/field-cache.js';
import type { BoundField } from '../fields/bound-field.js';
import type { Attributes } from '../markup/attributes.js';
import { mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml, NOTHING, SafeHtml } from '../markup/safe-html.js';
import { layoutOf } from '../templates/next-template.js';
import type { Layout, TemplateContext } from '../templates/template-context.js';
import { hasHeldPassword } from './notes.js';

/** The options of `labelFor`, `descriptionFor` and `validationMessageFor`. */
export interface PartOptions {
  /** Stands in for the text from the metadata. */
  text?: string;
  attributes?: Attributes;
}

/** An element that has a field's id in one attribute, with all else written once. */
class CachedElement {
  readonly #start: string;
  readonly #middle: string;
  readonly #end: string;

  constructor(
    private readonly tag: string,
    private readonly attributesFor: (id: string) => Attributes,
  ) {
    [this.#start = '', this.#middle = ''] = `<${tag} ${writeAttributes(attributesFor('\0'))}>`.split('\0');
    this.#end = `</${tag}>`;
  }

  write(context: TemplateContext, id: string, content: string, more: Attributes | undefined): SafeHtml {
    const opening = more
      ? `<${this.tag} ${writeAttributes(mergeAttributes(this.attributesFor(id), more))}>`
      : this.#start + (context.controlId ? escapeHtml(id) : id) + this.#middle;
    return new SafeHtml(opening + content + this.#end);
  }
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

function prepareLabel(
  { compiled, page: { classes } }: BoundField,
  tag: string,
  layout: Layout,
  isRequired: boolean,
): CachedElement {
  const legend = compiled.shape === 'scalar' || compiled.choices ? classes.legend : classes.groupLegend;
  const name = layout === 'checkbox' ? classes.checkLabel : classes.label;
  return new CachedElement(tag, (id) =>
    tag === 'label'
      ? { for: id, class: name ?? '', 'data-required': isRequired }
      : { id: `${id}-label`, class: legend, 'data-required': isRequired },
  );
}

const elementsOf = perField(({ page: { classes } }: BoundField) => ({
  labels: [] as CachedElement[],
  description: new CachedElement('span', (id) => ({ id: `${id}-description`, class: classes.description })),
  message: new CachedElement('span', (id) => ({ id: `${id}-message`, class: classes.message })),
}));

/** A `<label>`. What has no one control gets a `<legend>` within `fieldFor`, and elsewhere a `<span>`. */
export function label(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { field } = context;
  const layout = layoutOf(context);
  const isGroup = layout === 'group';
  const mayStayBlank = field.scope.isInOptional || (field.compiled.isPassword && field.decide(hasHeldPassword));
  const isRequired = field.compiled.isRequired && !context.isLocked && !mayStayBlank && layout !== 'checkbox';
  const variant = (isGroup ? (context.isFramed ? 4 : 6) : layout === 'checkbox' ? 2 : 0) + (isRequired ? 1 : 0);
  const { labels } = elementsOf(field);
  labels[variant] ??= prepareLabel(
    field,
    isGroup ? (context.isFramed ? 'legend' : 'span') : 'label',
    layout,
    isRequired,
  );
  const text =
    options?.text === undefined ? textOf(field, field.compiled.displayName, labelText) : escapeHtml(options.text);
  return labels[variant].write(context, isGroup ? context.baseId : context.id, text, options?.attributes);
}

export function description(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { field } = context;
  const source = field.compiled.description;
  if (options?.text === undefined && source === undefined) return NOTHING;
  const text = options?.text === undefined ? textOf(field, source ?? '', descriptionText) : escapeHtml(options.text);
  return elementsOf(field).description.write(context, context.baseId, text, options?.attributes);
}

/** Always an element, so that the script has somewhere to write. */
export function validationMessage(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { field } = context;
  const content =
    field.errors.length === 0
      ? ''
      : options?.text === undefined
        ? field.varying(messagesText)
        : `<span>${escapeHtml(options.text)}</span>`;
  return elementsOf(field).message.write(context, context.baseId, content, options?.attributes);
}
