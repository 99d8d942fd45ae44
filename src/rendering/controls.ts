import type { FieldPlan } from '../metadata/field.js';
import { isWriteOnly, tokenOf } from '../metadata/value-text.js';
import { type Attributes, mergeAttributes, writeAttributes } from './attributes.js';
import type { Call } from './call.js';
import { fitting, KINDS, type Kind, oneLine } from './control-kinds.js';
import { nativeConstraints } from './live/constraints.js';
import { browserRules, keepsStored } from './live/rules.js';
import { notePassword, notePlainNumber } from './notes.js';
import type { Place } from './places/place.js';
import { escapeHtml } from './safe-html.js';

function inputMode({ numberStyle, rules, suggestions }: FieldPlan): string | undefined {
  // The number pads of iOS have no minus sign.
  const isSigned = rules.some((rule) => rule.kind === 'range' && Number(rule.min) < 0);
  if (!numberStyle || suggestions?.freeText === false) return undefined;
  return isSigned ? 'text' : numberStyle.whole ? 'numeric' : 'decimal';
}

/** Browsers fill a `current-password` box by themselves, which would change an untouched form. */
function passwordPurpose(place: Place): string {
  const isNew = keepsStored(place) || place.plan.rules.some(({ kind }) => kind !== 'required');
  return isNew ? 'new-password' : 'current-password';
}

/** The attributes that come from the model alone, where the place is plain. */
function fromModel({ place, isLocked }: Call, kind: Kind): Attributes {
  const { type, part, lock } = KINDS[kind];
  const { classes } = place.page;
  const rules = isLocked || kind === 'group' ? [] : browserRules(place);
  const isTyped = lock === 'readonly' || kind === 'any';
  const constraints = nativeConstraints(rules, place, kind);
  const carriesRules = !isLocked && kind !== 'radio' && kind !== 'choice' && kind !== 'group';
  return {
    type,
    class: isLocked && lock === 'readonly' ? `${classes.input} ${classes.locked}`.trim() : part && classes[part],
    placeholder: (isTyped && !place.plan.dateKind && place.read(place.plan.prompt)) || undefined,
    inputmode: kind === 'text' || kind === 'any' ? inputMode(place.plan) : undefined,
    autocomplete: kind === 'password' ? passwordPurpose(place) : undefined,
    value: kind === 'checkbox' ? 'true' : undefined,
    ...constraints,
    ...(isLocked && lock && { [lock]: true }),
    'data-ef-untrimmed': !place.plan.trim,
    'data-ef-rules': carriesRules && JSON.stringify(rules),
  };
}

function describedBy({ place, partsId }: Call): string {
  return place.plan.description === undefined ? `${partsId}-message` : `${partsId}-description ${partsId}-message`;
}

function fromInstance(call: Call, kind: Kind): Attributes {
  const { place } = call;
  if (kind === 'group' || kind === 'choices') {
    // With no fieldset around it, the element names itself.
    const standsAlone = !call.isFramed && kind === 'choices';
    return {
      id: call.id,
      ...(kind === 'choices' && { 'data-ef-name': place.name, 'data-ef-many': place.plan.item !== undefined }),
      ...(standsAlone && { role: 'group', 'aria-label': place.label }),
      ...(place.entry?.isCommanded && { tabindex: -1, autofocus: true }),
    };
  }
  const isInvalid = place.errors.length > 0;
  return {
    name: place.name,
    id: call.id,
    ...(KINDS[kind].hasValue && { value: place.text }),
    checked: kind === 'checkbox' && place.value === true,
    step: KINDS[kind].holds && /:\d\d:\d\d$/.test(place.text) && place.plan.dateKind ? 1 : undefined,
    class: isInvalid ? place.page.classes.invalid : undefined,
    'aria-describedby': describedBy(call),
    'aria-invalid': isInvalid || undefined,
  };
}

/** A browser's number box holds and posts `1234.5` in every locale, and blanks any other text. */
function asNumberBox(call: Call, attributes: Attributes): Attributes {
  const { place } = call;
  const rules = browserRules(place).map((rule) =>
    rule.kind === 'number' ? { ...rule, symbols: { decimal: '.', group: ',' } } : rule,
  );
  notePlainNumber(call);
  return {
    ...attributes,
    ...('value' in attributes && { value: place.typed ?? tokenOf(place.plan, place.value, place.page.environment) }),
    step: place.plan.numberStyle?.whole ? undefined : 'any',
    'data-ef-rules': attributes['data-ef-rules'] && JSON.stringify(rules),
  };
}

/** Whether `fromModel` gives the same for every instance, so that it is worked out once. */
export function isPlain(place: Place): boolean {
  const { plan, memo } = place;
  memo.isPlain ??=
    !plan.hasLiveText &&
    !isWriteOnly(plan) &&
    plan.dateKind !== 'DateTime' &&
    plan.dateKind !== 'Time' &&
    plan.rules.every(({ kind }) => kind !== 'compare' && kind !== 'remote');
  return memo.isPlain && place.declared.clauses.length === 0 && place.mayHide === 'no' && !place.isInOptional;
}

/** The attributes of a field's control: ours, then the template's `extra`, then those given to the helper. */
export function controlAttributes(call: Call, wanted: Kind, extra?: Attributes): string {
  const { place } = call;
  if (!Object.hasOwn(KINDS, wanted))
    throw new TypeError(`attributesFor does not know "${wanted}". Write attributesFor('text', { type: '${wanted}' }).`);
  const kind = fitting(wanted, place);
  if (place.plan.isPassword) notePassword(call);
  const isWrapper = kind === 'group' || kind === 'choices';
  if (
    extra ||
    call.attributes ||
    call.controlId ||
    isWrapper ||
    place.errors.length > 0 ||
    call.isLocked ||
    !isPlain(place)
  ) {
    const isOneOfMany = kind === 'radio' || kind === 'choice';
    const given = kind === 'choices' ? undefined : call.attributes;
    const own = isOneOfMany ? { id: extra?.id } : undefined;
    const isNumberBox = place.plan.numberStyle && /^(number|range)$/.test(String(given?.type ?? extra?.type));
    const ours = mergeAttributes(fromModel(call, kind), fromInstance(call, kind));
    const all = mergeAttributes(isNumberBox ? asNumberBox(call, ours) : ours, extra, given, own);
    return writeAttributes(KINDS[kind].hasValue ? { ...all, value: oneLine(String(all.value ?? '')) } : all);
  }
  // The usual case, written out: it is most of the cost of a form.
  const { attributes } = place.wording;
  let fixed = attributes.get(kind);
  if (fixed === undefined) {
    fixed = writeAttributes(fromModel(call, kind));
    attributes.set(kind, fixed);
  }
  const checked = kind === 'checkbox' && place.value === true ? ' checked' : '';
  const value = KINDS[kind].hasValue ? ` value="${escapeHtml(oneLine(place.text))}"` : checked;
  return `${fixed} name="${escapeHtml(place.name)}" id="${call.id}"${value} aria-describedby="${describedBy(call)}"`;
}
