import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { asArray, isMultiple } from '../../metadata/fields/lists.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { itemPath, memberPath } from '../../metadata/paths.js';
import type { FieldState, ListState, ObjectState } from '../field-state.js';
import { BoundForm } from '../form.js';
import { applyChanges, pairRows } from './apply.js';
import { fieldsToWrite, valueToWrite } from './changes.js';

// What a post changed, in the terms of the model. A store writes this, and nothing else.

interface FieldChange {
  readonly field: CompiledField;
  /** Where the form shows it. */
  readonly path: string;
}

/** A value, a picked record, a list of plain values or a dictionary, set as a whole. */
export interface ValueChange extends FieldChange {
  readonly kind: 'value';
  readonly from: unknown;
  readonly to: unknown;
}

/** Members that were added to or removed from a list of records or choices. */
export interface MembersChange extends FieldChange {
  readonly kind: 'members';
  readonly added: readonly unknown[];
  readonly removed: readonly unknown[];
}

/** The rows of a list that the form edits. A nested object counts as a list of at most one. */
export interface RowsChange extends FieldChange {
  readonly kind: 'rows';
  /** Every row that it now has, in order, changed or not. */
  readonly rows: readonly RowChange[];
  readonly removed: readonly object[];
  /** Whether any row was added, removed or moved. */
  readonly isRearranged: boolean;
}

export type Change = ValueChange | MembersChange | RowsChange;

/** The record itself, or one of its rows. */
export interface RowChange {
  readonly path: string;
  /** As it was when the post was bound. Undefined for a new one. */
  readonly stored: object | undefined;
  readonly value: object;
  readonly changes: readonly Change[];
  /** Sets the changed fields on an entity, through its setters. */
  applyTo(target: object): void;
}

const listOf = (value: unknown): unknown[] => [asArray(value) ?? []].flat();

function rowChange(state: FieldState | undefined, value: object, path: string, environment: Environment): RowChange {
  if (state?.shape !== 'object' || !state.original || state.before !== state.original)
    return { path, stored: undefined, value, changes: [], applyTo: () => undefined };
  return {
    path,
    stored: state.original,
    value,
    changes: fieldsToWrite(state, false).map((field) => changeOf(field, state, path, environment)),
    applyTo: (target) => applyChanges(state, target as AnyModel, false, environment),
  };
}

function membersOf({ compiled, original }: ListState, value: unknown, environment: Environment) {
  const token = (member: unknown): string => tokenOf(compiled.item as CompiledField, member, environment);
  const onlyIn = (list: unknown, other: unknown): unknown[] => {
    const tokens = new Set(listOf(other).map(token));
    return listOf(list).filter((member) => !tokens.has(token(member)));
  };
  return { added: onlyIn(value, original), removed: onlyIn(original, value) };
}

function changeOf(state: FieldState, owner: ObjectState, ownerPath: string, environment: Environment): Change {
  const { compiled: field, original } = state;
  const path = memberPath(ownerPath, field.name);
  const value = valueToWrite(owner, state);
  if (state.shape === 'list' && isMultiple(field))
    return { kind: 'members', field, path, ...membersOf(state, value, environment) };
  const isRowList = state.shape === 'list' && field.item?.shape === 'object';
  if (!isRowList && state.shape !== 'object') return { kind: 'value', field, path, from: original, to: value ?? null };
  const rows = isRowList
    ? pairRows(state, listOf(value)).map((row, at) =>
        rowChange(row.state, row.value as object, itemPath(path, at), environment),
      )
    : listOf(value).map((object) => rowChange(state, object as object, path, environment));
  const before = listOf(original) as object[];
  const kept = new Set(rows.map(({ stored }) => stored));
  const isRearranged = rows.length !== before.length || rows.some(({ stored }, at) => stored !== before[at]);
  return { kind: 'rows', field, path, rows, removed: before.filter((row) => !kept.has(row)), isRearranged };
}

/** What a valid form changes in the record that it was bound to. For an untouched one, `changes` is empty. */
export function changeListOf(form: object): RowChange {
  if (!(form instanceof BoundForm)) throw new TypeError('A store needs the form that bind gave, and not a copy of it.');
  if (!form.isValid) throw new Error('A store needs a valid form. Write if (!form.isValid) return form; before it.');
  const { root, environment, isNew } = form.state;
  return {
    path: '',
    stored: root.original as object,
    value: form.model,
    changes: fieldsToWrite(root, isNew).map((field) => changeOf(field, root, '', environment)),
    applyTo: (target) => void form.applyTo(target),
  };
}
