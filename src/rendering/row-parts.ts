import { COMMANDS, memberPath, WIRE } from '../metadata/paths.js';
import { rowBounds } from '../offer/rows.js';
import type { MessageKey } from '../rules/messages.js';
import { type Attributes, hiddenInput } from './attributes.js';
import type { Place, RowFacts } from './places/place.js';
import { isResizable, rowsOf } from './places/rows.js';
import { escapeHtml } from './safe-html.js';

/** Enter presses a form's first submit button. Standing before ours, this one makes that a plain save. */
export const DEFAULT_BUTTON = '<button type="submit" hidden data-ef-default>OK</button>';

const LABELS: Record<keyof typeof COMMANDS, MessageKey> = {
  add: 'add',
  remove: 'remove',
  up: 'moveUp',
  down: 'moveDown',
  changeType: 'changeType',
};

export function commandButton(place: Place, name: string, command: keyof typeof COMMANDS, disabled = false): string {
  const { classes, environment } = place.page;
  const label = escapeHtml(environment.say(LABELS[command]));
  const wire = escapeHtml(memberPath(name, COMMANDS[command]));
  return `<button type="submit" class="${escapeHtml(classes.rowButton ?? '')}" name="${wire}" value="1" formnovalidate data-ef-command="${command}"${disabled ? ' disabled' : ''}>${label}</button>`;
}

export function addButton(list: Place): string {
  return commandButton(list, list.name, 'add', rowsOf(list).length >= rowBounds(list.plan, list.page.host.maxRows).max);
}

export function rowButtons(list: Place, { name, at }: RowFacts): string {
  const count = rowsOf(list).length;
  const remove = commandButton(list, name, 'remove', count <= rowBounds(list.plan, list.page.host.maxRows).min);
  if (list.plan.shape === 'map') return remove;
  return commandButton(list, name, 'up', at === 0) + commandButton(list, name, 'down', at === count - 1) + remove;
}

/** What ties a row to its place in the list, and a fixed dictionary's row to its key. */
export function rowMarker(list: Place, { wireKey, keyPlace }: RowFacts, withKey = !isResizable(list)): string {
  const index = hiddenInput(memberPath(list.name, WIRE.index), wireKey);
  return keyPlace && withKey ? index + hiddenInput(keyPlace.name, keyPlace.text) : index;
}

/** What the script needs to add and remove rows. */
export function listAttributes(list: Place): Attributes {
  const { host, environment } = list.page;
  return { 'data-ef-rows': JSON.stringify({ ...rowBounds(list.plan, host.maxRows), label: environment.say('row') }) };
}
