import type { EntityManager } from 'typeorm';
import { StoreRefusal } from '../../../tables/store.js';
import { holdsKey, writeProperty } from '../metadata.js';
import type { PlannedRelation } from '../plan.js';
import type { Row } from '../reading/row.js';
import { columnsToClear } from './foreign-keys.js';
import { unlink } from './links.js';
import { copyEntity } from './staging.js';

/** Without its relations, which TypeORM would cascade to, even where they were only picked. */
function bare(row: Row): object {
  const entity = copyEntity(row);
  for (const relation of row.metadata.relations)
    if (!relation.isLazy && !relation.joinColumns.some(({ isPrimary }) => isPrimary))
      writeProperty(entity, relation, undefined);
  return entity;
}

/** Deletes a row, and first the rows that its form owns. */
export async function deleteRow(manager: EntityManager, row: Row, deleted = new Set<Row>()): Promise<void> {
  if (deleted.has(row)) return;
  deleted.add(row);
  for (const planned of row.plan.relations) {
    const rows = planned.isOwned ? (row.related.get(planned.relation) ?? []) : [];
    if (planned.relation.inverseRelation?.onDelete !== 'CASCADE' || planned.relation.isManyToMany)
      await releaseRows(manager, row, planned, rows, deleted);
    else for (const each of rows) await deleteRow(manager, each, deleted);
  }
  await manager.remove(row.metadata.target, bare(row));
}

/** Takes rows out of a list, as their relation's `orphanedRowAction` declares. */
export async function releaseRows(
  manager: EntityManager,
  owner: Row,
  { relation, isOwned }: PlannedRelation,
  rows: readonly Row[],
  deleted = new Set<Row>(),
): Promise<void> {
  const action = relation.inverseRelation?.orphanedRowAction ?? 'nullify';
  const mayBeNull = columnsToClear(relation.inverseRelation?.joinColumns ?? []).every(({ isNullable }) => isNullable);
  if (rows.length === 0 || holdsKey(relation)) return;
  if (relation.isManyToMany || (action === 'nullify' && mayBeNull))
    return unlink(
      manager,
      relation,
      owner.entity,
      rows.map(({ entity }) => entity),
      owner.plan,
    );
  // Unticking a record in a list of choices is no reason to delete it.
  if (action === 'nullify' && !isOwned) throw new StoreRefusal('linkBroken');
  for (const row of rows)
    if (action === 'soft-delete') await manager.softRemove(row.metadata.target, bare(row));
    else if (action !== 'disable') await deleteRow(manager, row, deleted);
}
