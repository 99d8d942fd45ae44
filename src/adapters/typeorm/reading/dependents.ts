import type { EntityManager, EntityMetadata } from 'typeorm';
import type { AnyClass } from '../../../metadata/fields/field-type.js';
import type { Dependent } from '../../../tables/store.js';
import { holdsKey, pathOf, type Relation } from '../metadata.js';
import { type Plan, type PlannedRelation, planFor } from '../plan.js';
import { binderFor, hasKeySql, isLiveSql, ROW, selectFrom } from '../sql.js';
import { goesWithOwner } from '../writing/removal.js';
import { countRows } from './list.js';

const MOST_LEVELS = 3;

const modelOf = ({ target, name }: EntityMetadata): Dependent['model'] =>
  typeof target === 'function' ? (target as AnyClass) : name;

/** The relations of any entity that point at one. Subclasses in one table share theirs. */
function pointingAt({ metadata, dataSource }: Plan): Relation[] {
  const all = dataSource.entityMetadatas
    .flatMap(({ relations }) => relations)
    .filter((each) => holdsKey(each) && each.inverseEntityMetadata.tablePath === metadata.tablePath);
  const nameOf = ({ entityMetadata, joinColumns }: Relation): string =>
    [entityMetadata.tablePath, ...joinColumns.map(({ databaseName }) => databaseName)].join();
  return all.filter((each, at) => all.findIndex((other) => nameOf(other) === nameOf(each)) === at);
}

function effectOf(relation: Relation, plan: Plan, isSoft: boolean): Dependent['effect'] | undefined {
  const inverse = relation.inverseRelation;
  const planned = inverse && plan.relationAt(pathOf(inverse));
  const isOwned =
    planned !== undefined && (goesWithOwner(planned) || (planned.relation.isEager && planned.relation.isCascadeRemove));
  if (isSoft) return isOwned && relation.entityMetadata.deleteDateColumn ? 'deleted' : undefined;
  if (isOwned || relation.onDelete === 'CASCADE') return 'deleted';
  return relation.onDelete === 'SET NULL' || !relation.createForeignKeyConstraints ? 'unlinked' : 'prevents';
}

/** What deleting a record bears on, as the entities declare it: directly, and through the rows that go with it. */
export async function dependentsOf(manager: EntityManager, root: Plan, key: unknown[]): Promise<Dependent[]> {
  const isSoft = root.metadata.deleteDateColumn !== undefined;
  const found: Dependent[] = [];
  /** `chain` leads from some rows to the record. */
  const count = (plan: Plan, chain: readonly Relation[], isLive: boolean): Promise<number> => {
    const builder = selectFrom(manager, plan);
    for (const [at, { propertyPath }] of chain.entries())
      builder.innerJoin(`${at === 0 ? ROW : `up${at}`}.${propertyPath}`, `up${at + 1}`);
    builder.where(hasKeySql(root, [key], binderFor(builder), `up${chain.length}`));
    return countRows(manager, builder.andWhere((isLive && isLiveSql(plan, ROW)) || '1 = 1'));
  };
  const visit = async (plan: Plan, above: readonly Relation[]): Promise<void> => {
    for (const relation of pointingAt(plan)) {
      const effect = effectOf(relation, plan, isSoft);
      const own = relation.inverseRelation && pathOf(relation.inverseRelation);
      const related = (own && plan.relationAt(own)?.plan()) || planFor(relation.entityMetadata, plan.dataSource);
      const rows = effect ? await count(related, [relation, ...above], isSoft) : 0;
      if (!effect || rows === 0) continue;
      found.push({
        model: modelOf(related.metadata),
        count: rows,
        effect,
        ...(above.length === 0 && { relation: own, inverse: pathOf(relation) }),
      });
      if (effect === 'deleted' && above.length + 1 < MOST_LEVELS) await visit(related, [relation, ...above]);
    }
  };
  await visit(root, []);
  const isCascaded = (planned: PlannedRelation): boolean =>
    goesWithOwner(planned) || (planned.relation.isEager && planned.relation.isCascadeRemove);
  const targets = root.relations
    .filter((planned) => holdsKey(planned.relation) && isCascaded(planned))
    .map(({ relation }) => relation);
  for (const relation of isSoft ? [] : [...targets, ...root.metadata.manyToManyRelations]) {
    const builder = selectFrom(manager, root).innerJoin(`${ROW}.${relation.propertyPath}`, 'related');
    const rows = await countRows(manager, builder.where(hasKeySql(root, [key], binderFor(builder), ROW)));
    if (rows > 0)
      found.push({
        model: modelOf(relation.inverseEntityMetadata),
        count: rows,
        effect: relation.isManyToMany ? 'unlinked' : 'deleted',
        relation: pathOf(relation),
      });
  }
  return found;
}
