import type { EntityManager } from 'typeorm';
import { variantsOf } from '../../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../../metadata/fields/compiled-field.js';
import { StoreRefusal } from '../../../tables/store.js';
import { holdsKey, readProperty, writeProperty } from '../metadata.js';
import type { PlannedRelation } from '../plan.js';
import type { Row } from '../reading/row.js';
import { columnsToClear } from './foreign-keys.js';
import { unlink, unlinkAll } from './links.js';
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

const isAlwaysEditable = (field: CompiledField): boolean =>
  variantsOf(field).every(
    ({ inEditor, isReadOnly, fixed, showIf }) => inEditor && !isReadOnly && !fixed && showIf.length === 0,
  );

/** Whether a relation's rows are deleted with their record: where anyone who edits it could remove them, and the entities do not object. */
export function goesWithOwner({ relation, isOwned, field }: PlannedRelation): boolean {
  if (!isOwned || !field || !isAlwaysEditable(field) || !(relation.isOneToMany || relation.isOneToOne)) return false;
  return holdsKey(relation)
    ? relation.isCascadeRemove
    : !/SET NULL|RESTRICT/.test(relation.inverseRelation?.onDelete ?? '');
}

/** Deletes the rows that a record's form owns and that point at it, from the innermost, and its links. */
async function removeParts(manager: EntityManager, row: Row, isSoft: boolean, met: Set<Row>): Promise<void> {
  met.add(row);
  for (const planned of row.plan.relations.filter((each) => goesWithOwner(each) && !holdsKey(each.relation)))
    for (const part of row.related.get(planned.relation) ?? [])
      await removeRecord(manager, part, bare(part), isSoft, met);
  for (const relation of isSoft ? [] : row.metadata.manyToManyRelations)
    await unlinkAll(manager, relation, row.entity, row.plan);
}

/** Deletes a record with all that its form owns. `entity` has the relations that TypeORM is to cascade to by itself. */
export async function removeRecord(
  manager: EntityManager,
  row: Row,
  entity: object,
  isSoft: boolean,
  met = new Set<Row>(),
): Promise<void> {
  if (met.has(row) || (isSoft && !row.metadata.deleteDateColumn)) return;
  await removeParts(manager, row, isSoft, met);
  await (isSoft ? manager.softRemove(row.metadata.target, entity) : manager.remove(row.metadata.target, entity));
  for (const { relation } of row.plan.relations.filter((each) => goesWithOwner(each) && holdsKey(each.relation)))
    for (const part of row.related.get(relation) ?? []) await removeRecord(manager, part, bare(part), isSoft, met);
}

/** A record with those of its eager relations that are not its form's own. */
export function withEagerRelations(row: Row): object {
  const entity = bare(row);
  for (const planned of row.plan.relations)
    if (planned.relation.isEager && !goesWithOwner(planned) && !planned.relation.isManyToMany)
      writeProperty(entity, planned.relation, readProperty(row.entity, planned.relation));
  return entity;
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
