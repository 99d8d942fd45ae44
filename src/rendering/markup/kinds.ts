import { LINE_SEPARATOR, unifyLineEnds } from '../../text/text.js';
import { ENTITIES, replaceCharacters } from './safe-html.js';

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
export type Kind = ControlKind | 'any';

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
const DAY = '(?!0000)\\d{4}-(?!00)\\d\\d-(?!00)\\d\\d';
const CLOCK = '([01]\\d|2[0-3]):\\d\\d(:\\d\\d)?';
const UNPADDED = /^\S(.*\S)?$/s;

const TRAITS: Record<Kind, Traits> = {
  text: box('text'),
  search: box('search'),
  tel: box('tel'),
  // Chromium rewrites a host that is not ASCII, and turns straße into strasse.
  email: box('email', /^[!-~]([ -~]*[!-~])?$/),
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

export type KindInfo = Traits & { readonly kind: Kind };

const KINDS = new Map(Object.entries(TRAITS).map(([kind, traits]) => [kind, { kind, ...traits } as KindInfo]));

/** The kind that is wanted, or plain text where that kind could not hold the text. One that was refused goes there too. */
export function fitting(wanted: Kind, { text, typed }: { text: string; typed: string | undefined }): KindInfo {
  const info = KINDS.get(wanted);
  if (!info)
    throw new TypeError(`attributesFor does not know "${wanted}". Write attributesFor('text', { type: '${wanted}' }).`);
  const fits = !info.holds || text === '' || (typed === undefined && info.holds.test(text));
  return fits ? info : (KINDS.get('text') as KindInfo);
}

const SPECIAL = /[&<>"'\r\n]/;
/** An `<input>` strips line ends, so they go as a character that the binder turns back. */
const IN_INPUT = ENTITIES.with(10, LINE_SEPARATOR);

export function inputText(text: string): string {
  return SPECIAL.test(text) ? replaceCharacters(unifyLineEnds(text), IN_INPUT) : text;
}
