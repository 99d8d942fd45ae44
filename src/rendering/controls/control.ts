import type { ListView } from '../../binding/form-view.js';
import { numberBoxText } from '../../metadata/instances/value-text.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { listOptions } from '../cache/cached-markup.js';
import { perField } from '../cache/field-cache.js';
import { drawCached } from '../cache/stand-in.js';
import { writeWithSiblings } from '../client/sibling-names.js';
import type { BoundField } from '../fields/bound-field.js';
import { type Attributes, mergeAttributes, writeAttribute, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import type { TemplateContext } from '../templates/template-context.js';
import { controlKey, stateOf } from './control-state.js';
import { fitting, inputText, type Kind, type KindInfo } from './kinds.js';
import { modelAttributes } from './model-attributes.js';
import { noteFiles, notePassword, notePlainNumber } from './notes.js';

/** The attributes that each instance has its own of. */
const WITHOUT_OWN = { name: undefined, id: undefined, value: undefined, checked: undefined };
const isOwn = (name: string): boolean => Object.hasOwn(WITHOUT_OWN, name);

const attributesOf = perField(() => new BoundedCache<Attributes>(64));

/** A control's attributes but for its own: those from the model, which are slow to work out, and those that are given. */
function sharedAttributes(
  context: TemplateContext,
  info: KindInfo,
  isNumberBox: boolean,
  given: Attributes | undefined,
): string {
  const { isLocked } = context;
  const state = stateOf(context.field, isLocked, info.index * 2 + Number(isNumberBox));
  return drawCached(context.field, context, { source: info, state, options: listOptions(given, isOwn) }, (field) => {
    const known = attributesOf(field).obtain(state + controlKey(field), () =>
      modelAttributes(field, isLocked, info, isNumberBox),
    );
    return writeWithSiblings(given ? mergeAttributes(known, given, WITHOUT_OWN) : known, field);
  });
}

function describedBy({ field, baseId, controlId }: TemplateContext): string {
  const base = controlId ? escapeHtml(baseId) : baseId;
  return ` aria-describedby="${field.compiled.description === undefined ? '' : `${base}-description `}${base}-message"`;
}

/** An attribute as the template or the view gave it, if it did. */
function givenAs(name: string, given: Attributes | undefined): string | undefined {
  if (!given || !(name in given)) return undefined;
  const value = given[name];
  return value === undefined || value === null || value === false ? '' : ` ${writeAttribute(name, value)}`;
}

const checkedAttribute = (field: BoundField): string => (field.value === true ? ' checked' : '');
const inputValue = (field: BoundField): string => inputText(field.text);
const plainNumber = (field: BoundField): string => inputText(field.typed ?? numberBoxText(field.compiled, field.value));
const hasSeconds = ({ text }: BoundField): boolean => text.at(-3) === ':' && text.at(-6) === ':';

function valueAttributes(
  field: BoundField,
  info: KindInfo,
  given: Attributes | undefined,
  isNumberBox: boolean,
): string {
  if (!info.hasValue) {
    const isBox = info.kind === 'checkbox';
    return (
      (givenAs('value', given) ?? (isBox ? ' value="true"' : '')) +
      (givenAs('checked', given) ?? (isBox ? field.varying(checkedAttribute) : ''))
    );
  }
  const value =
    given && 'value' in given
      ? inputText(String(given.value ?? ''))
      : field.varying(isNumberBox ? plainNumber : inputValue);
  const needsStep = info.kind.includes('time') && !(given && 'step' in given) && field.decide(hasSeconds);
  return ` value="${value}${needsStep ? '" step="1"' : '"'}`;
}

const isCommanded = ({ state }: BoundField): boolean => Boolean((state as ListView | undefined)?.isCommanded);

/** The element around an object's fields, a list's rows, or a set of radios or checkboxes. */
function wrapperAttributes(context: TemplateContext, info: KindInfo, extra: Attributes | undefined): string {
  const { field, id } = context;
  const focus = field.decide(isCommanded) ? { tabindex: -1, autofocus: true } : undefined;
  if (info.kind === 'group') return writeAttributes(mergeAttributes({ id }, focus, extra, context.options.attributes));
  const own = { id, 'data-ef-name': field.name, 'data-ef-many': field.compiled.item !== undefined };
  // With no fieldset around it, the element names itself.
  const label = context.isFramed ? undefined : { role: 'group', 'aria-label': field.label };
  const named = writeAttributes(mergeAttributes(own, label, focus, extra && { ...extra, class: undefined }));
  return `${sharedAttributes(context, info, false, { class: extra?.class })} ${named}`;
}

/** The attributes of a field's control: ours, then the template's `extra`, then those given to the helper. */
export function controlAttributes(context: TemplateContext, wanted: Kind, extra?: Attributes): string {
  const {
    field,
    options: { attributes },
  } = context;
  const info = fitting(wanted, field);
  if (info.kind === 'group' || info.kind === 'choices') return wrapperAttributes(context, info, extra);
  const isOneOfMany = info.kind === 'radio' || info.kind === 'choice';
  const given =
    attributes && (extra || isOneOfMany)
      ? mergeAttributes(extra, attributes, isOneOfMany ? { id: extra?.id } : undefined)
      : (extra ?? attributes);
  const isNumberBox =
    given !== undefined &&
    field.compiled.numberStyle !== undefined &&
    (given.type === 'number' || given.type === 'range');
  if (isNumberBox) notePlainNumber(context);
  if (field.compiled.isWriteOnly) (field.compiled.isPassword ? notePassword : noteFiles)(context);
  return (
    sharedAttributes(context, info, isNumberBox, given) +
    (givenAs('name', given) ?? ` name="${field.escapedName}"`) +
    (givenAs('id', given) ?? ` id="${context.id}"`) +
    valueAttributes(field, info, given, isNumberBox) +
    (given && 'aria-describedby' in given ? '' : describedBy(context))
  );
}
