import type { EntityManager } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import type { Column, Relation } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { binderFor, columnSql, hasKeySql, junctionSql, slices } from '../sql.js';
import { type ForeignKeys, foreignKeysTo, setForeignKeys } from './foreign-keys.js';

/** The row of a join table between two entities. */
function junctionRow(relation: Relation, owner: object, member: object, plan: Plan): Map<Column, unknown> {
  const { near, far } = junctionSql(relation, plan);
  return new Map([...foreignKeysTo(owner, near, plan), ...foreignKeysTo(member, far, plan)]);
}

/** Sets or clears the foreign key of the rows on the other side. */
async function point(
  manager: EntityManager,
  relation: Relation,
  members: readonly object[],
  owner: object | null,
  plan: Plan,
): Promise<void> {
  const related = planFor(relation.inverseEntityMetadata, plan.dataSource);
  const { metadata } = related;
  const keys = foreignKeysTo(owner, relation.inverseRelation?.joinColumns ?? [], plan);
  // Only TypeORM's `save` keeps the paths of a tree in step.
  if (metadata.treeType && relation.isTreeChildren) {
    const parent = { [relation.inverseSidePropertyPath]: owner && metadata.getEntityIdMap(owner) };
    for (const member of members)
      await manager.save(metadata.target, { ...metadata.getEntityIdMap(member), ...parent }, { listeners: false });
    return;
  }
  const builder = manager.createQueryBuilder().update(metadata.target).callListeners(false);
  builder.set(setForeignKeys({}, keys, binderFor(builder)));
  await builder
    .where(
      hasKeySql(
        related,
        members.map((member) => related.keyIn(member)),
        binderFor(builder),
        undefined,
      ),
    )
    .execute();
}

const junctionOf = ({ junctionEntityMetadata }: Relation): string => junctionEntityMetadata?.tablePath as string;

export async function link(
  manager: EntityManager,
  relation: Relation,
  owner: object,
  members: readonly object[],
  plan: Plan,
): Promise<void> {
  for (const slice of slices(members)) {
    const rows = (): AnyModel[] =>
      slice.map((member) =>
        Object.fromEntries(
          [...junctionRow(relation, owner, member, plan)].map(([column, key]) => [column.propertyName, key]),
        ),
      );
    if (relation.isManyToMany)
      await manager.createQueryBuilder().insert().into(junctionOf(relation)).values(rows()).execute();
    else await point(manager, relation, slice, owner, plan);
  }
}

/** Deletes the rows of a join table that have one of some sets of keys. */
async function deleteLinks(
  manager: EntityManager,
  relation: Relation,
  sets: readonly ForeignKeys[],
  plan: Plan,
): Promise<void> {
  const builder = manager.createQueryBuilder().delete();
  const bind = binderFor(builder);
  const test = (keys: ForeignKeys): string =>
    [...keys].map(([column, key]) => `${columnSql(plan, column, undefined)} = ${bind(key)}`).join(' AND ');
  await builder.from(junctionOf(relation)).where(sets.map(test).join(' OR ')).execute();
}

export async function unlink(
  manager: EntityManager,
  relation: Relation,
  owner: object,
  members: readonly object[],
  plan: Plan,
): Promise<void> {
  for (const slice of slices(members))
    if (relation.isManyToMany)
      await deleteLinks(
        manager,
        relation,
        slice.map((member) => junctionRow(relation, owner, member, plan)),
        plan,
      );
    else await point(manager, relation, slice, null, plan);
}

/** Takes all rows out of a many-to-many, however many it has. */
export function unlinkAll(manager: EntityManager, relation: Relation, owner: object, plan: Plan): Promise<void> {
  return deleteLinks(manager, relation, [foreignKeysTo(owner, junctionSql(relation, plan).near, plan)], plan);
}
