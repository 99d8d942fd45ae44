import type { FieldPlan } from '../../metadata/field.js';
import { WIRE } from '../../metadata/paths.js';
import { isMultiple } from '../../metadata/rows.js';
import { tokenOf } from '../../metadata/value-text.js';
import type { RowMatch } from '../../offer/row-match.js';
import { isFixed as hasFixedRows } from '../../offer/rows.js';
import { Refusal } from '../../rules/refusal.js';
import type { Slot } from '../binding.js';
import { Entry } from '../entry.js';
import type { Posted } from '../input/posted.js';
import { namedRows, repeatedRows, typedRow } from './list-rows.js';
import { assertNamed, countBuilt, isBlankRow, matchOf, type Row, rename, runCommand } from './rows.js';

const storedRows = (stored: readonly unknown[]): Row[] => stored.map((_, at) => ({ wireKey: String(at), at }));

function isOneControl({ plan, posted }: Slot): boolean {
  const names = posted?.json === 'array' ? [] : [...(posted?.children?.keys() ?? [])];
  return isMultiple(plan) && names.every((name) => name === WIRE.label || name === WIRE.choice);
}

function rowsOf(slot: Slot, posted: Posted, stored: readonly unknown[], isFixed: boolean, match: RowMatch): Row[] {
  const { binding } = slot.scope;
  const item = slot.plan.item as FieldPlan;
  const repeats = posted.json === 'array' ? [...(posted.children?.values() ?? [])] : posted.each();
  if (isOneControl(slot)) {
    const chosen =
      repeats.length > 0 || posted.json ? repeatedRows(repeats, item, stored, binding, []) : storedRows(stored);
    return [...chosen, ...typedRow(posted, item)];
  }
  if (item.shape !== 'scalar') return namedRows(slot, posted, stored, match);
  const named = posted.json === 'array' && !isFixed ? [] : namedRows(slot, posted, stored, match);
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
function settleChosen(entry: Entry, rows: Entry[], stored: readonly unknown[], slot: Slot): void {
  const token = (value: unknown): string => tokenOf(slot.plan.item as FieldPlan, value, slot.scope.binding.environment);
  const chosen = new Map(
    rows.filter((row) => !row.refusal && !row.isPending).map((row) => [token(row.value), row.value]),
  );
  const before = new Set(stored.map(token).filter((each) => each !== '' || chosen.has('')));
  entry.changed = chosen.size !== before.size || [...before].some((each) => !chosen.has(each));
  entry.value = entry.changed
    ? [...chosen.values()]
    : stored.map((each) => (each instanceof Date ? new Date(each) : each));
  const typed = rows.find((row) => row.wireKey === '' && row.refusal);
  entry.typed = typed?.typed;
  entry.matches = typed?.matches;
}

export function bindList(slot: Slot): Entry {
  const { plan, posted, original, scope, only } = slot;
  const { post } = scope.binding;
  const item = plan.item as FieldPlan;
  const stored: readonly unknown[] = Array.isArray(original) ? original : [];
  const entry = new Entry(plan, original);
  entry.isPosted = posted !== undefined;
  entry.isOneControl = isOneControl(slot);
  if (item.shape !== 'scalar') assertNamed(slot);
  if (item.shape !== 'scalar' && posted?.values.some((value) => value !== '' && value !== null))
    return entry.refuse(new Refusal('invalid'));
  if (posted?.json === 'object' && item.shape === 'scalar') return entry.refuse(new Refusal('invalid'));

  const isFixed = hasFixedRows(plan, only) && !entry.isOneControl;
  const match = matchOf({ ...slot, original: stored });
  let rows = posted ? rowsOf(slot, posted, stored, isFixed, match) : storedRows(stored);
  if (match.isStale || (isFixed && rows.some((row) => row.refusal))) entry.refuse(new Refusal('listChanged'));
  rows.push(...match.unseen.map((at) => ({ wireKey: '', at })));
  if (match.hasMoved) rename(rows);
  if (isFixed) rows = fixRows(rows, stored);
  else if (posted && post.hasCommand) entry.isCommanded = runCommand(rows, posted, plan, post.limits);

  const children: Entry[] = [];
  const keepsBlanks = isFixed || (post.hasCommand && !entry.isOneControl);
  for (const row of rows) {
    if (row.at === undefined && item.shape !== 'scalar') countBuilt(scope.binding, 1);
    const own = row.at === undefined ? undefined : stored[row.at];
    const child = scope.binding.field({ scope, plan: item, posted: row.posted, original: own, only, isRow: true });
    child.wireKey = row.wireKey;
    child.refusal ??= row.refusal;
    if (!keepsBlanks && isBlankRow(child, row)) continue;
    entry.changed ||= row.at !== children.length;
    children.push(child);
  }
  entry.children = children;
  entry.changed ||= children.length !== stored.length;
  entry.value = children.map(({ value }) => value);
  if (entry.isOneControl) settleChosen(entry, children, stored, slot);
  // A list that was missing and is still empty stays missing.
  if (!Array.isArray(original) && !slot.isRow && (entry.value as unknown[]).length === 0) {
    if (scope.isNew && posted && original === undefined) entry.value = [];
    else entry.value = original;
  }
  return entry;
}
