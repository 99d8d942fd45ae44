import type { ListView } from '../../binding/form-view.js';
import { breaksDerivedRule } from '../../metadata/instances/rule-tests.js';
import { numberBoxText } from '../../metadata/instances/value-text.js';
import { hasConditionalRules, instanceAttributes } from '../client/rules.js';
import type { ControlFacts } from '../common/control-facts.js';
import type { BoundField } from '../fields/bound-field.js';
import type { TemplateContext } from '../fields/template-context.js';
import {
  type Attributes,
  mergeAttributes,
  spacedAttribute,
  writeAttribute,
  writeAttributes,
} from '../markup/attributes.js';
import { fitting, inputText, type Kind, type KindInfo } from '../markup/kinds.js';
import { escapeHtml } from '../markup/safe-html.js';
import { noteFiles, notePassword, notePlainNumber } from './notes.js';

/** The attributes that each instance has its own of. */
const WITHOUT_OWN = { name: undefined, id: undefined, value: undefined, checked: undefined };

export function factsOf({ field, isLocked }: TemplateContext, control: KindInfo, isNumberBox: boolean): ControlFacts {
  const { compiled, scope } = field;
  return {
    control,
    isLocked,
    isInvalid: field.errors.length > 0,
    isNumberBox,
    isInOptional: scope.isInOptional,
    keepsStored: field.keepsStored,
    breaksDerivedRule: scope.owner !== undefined && breaksDerivedRule(compiled, scope.owner.before),
    mayHide: field.mayHide,
  };
}

/** A control's attributes but for its own: those from the model, and those that are given. */
function modelAndGiven(field: BoundField, facts: ControlFacts, given: Attributes | undefined): string {
  if (!field.shared.hasFixedAttributes || hasConditionalRules(field))
    return writeAttributes(mergeAttributes(instanceAttributes(field, facts), given, WITHOUT_OWN));
  const { attributes, markup } = field.shared.attributes(facts);
  let added = '';
  for (const name in given) {
    if (name in attributes) return writeAttributes(mergeAttributes(attributes, given, WITHOUT_OWN));
    if (!(name in WITHOUT_OWN)) added += spacedAttribute(name, given[name]);
  }
  return markup + added;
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
      (givenAs('checked', given) ?? (isBox && field.value === true ? ' checked' : ''))
    );
  }
  const text = isNumberBox ? (field.typed ?? numberBoxText(field.compiled, field.value)) : field.text;
  const value = inputText(given && 'value' in given ? String(given.value ?? '') : text);
  const needsStep =
    (info.kind === 'time' || info.kind === 'datetime-local') && !(given && 'step' in given) && hasSeconds(field);
  return ` value="${value}${needsStep ? '" step="1"' : '"'}`;
}

/** The element around an object's fields, a list's rows, or a set of radios or checkboxes. */
function wrapperAttributes(context: TemplateContext, info: KindInfo, extra: Attributes | undefined): string {
  const { field, id } = context;
  const focus = (field.state as ListView | undefined)?.isCommanded ? { tabindex: -1, autofocus: true } : undefined;
  if (info.kind === 'group') return writeAttributes(mergeAttributes({ id }, focus, extra, context.options.attributes));
  const own = { id, 'data-ef-name': field.name, 'data-ef-many': field.compiled.item !== undefined };
  // With no fieldset around it, the element names itself.
  const label = context.isFramed ? undefined : { role: 'group', 'aria-label': field.label };
  const named = writeAttributes(mergeAttributes(own, label, focus, extra && { ...extra, class: undefined }));
  return `${modelAndGiven(field, factsOf(context, info, false), { class: extra?.class })} ${named}`;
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
    modelAndGiven(field, factsOf(context, info, isNumberBox), given) +
    (givenAs('name', given) ?? ` name="${field.escapedName}"`) +
    (givenAs('id', given) ?? ` id="${context.id}"`) +
    valueAttributes(field, info, given, isNumberBox) +
    (given && 'aria-describedby' in given ? '' : describedBy(context))
  );
}
