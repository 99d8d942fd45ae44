import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import type { RowChange } from '../../../binding/saving/change-list.js';
import { sourceOf } from '../../../binding/saving/to-model.js';
import { StoreRefusal } from '../../../tables/store.js';
import type { Column } from '../metadata.js';
import type { Plan } from '../plan.js';
import type { Row } from '../reading/row.js';
import { binderFor, hasKeySql, ROW, selectFrom, slices } from '../sql.js';

// A post is bound outside the transaction, since its lookups need connections of their own. So a save locks the row,
// reads it again, and writes only if it is still what the post was bound to.

const rowsSeen = new WeakMap<object, Row>();

export function remember(rows: readonly Row[]): void {
  for (const row of rows) rowsSeen.set(row.entity, row);
}

/** The row as it was read, for an object that a form was bound to. Undefined where the application read it by itself. */
export const seenAs = (stored: object): Row | undefined => rowsSeen.get(sourceOf(stored));

export const keyOfStored = (plan: Plan, stored: object): unknown[] => seenAs(stored)?.key ?? plan.keyIn(stored);

export const savedMeanwhile = (): StoreRefusal => new StoreRefusal('savedMeanwhile');

/** A column that was selected in two ways, for two models, cannot be compared. */
function isSameIn(seen: Row, now: Row, column: Column): boolean {
  const [before, after] = [seen.rawOf(column), now.rawOf(column)];
  const isComparable =
    seen.plan === now.plan || seen.plan.valuesOf(column).select('') === now.plan.valuesOf(column).select('');
  return (
    !isComparable ||
    before === undefined ||
    after === undefined ||
    isDeepStrictEqual(before, after) ||
    isSameDate(before, after)
  );
}

/** Two dates that are invalid, as MySQL's zero date is, are not deeply equal. */
const isSameDate = (a: unknown, b: unknown): boolean => a instanceof Date && b instanceof Date && Object.is(+a, +b);

export const hasSameValues = (seen: Row, now: Row, columns: readonly Column[] = now.plan.metadata.columns): boolean =>
  columns.every((column) => column.isVirtualProperty || isSameIn(seen, now, column));

/** Whether nothing has changed in a row, or in any that was loaded with it. */
export function isUnchanged(seen: Row, now: Row, compared = new Set<Row>()): boolean {
  if (compared.has(now)) return true;
  compared.add(now);
  return (
    hasSameValues(seen, now) &&
    [...now.related].every(([relation, rows]) => {
      const before = seen.related.get(relation);
      return (
        !before ||
        (before.length === rows.length && rows.every((row, at) => isUnchanged(before[at] as Row, row, compared)))
      );
    })
  );
}

export async function lockRows(manager: EntityManager, plan: Plan, keys: readonly unknown[][]): Promise<void> {
  if (!plan.dialect.locksRows) return;
  for (const slice of slices(keys)) {
    const builder = selectFrom(manager, plan).select('1').setLock('pessimistic_write');
    await builder.where(hasKeySql(plan, slice, binderFor(builder), ROW)).getRawMany();
  }
}

/** Locks the nested rows that a post changes or removes, since they may have a form of their own too. */
export async function lockNestedRows(
  manager: EntityManager,
  plan: Plan,
  { changes }: RowChange,
  prefix = '',
): Promise<void> {
  for (const change of changes) {
    if (change.kind !== 'rows') continue;
    const path = prefix + change.field.name;
    const related = plan.relationAt(path)?.plan();
    const edited = change.rows.filter((row) => row.changes.length > 0);
    const stored = [...edited.flatMap((row) => row.stored ?? []), ...change.removed];
    if (related)
      await lockRows(
        manager,
        related,
        stored.map((row) => keyOfStored(related, row)),
      );
    if (related || plan.metadata.findEmbeddedWithPropertyPath(path))
      for (const row of edited) await lockNestedRows(manager, related ?? plan, row, related ? '' : `${path}.`);
  }
}
