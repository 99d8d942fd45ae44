import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isMultiple, numberRows } from '../../metadata/fields/lists.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { WIRE } from '../../metadata/paths.js';
import type { RowMatch } from '../../offer/row-match.js';
import { isFixed as hasFixedRows, mayMove } from '../../offer/rows.js';
import { FieldError } from '../../text/field-error.js';
import type { BindTarget } from '../binding.js';
import type { FieldState, RowState, ScalarState } from '../field-state.js';
import { isUnbound, ListState } from '../field-state.js';
import type { PostedValue } from '../input/posted.js';
import { mergeMembers } from '../merging/members.js';
import { RowMerge } from '../merging/rows.js';
import { namedRows, repeatedRows, typedRow } from './list-rows.js';
import { assertNamed, countBuilt, isBlankRow, matchOf, type Row, rename, runCommand } from './rows.js';

const storedRows = (stored: readonly unknown[]): Row[] => stored.map((_, at) => ({ wireKey: String(at), at }));

function isOneControl({ compiled, posted }: BindTarget): boolean {
  const names = posted?.json === 'array' ? [] : [...(posted?.children?.keys() ?? [])];
  return isMultiple(compiled) && names.every((name) => name === WIRE.label || name === WIRE.choice);
}

function rowsOf(
  target: BindTarget,
  posted: PostedValue,
  stored: readonly unknown[],
  isFixed: boolean,
  match: RowMatch,
): Row[] {
  const { binding } = target.parent;
  const item = target.compiled.item as CompiledField;
  const repeats = posted.json === 'array' ? [...(posted.children?.values() ?? [])] : posted.each();
  if (isOneControl(target)) {
    const chosen =
      repeats.length > 0 || posted.json ? repeatedRows(repeats, item, stored, binding, []) : storedRows(stored);
    return [...mergeMembers(chosen, target, stored), ...typedRow(posted, item)];
  }
  if (item.shape !== 'scalar') return namedRows(target, posted, stored, match);
  const named = posted.json === 'array' && !isFixed ? [] : namedRows(target, posted, stored, match);
  if (!isFixed) return [...named, ...repeatedRows(repeats, item, stored, binding, named)];
  // In a fixed list, repeated values go by position. A lone blank one is the marker.
  const byPosition = named.length === 0 && posted.values.some((value) => value !== '');
  return byPosition ? repeats.map((each, at) => ({ wireKey: String(at), posted: each, at })) : named;
}

/** Every stored row in its stored place, with what was posted for it. */
function fixRows(rows: Row[], stored: readonly unknown[]): Row[] {
  const byPlace = new Map(rows.map((row) => [row.at, row.posted]));
  return storedRows(stored).map((row) => ({ ...row, posted: byPlace.get(row.at) }));
}

/** Checkboxes and chips have no order and no repeats, so the same values again are no change. */
function settleChosen(state: ListState, rows: RowState[], stored: readonly unknown[], target: BindTarget): void {
  const token = (value: unknown): string =>
    tokenOf(target.compiled.item as CompiledField, value, target.parent.binding.environment);
  const chosen = new Map(
    rows.filter((row) => !isUnbound(row.state)).map(({ state: { value } }) => [token(value), value]),
  );
  const before = new Set(stored.map(token).filter((each) => each !== '' || chosen.has('')));
  state.changed = chosen.size !== before.size || [...before].some((each) => !chosen.has(each));
  state.value = state.changed
    ? [...chosen.values()]
    : stored.map((each) => (each instanceof Date ? new Date(each) : each));
  state.box = rows.find((row) => row.wireKey === '' && row.state.error)?.state as ScalarState | undefined;
}

/** The rows to bind, in their order: as posted, and then as the stored list and the pressed button have it. */
function arrangeRows(
  state: ListState,
  target: BindTarget,
  stored: readonly unknown[],
  isFixed: boolean,
  merge: RowMerge | undefined,
): Row[] {
  const { compiled, posted } = target;
  const { post } = target.parent.binding;
  if (!posted) return storedRows(stored);
  const match = matchOf({ ...target, original: stored });
  let rows = rowsOf(target, posted, stored, isFixed, match);
  if (merge) rows = merge.withoutRemoved(merge.apartFromTheirs(rows));
  if (match.isStale || (isFixed && rows.some((row) => row.error))) state.refuse(new FieldError('listChanged'));
  rows.push(...match.unseen.map((at) => ({ wireKey: '', at })));
  if (isFixed) rows = fixRows(rows, stored);
  else if (post.hasCommand) state.isCommanded = runCommand(rows, posted, compiled, post.limits);
  if (!mayMove(compiled) && !state.isOneControl) rows.sort((a, b) => (a.at ?? stored.length) - (b.at ?? stored.length));
  if (merge && !isFixed) rows = merge.withTheirs(rows);
  if (
    match.hasMoved ||
    (merge && rows.some(({ wireKey, at }) => (at === undefined ? /^\d+$/.test(wireKey) : wireKey !== String(at))))
  )
    rename(rows);
  state.error ??= merge?.errorFor(rows);
  return rows;
}

export function bindList(target: BindTarget): FieldState {
  const { compiled, posted, original, parent, only } = target;
  const { post } = parent.binding;
  const item = compiled.item as CompiledField;
  const stored: readonly unknown[] = Array.isArray(original) ? original : [];
  const state = new ListState(compiled, original, posted !== undefined);
  state.isOneControl = isOneControl(target);
  if (item.shape !== 'scalar') assertNamed(target);
  if (item.shape !== 'scalar' && posted?.values.some((value) => value !== '' && value !== null))
    return state.refuse(new FieldError('invalid'));
  if (posted?.json === 'object' && item.shape === 'scalar') return state.refuse(new FieldError('invalid'));

  const isFixed = hasFixedRows(compiled, only) && !state.isOneControl;
  const merge = RowMerge.of(target, stored);
  const rows = arrangeRows(state, target, stored, isFixed, merge);

  const children: RowState[] = [];
  const keepsBlanks = isFixed || (post.hasCommand && !state.isOneControl);
  for (const row of rows) {
    if (row.at === undefined && item.shape !== 'scalar') countBuilt(parent.binding, 1);
    const own = row.at === undefined ? undefined : stored[row.at];
    const child = parent.binding.field({
      parent,
      compiled: item,
      posted: row.posted,
      original: own,
      only,
      isRow: true,
      merges: merge !== undefined,
      was: merge?.digestOf(row),
    });
    child.error ??= row.error;
    if (!keepsBlanks && isBlankRow(child, row)) continue;
    state.changed ||= row.at !== children.length;
    children.push({ wireKey: row.wireKey, state: child });
  }
  state.rows = children;
  state.changed ||= children.length !== stored.length;
  state.value = children.map((row) => row.state.value);
  if (state.isOneControl) settleChosen(state, children, stored, target);
  else if (state.changed || parent.isNew) numberRows(compiled, state.value as unknown[]);
  // A list that was missing and is still empty stays missing.
  if (!Array.isArray(original) && !target.isRow && (state.value as unknown[]).length === 0) {
    if (parent.isNew && posted && original === undefined) state.value = [];
    else state.value = original;
  }
  return state;
}
