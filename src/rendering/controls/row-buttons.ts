import type { MessageKey } from '../../messages/messages.js';
import { COMMANDS, memberPath, WIRE } from '../../metadata/paths.js';
import { mayMove, rowBounds } from '../../offer/rows.js';
import type { BoundField, RowPosition } from '../fields/bound-field.js';
import type { BoundList } from '../fields/bound-list.js';
import { type Attributes, hiddenInput } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';

/** Enter presses a form's first submit button. Standing before ours, this one makes that a plain save. */
export const DEFAULT_BUTTON = '<button type="submit" hidden data-ef-default>OK</button>';

const LABELS: Record<keyof typeof COMMANDS, MessageKey> = {
  add: 'add',
  remove: 'remove',
  up: 'moveUp',
  down: 'moveDown',
  changeType: 'changeType',
};

type Command = keyof typeof COMMANDS;

export function commandButton(
  { page }: BoundField,
  escapedName: string,
  command: Command,
  disabled = false,
  label = '',
): string {
  const text = escapeHtml(label || page.environment.message(LABELS[command]));
  const own = `name="${escapedName}.${COMMANDS[command]}" value="1" formnovalidate data-ef-command="${command}"`;
  return `<button type="submit" class="${escapeHtml(page.classes.rowButton ?? '')}" ${own}${disabled ? ' disabled' : ''}>${text}</button>`;
}

const boundsOf = (list: BoundField): { min: number; max: number } => rowBounds(list.compiled, list.page.host.maxRows);

export function addButton(list: BoundField): string {
  const label = list.read(list.compiled.addLabel);
  return commandButton(list, list.escapedName, 'add', list.children.length >= boundsOf(list).max, label);
}

export function rowButtons(list: BoundField, row: RowPosition): string {
  const count = list.children.length;
  const name = escapeHtml(row.name);
  const remove = commandButton(list, name, 'remove', count <= boundsOf(list).min);
  if (!mayMove(list.compiled)) return remove;
  return (
    commandButton(list, name, 'up', row.at === 0) + commandButton(list, name, 'down', row.at === count - 1) + remove
  );
}

/** What ties a row to its place in the list, and a fixed dictionary's row to its key. */
export function rowMarker(list: BoundList, row: BoundField, withKey: boolean): string {
  const index = hiddenInput(memberPath(list.field.name, WIRE.index), row.row?.wireKey ?? '');
  const key = withKey ? list.keyFieldOf(row) : undefined;
  return key ? index + hiddenInput(key.name, key.text) : index;
}

/** What the script needs to add and remove rows. */
export const listAttributes = (list: BoundField): Attributes => ({
  'data-ef-rows': JSON.stringify({ ...boundsOf(list), label: list.page.environment.message('row') }),
});
