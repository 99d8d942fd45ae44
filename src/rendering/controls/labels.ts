import type { BoundField } from '../fields/bound-field.js';
import { perField } from '../fields/field-name.js';
import type { Attributes } from '../markup/attributes.js';
import { fused, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml, NOTHING, print, SafeHtml } from '../markup/safe-html.js';
import { layoutOf } from '../templates/next-template.js';
import type { Layout, TemplateContext } from '../templates/template-context.js';

/** The options of `labelFor`, `descriptionFor` and `validationMessageFor`. */
export interface PartOptions {
  /** Stands in for the text from the metadata. */
  text?: string;
  attributes?: Attributes;
}

/** An element that has a field's id in one attribute, with all else written once. */
class PreparedElement {
  readonly #start: string;
  readonly #middle: string;
  readonly #end: string;
  /** The whole element, for the id and the text that it usually has. */
  #usual: { id: string; text: string; markup: SafeHtml } | undefined = undefined;

  constructor(
    private readonly tag: string,
    private readonly attributesFor: (id: string) => Attributes,
  ) {
    [this.#start = '', this.#middle = ''] = `<${tag} ${writeAttributes(attributesFor('\0'))}>`.split('\0');
    this.#end = `</${tag}>`;
  }

  /** `source` is where the text comes from. What a function gives may be one request's own, so it is not kept. */
  write(context: TemplateContext, id: string, text: string | SafeHtml, source: unknown, more?: Attributes): SafeHtml {
    const usual = this.#usual;
    if (usual?.id === id && usual.text === text && !more) return usual.markup;
    const opening = more
      ? `<${this.tag} ${writeAttributes(mergeAttributes(this.attributesFor(id), more))}>`
      : this.#start + (context.controlId ? escapeHtml(id) : id) + this.#middle;
    const markup = new SafeHtml(opening + print(text) + this.#end);
    if (!usual && !more && typeof source === 'string' && typeof text === 'string' && context.field.name.isKept)
      this.#usual = { id, text, markup: new SafeHtml(fused(markup.markup)) };
    return markup;
  }
}

function prepareLabel(
  { compiled, page: { classes } }: BoundField,
  tag: string,
  layout: Layout,
  isRequired: boolean,
): PreparedElement {
  const legend = compiled.shape === 'scalar' || compiled.choices ? classes.legend : classes.groupLegend;
  const name = layout === 'checkbox' ? classes.checkLabel : classes.label;
  return new PreparedElement(tag, (id) =>
    tag === 'label'
      ? { for: id, class: name ?? '', 'data-required': isRequired }
      : { id: `${id}-label`, class: legend, 'data-required': isRequired },
  );
}

const elementsOf = perField(({ page: { classes } }: BoundField) => ({
  labels: [] as PreparedElement[],
  description: new PreparedElement('span', (id) => ({ id: `${id}-description`, class: classes.description })),
  message: new PreparedElement('span', (id) => ({ id: `${id}-message`, class: classes.message })),
}));

/** A `<label>`. What has no one control gets a `<legend>` within `fieldFor`, and elsewhere a `<span>`. */
export function label(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { field } = context;
  const layout = layoutOf(context);
  const isGroup = layout === 'group';
  const isRequired =
    field.compiled.isRequired && !context.isLocked && !field.scope.isInOptional && layout !== 'checkbox';
  const variant = (isGroup ? (context.isFramed ? 4 : 6) : layout === 'checkbox' ? 2 : 0) + (isRequired ? 1 : 0);
  const { labels } = elementsOf(field);
  labels[variant] ??= prepareLabel(
    field,
    isGroup ? (context.isFramed ? 'legend' : 'span') : 'label',
    layout,
    isRequired,
  );
  const source = options ? undefined : field.compiled.displayName;
  return labels[variant].write(
    context,
    isGroup ? context.baseId : context.id,
    options?.text ?? field.label,
    source,
    options?.attributes,
  );
}

export function description(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { field } = context;
  const source = field.compiled.description;
  if (options?.text === undefined && source === undefined) return NOTHING;
  return elementsOf(field).description.write(
    context,
    context.baseId,
    options?.text ?? field.read(source),
    options ? undefined : source,
    options?.attributes,
  );
}

/** Always an element, so that the script has somewhere to write. */
export function validationMessage(context: TemplateContext, options?: PartOptions): SafeHtml {
  const { errors } = context.field;
  let content = '';
  for (const text of errors.length > 0 && options?.text !== undefined ? [options.text] : errors)
    content += `${content && ' '}<span>${escapeHtml(text)}</span>`;
  return elementsOf(context.field).message.write(
    context,
    context.baseId,
    content && new SafeHtml(content),
    '',
    options?.attributes,
  );
}
