import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import { digestOf, digestOfValue, entryStart, keyDigestsOf, membersNote, noteEntry } from '../../offer/edit-note.js';
import { isShown } from '../../offer/fields.js';
import type { OfferedList } from '../../offer/row-identity.js';
import { sameValue } from '../../rules/rule.js';
import type { BoundField } from '../fields/bound-field.js';
import { objectIn } from '../fields/bound-object.js';

const noteInput = ({ escapedName }: BoundField, note: string): string =>
  note ? `<input type="hidden" name="${memberPath(escapedName, WIRE.was)}" value="${note}">` : '';

export const offeredList = ({ compiled, only, page }: BoundField): OfferedList => ({
  compiled,
  only,
  environment: page.environment,
});

/** Nothing tells whether a valid form that is shown again was saved, so what it changed goes without a note. */
const isInDoubt = ({ page, state }: BoundField): boolean => page.form?.isValid === true && state?.isTouched === true;

function entryOf(field: BoundField): string {
  const { compiled, state, original, only, page } = field;
  if (compiled.isPassword || compiled.isKey || (state && isInDoubt(field))) return '';
  const isAsDrawn =
    compiled.shape === 'scalar' && !compiled.isWriteOnly && !state?.isTouched && sameValue(original, field.value);
  const digest = isAsDrawn
    ? digestOf(field.text)
    : digestOfValue(compiled, original, only, page.environment) + membersNote(compiled, original, page.environment);
  return noteEntry(
    entryStart(field.shared.name.escaped),
    digest,
    compiled.showIf.length === 0 || isShown(compiled, field.scope.owner?.before ?? {}, page.environment.context),
  );
}

export const objectNote = (field: BoundField): string => noteInput(field, objectIn(field)?.takeNote() ?? '');

/**
 * Notes a field that has been drawn for editing, and gives the notes that are due. An object's are written
 * together at its end, unless its fields are drawn one by one from outside its template.
 */
export function editNotes(field: BoundField, drawing: BoundField | undefined): string {
  const own = field.content ? objectNote(field) : '';
  return field.scope.merges ? own + noteInOwner(field, drawing) : own;
}

function noteInOwner(field: BoundField, drawing: BoundField | undefined): string {
  const { parent } = field.scope;
  if (!parent || !field.isProperty || field.controls > 1) return '';
  objectIn(parent)?.note(entryOf(field));
  return parent === drawing ? '' : objectNote(parent);
}

/** For a list whose rows have keys: each row's key and content. */
export function rowsNote(list: BoundField): string {
  if (!list.scope.merges || list.compiled.shape !== 'list' || isInDoubt(list)) return '';
  const rows = (list.original ?? []) as unknown[];
  const { item } = list.compiled;
  const keys = keyDigestsOf(offeredList(list), rows);
  return keys
    ? noteInput(
        list,
        `-${keys.map((key, at) => noteEntry(entryStart(key), digestOfValue(item as CompiledField, rows[at], list.only, list.page.environment))).join('')}`,
      )
    : '';
}
