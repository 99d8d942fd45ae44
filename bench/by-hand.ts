import { Eta } from 'eta';
import { BOOLEANS, EMAILS, INTEGERS, STRINGS } from './work.js';

// One Eta template with every field written out, as a person would without a library. It has our markup,
// and shows errors too. The functions only save typing the same lines twenty times.

const REQUIRED = '{"kind":"required","message":"Fill in this field"}';
const WHOLE = '"message":"Enter a whole number, like 1,234"';
const RULES = {
  text: `'[${REQUIRED},{"kind":"length","max":50,"message":"Enter at most 50 characters"}]'`,
  mail: `'[{"kind":"email","message":"Enter an e-mail address, like name@example.com"}]'`,
  count: `'[{"kind":"number","symbols":{"decimal":".","group":","},${WHOLE}},${REQUIRED},{"kind":"integer",${WHOLE}},{"kind":"range","min":0,"max":1000,"message":"Enter a value from 0 to 1000"}]'`,
};

const words = (name: string): string => `${name[0]?.toUpperCase()}${name.slice(1, -1)} ${name.at(-1)?.toLowerCase()}`;
const state = (name: string): string =>
  `aria-describedby="${name}-message"<% if (it.errors.${name}) { %> aria-invalid="true"<% } %>`;
const message = (name: string): string =>
  `<span id="${name}-message" class="ef-message"><%= it.errors.${name} ?? '' %></span>`;

function box(name: string, isRequired: boolean, attributes: string): string {
  return `<div class="ef-field"><label for="${name}" class="ef-label"${isRequired ? ' data-required' : ''}>${words(name)}</label><input ${attributes} name="${name}" id="${name}" value="<%= it.model.${name} %>" ${state(name)}>${message(name)}</div>\n`;
}

function checkbox(name: string): string {
  return `<div class="ef-field ef-check"><input type="checkbox" class="ef-checkbox" value="true" data-ef-rules="[]" name="${name}" id="${name}"<% if (it.model.${name}) { %> checked<% } %> ${state(name)}><input type="hidden" name="${name}" value="false"><label for="${name}" class="ef-check-label">${words(name)}</label>${message(name)}</div>\n`;
}

export const FIELDS = [
  ...STRINGS.map((name) =>
    box(name, true, `type="text" class="ef-input" required maxlength="50" data-ef-rules=${RULES.text}`),
  ),
  ...EMAILS.map((name) => box(name, false, `type="email" class="ef-input" data-ef-rules=${RULES.mail}`)),
  ...INTEGERS.map((name) =>
    box(name, true, `type="text" class="ef-input" inputmode="numeric" required data-ef-rules=${RULES.count}`),
  ),
  ...BOOLEANS.map(checkbox),
].join('');

/** Compiled once, and called with no look-up by name. */
export function compileByHand(source: string): (data: object) => string {
  const eta = new Eta();
  const template = eta.compile(source);
  return (data) => eta.render(template, data);
}
