import { Eta } from 'eta';
import { BOOLEANS, EMAILS, INTEGERS, STRINGS } from './work.js';

// Eta templates with every field written out, as a person would without a library. They have our markup,
// and show errors too. The functions only save typing the same lines twenty times.

const REQUIRED = '{"kind":"required","message":"Fill in this field"}';
const LENGTH = '{"kind":"length","max":50,"message":"Enter at most 50 characters"}';
const MAIL = '{"kind":"email","message":"Enter an e-mail address, like name@example.com"}';
const WHOLE = '"message":"Enter a whole number, like 1,234"';
const NUMBER = `{"kind":"number","symbols":{"decimal":".","group":","},${WHOLE}}`;
const COUNT = `{"kind":"integer",${WHOLE}},{"kind":"range","min":0,"max":1000,"message":"Enter a value from 0 to 1000"}`;

/** How a form differs from the plain one. */
export interface Look {
  /** Each field is locked while `isClosed`. */
  locks?: boolean;
  /** Each label comes from this function of the model. */
  labels?: boolean;
  /** The fields are those of an optional object of this name. */
  within?: string;
  /** Each address is required while the first box is ticked, and each text and number shown only then. */
  depends?: boolean;
  /** Lengths are in characters, as a schema counts them. */
  characters?: boolean;
}

export const words = (name: string): string =>
  `${name[0]?.toUpperCase()}${name.slice(1, -1)} ${name.at(-1)?.toLowerCase()}`;

const message = (name: string, id = name): string =>
  `<span id="${id}-message" class="ef-message"><% if (it.errors.${name}) { %><span><%= it.errors.${name} %></span><% } %></span>`;
const invalid = (name: string): string => `<% if (it.errors.${name}) { %> aria-invalid="true"<% } %>`;
const either = (look: Look, locked: string, open: string): string =>
  look.locks ? `<% if (it.model.isClosed) { %>${locked}<% } else { %>${open}<% } %>` : open;
const labelOf = (name: string, { labels }: Look): string =>
  labels ? `<%= it.label(it.model, '${words(name)}') %>` : words(name);
const namesOf = (name: string, { within }: Look): string[] =>
  within ? [`${within}.${name}`, `${within}_${name}`] : [name, name];

const TICKED = '{"name":"flagA","stored":<%= it.model.flagA %>,"texts":["","false"],"not":true}';

function box(
  name: string,
  look: Look,
  type: string,
  mode: string,
  isRequired: boolean,
  more: string,
  rules: string[],
): string {
  const [posted, id] = namesOf(name, look);
  const required = isRequired && !look.within;
  const sent = rules.filter((rule) => rule !== REQUIRED || required).join();
  const open = `${required && !look.depends ? ' required' : ''}${more} data-ef-rules='[${sent}]'`;
  const mark = required
    ? either(look, '', ' data-required')
    : look.depends
      ? '<% if (it.model.flagA) { %> data-required<% } %>'
      : '';
  const field = `<div class="ef-field"><label for="${id}" class="ef-label"${mark}>${labelOf(name, look)}</label><input type="${type}" class="ef-input"${mode}${either(look, ' readonly', open)}${invalid(name)} name="${posted}" id="${id}" value="<%= it.model.${name} %>" aria-describedby="${id}-message">${message(name, id)}</div>`;
  if (!look.depends || !isRequired) return `${field}\n`;
  return `<div data-ef-show='[${TICKED}]'<% if (it.model.flagA) { %>>${field}<% } else { %> hidden><template>${field}</template><% } %></div>\n`;
}

function checkbox(name: string, look: Look): string {
  const [posted, id] = namesOf(name, look);
  const marker = either(look, '', `<input type="hidden" name="${posted}" value="false">`);
  return `<div class="ef-field ef-check"><input type="checkbox" class="ef-checkbox"${either(look, ' disabled', ' data-ef-rules="[]"')}${invalid(name)} name="${posted}" id="${id}" value="true"<% if (it.model.${name}) { %> checked<% } %> aria-describedby="${id}-message">${marker}<label for="${id}" class="ef-check-label">${labelOf(name, look)}</label>${message(name, id)}</div>\n`;
}

export function profileByHand(look: Look = {}): string {
  const mail = look.depends ? [`${REQUIRED.slice(0, -1)},"when":[${TICKED}]}`, MAIL] : [MAIL];
  const [limit, length] = look.characters
    ? ['', LENGTH.replace('50,', '50,"ofCharacters":true,')]
    : [' maxlength="50"', LENGTH];
  const fields = [
    ...STRINGS.map((name) => box(name, look, 'text', '', true, limit, [REQUIRED, length])),
    ...EMAILS.map((name) => box(name, look, 'email', '', false, '', mail)),
    ...INTEGERS.map((name) => box(name, look, 'text', ' inputmode="numeric"', true, '', [NUMBER, REQUIRED, COUNT])),
    ...BOOLEANS.map((name) => checkbox(name, look)),
  ].join('');
  const { within } = look;
  if (!within) return fields;
  return `<fieldset class="ef-fieldset" data-ef-part><legend id="${within}-label" class="ef-group-legend">Profile</legend><div id="${within}" class="ef-object">${fields}</div>${message(within)}</fieldset>`;
}

const framed = (name: string, control: string): string =>
  `<div class="ef-field"><label for="${name}" class="ef-label">${words(name)}</label>${control}${message(name)}</div>\n`;
const named = (name: string, posted = name): string => `${invalid(name)} name="${posted}" id="${name}"`;

export const textByHand = (name: string): string =>
  box(name, {}, 'text', '', true, ' maxlength="50"', [REQUIRED, LENGTH]);

export function selectByHand(name: string, options: string[]): string {
  const option = (value: string): string =>
    `<option value="${value}"<% if (it.model.${name} === '${value}') { %> selected<% } %>>${value}</option>`;
  return framed(
    name,
    `<select class="ef-input ef-select" data-ef-rules="[]"${named(name)} aria-describedby="${name}-message"><option value="">Not set</option>${options.map(option).join('')}</select>`,
  );
}

export function dateByHand(name: string): string {
  return framed(
    name,
    `<input type="date" class="ef-input" data-ef-rules='[{"kind":"date","message":"Enter a date, like 5/27/2008"}]'${named(name)} value="<%= it.model.${name}.toISOString().slice(0, 10) %>" aria-describedby="${name}-message">`,
  );
}

const SUGGEST = {
  url: '/_forms/lookups/places',
  param: 'term',
  minLength: 1,
  freeText: false,
  paged: true,
  parents: {},
  texts: {
    loading: 'Searching',
    none: 'No matches',
    failed: 'Suggestions are not available. You can still send the form',
    count: 'Suggestions: {number}',
    more: 'Show more',
    remove: 'Remove',
    added: 'Added: {label}',
    removed: 'Removed: {label}',
    required: 'Required',
  },
};

export function autoCompleteByHand(name: string): string {
  const label = `<%= it.labels.get(it.model.${name}) %>`;
  return framed(
    name,
    `<div class="ef-combo" data-ef-suggest="${JSON.stringify(SUGGEST).replaceAll('"', '&quot;')}"><input type="hidden" name="${name}" value="<%= it.model.${name} %>"><input type="text" class="ef-input" autocomplete="off" data-ef-rules="[]"${named(name, `${name}.label`)} value="${label}" aria-describedby="${name}-message"></div><input type="hidden" name="${name}.$shown" value="${label}">`,
  );
}

/** Compiled once, and called with no look-up by name. */
export function compileByHand(source: string): (data: object) => string {
  const eta = new Eta();
  const template = eta.compile(source);
  return (data) => eta.render(template, data);
}
