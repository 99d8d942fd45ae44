import { type Attributes, mergeAttributes, writeAttributes } from './attributes.js';
import type { Call } from './call.js';
import { layoutOf } from './next-template.js';
import type { Place } from './places/place.js';
import { escapeHtml } from './safe-html.js';

/** The options of `labelFor`, `descriptionFor` and `validationMessageFor`. */
export interface PartOptions {
  /** Stands in for the text from the metadata. */
  text?: string;
  attributes?: Attributes;
}

function labelText(place: Place): string {
  if (!place.hasFixedTexts) return escapeHtml(place.label);
  const { wording } = place;
  wording.label ??= escapeHtml(place.label);
  return wording.label;
}

function element(tag: string, own: Attributes, content: string, options: PartOptions | undefined): string {
  return `<${tag} ${writeAttributes(mergeAttributes(own, options?.attributes))}>${content}</${tag}>`;
}

/** A `<label>`. What has no one control gets a `<legend>` within `fieldFor`, and elsewhere a `<span>`. */
export function label(call: Call, options?: PartOptions): string {
  const { place } = call;
  const { classes } = place.page;
  const layout = layoutOf(call);
  const text = options?.text === undefined ? labelText(place) : escapeHtml(options.text);
  const isRequired = place.plan.isRequired && !call.isLocked && !place.isInOptional && layout !== 'checkbox';
  if (layout === 'group') {
    const own = {
      id: `${call.partsId}-label`,
      class: place.plan.shape === 'scalar' || place.plan.choices ? classes.legend : classes.groupLegend,
      'data-required': isRequired,
    };
    return element(call.isFramed ? 'legend' : 'span', own, text, options);
  }
  const name = (layout === 'checkbox' ? classes.checkLabel : classes.label) ?? '';
  if (options || call.controlId)
    return element('label', { for: call.id, class: name, 'data-required': isRequired }, text, options);
  return `<label for="${call.id}" class="${name}"${isRequired ? ' data-required' : ''}>${text}</label>`;
}

export function description(call: Call, options?: PartOptions): string {
  const { place } = call;
  if (options?.text === undefined && place.plan.description === undefined) return '';
  const text = escapeHtml(options?.text ?? place.read(place.plan.description));
  return element('span', { id: `${call.partsId}-description`, class: place.page.classes.description }, text, options);
}

/** Always an element, so that the script has somewhere to write. */
export function validationMessage(call: Call, options?: PartOptions): string {
  const { errors, page } = call.place;
  const id = `${call.partsId}-message`;
  if (errors.length === 0 && !options && !call.controlId)
    return `<span id="${id}" class="${page.classes.message}"></span>`;
  const shown = errors.length > 0 && options?.text !== undefined ? [options.text] : errors;
  return element(
    'span',
    { id, class: page.classes.message },
    shown.map((text) => `<span>${escapeHtml(text)}</span>`).join(' '),
    options,
  );
}
