import type { FieldPlan } from '../metadata/field.js';
import { LINE_SEPARATOR, unifyLineEnds } from '../rules/text.js';
import { type Attributes, mergeAttributes, writeAttributes } from './attributes.js';
import type { Call } from './call.js';
import { nativeConstraints } from './live/constraints.js';
import { browserRules, keepsStored } from './live/rules.js';
import type { Place } from './places/place.js';
import { escapeHtml } from './safe-html.js';

/**
 * An input's type; `textarea` or `select`; `choice` for a checkbox in a list; `choices` for the element
 * around radios or such checkboxes; `group` for the element around an object's fields or a list's rows.
 */
export type ControlKind =
  | 'text'
  | 'search'
  | 'email'
  | 'url'
  | 'tel'
  | 'password'
  | 'date'
  | 'time'
  | 'datetime-local'
  | 'month'
  | 'color'
  | 'file'
  | 'checkbox'
  | 'radio'
  | 'textarea'
  | 'select'
  | 'choice'
  | 'choices'
  | 'group';

/** `any` is for `field.attributes`, which suit a control of any kind. */
type Kind = ControlKind | 'any';

interface Traits {
  type?: string;
  /** The key of its class in the theme. */
  part?: string;
  /** Text can be locked and still be read and copied. The other kinds can only be disabled. */
  lock?: 'readonly' | 'disabled';
  hasValue?: boolean;
  /** What the control can hold. A browser would drop or alter other text, so that goes in a plain box. */
  holds?: RegExp;
}

const box = (type: string, holds?: RegExp): Traits => ({
  type,
  part: 'input',
  lock: 'readonly',
  hasValue: true,
  holds,
});
const DAY = '(?!0000)\\d{4}-\\d\\d-\\d\\d';
const CLOCK = '\\d\\d:\\d\\d(:\\d\\d)?';
const UNPADDED = /^\S(.*\S)?$/s;

const KINDS: Record<Kind, Traits> = {
  text: box('text'),
  search: box('search'),
  tel: box('tel'),
  email: box('email', UNPADDED),
  url: box('url', UNPADDED),
  date: box('date', new RegExp(`^${DAY}$`)),
  time: box('time', new RegExp(`^${CLOCK}$`)),
  'datetime-local': box('datetime-local', new RegExp(`^${DAY}T${CLOCK}$`)),
  month: box('month', /^(?!0000)\d{4}-\d\d$/),
  color: { ...box('color', /^#[\da-f]{6}$/), part: 'color', lock: 'disabled' },
  password: { ...box('password'), hasValue: false },
  file: { type: 'file', part: 'file', lock: 'disabled' },
  checkbox: { type: 'checkbox', part: 'checkbox', lock: 'disabled' },
  choice: { type: 'checkbox', part: 'checkbox', lock: 'disabled' },
  radio: { type: 'radio', part: 'checkbox', lock: 'disabled' },
  textarea: { part: 'input', lock: 'readonly' },
  select: { part: 'select', lock: 'disabled' },
  any: { lock: 'disabled' },
  choices: { part: 'choices' },
  group: {},
};

/** An `<input>` strips line ends from its value. This keeps them, and the binder turns them back. */
export function oneLine(text: string): string {
  return /[\r\n]/.test(text) ? unifyLineEnds(text).replaceAll('\n', LINE_SEPARATOR) : text;
}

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

/** Whether `fromModel` gives the same for every instance, so that it is worked out once. */
export function isPlain(place: Place): boolean {
  const { plan, memo } = place;
  memo.isPlain ??=
    !plan.hasLiveText &&
    !plan.isPassword &&
    (plan.item ?? plan).type !== File &&
    plan.dateKind !== 'DateTime' &&
    plan.dateKind !== 'Time' &&
    plan.rules.every(({ kind }) => kind !== 'compare' && kind !== 'remote');
  return memo.isPlain && place.declared.clauses.length === 0 && place.mayHide === 'no' && !place.isInOptional;
}

/** The kind that is wanted, or plain text where that kind could not hold the place's text. */
export function fitting(wanted: Kind, place: Place): Kind {
  if (wanted === 'text') return wanted;
  const { holds } = KINDS[wanted];
  return holds && place.text !== '' && (place.typed !== undefined || !holds.test(place.text)) ? 'text' : wanted;
}

/** The attributes of a field's control: ours, then the template's `extra`, then those given to the helper. */
export function controlAttributes(call: Call, wanted: Kind, extra?: Attributes): string {
  const { place } = call;
  if (!Object.hasOwn(KINDS, wanted))
    throw new TypeError(`attributesFor does not know "${wanted}". Write attributesFor('text', { type: '${wanted}' }).`);
  const kind = fitting(wanted, place);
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
    const all = mergeAttributes(fromModel(call, kind), fromInstance(call, kind), extra, given, own);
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
