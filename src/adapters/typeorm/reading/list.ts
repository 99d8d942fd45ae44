import type { EntityManager } from 'typeorm';
import { mayRead } from '../../../metadata/instances/conditions.js';
import type { TablePage, TableQuery } from '../../../tables/query.js';
import { pathOf } from '../metadata.js';
import type { Plan, PlannedRelation } from '../plan.js';
import { columnSql, ROW, type Select, selectFrom } from '../sql.js';
import type { ColumnValues } from '../values.js';
import { cancellable } from './cancel.js';
import { canQuery, filter, search } from './filters.js';
import { orNoMatch } from './keys.js';
import { Loader } from './loader.js';
import { endOf, joinSteps, stepThrough } from './paths.js';
import { type Scope, selectInScope } from './scope.js';

export function selectMatching(manager: EntityManager, plan: Plan, query: TableQuery, scope: Scope): Select {
  const builder = selectInScope(manager, plan, scope);
  search(builder, plan, query.term, query.search, query.more?.key !== undefined);
  filter(builder, plan, query);
  return builder;
}

/** Empty values come last in either direction. Saying so keeps an index from being used, so it is said only where it matters. */
export async function addOrder(
  builder: Select,
  manager: EntityManager,
  root: Plan,
  { sort }: TableQuery,
): Promise<void> {
  const order = new Map<string, { plan: Plan; values: ColumnValues; direction: string; isJoined: boolean }>();
  for (const { field, direction } of sort.filter((each) => canQuery(root, each.field, 'sort'))) {
    const { steps, plan, name } = endOf(root, field);
    const values = plan.columnAt(name) as ColumnValues;
    const sql = columnSql(plan, values.column, joinSteps(builder, steps));
    if (!order.has(sql)) order.set(sql, { plan, values, direction, isJoined: steps.length > 0 });
  }
  for (const values of root.keys) {
    const sql = columnSql(root, values.column, ROW);
    if (!order.has(sql)) order.set(sql, { plan: root, values, direction: 'asc', isJoined: false });
  }
  for (const [sql, { plan, values, direction, isJoined }] of order) {
    const { column, type, isArray } = values;
    const mayBeNull = isJoined || (!column.isPrimary && (column.isNullable || column.isVirtualProperty));
    const mayBeBlank = type?.family === 'text' && !isArray && !column.isPrimary && direction === 'asc';
    const blanks = selectFrom(manager, plan)
      .select('1')
      .where(`${columnSql(plan, column, ROW)} = ''`);
    const hasBlank = mayBeBlank && (await blanks.limit(1).getRawOne()) !== undefined;
    const isNullsLast = mayBeNull && !hasBlank && plan.dialect.hasNullsLast;
    if (hasBlank || (mayBeNull && !isNullsLast))
      builder.addOrderBy(`CASE WHEN ${sql} IS NULL${hasBlank ? ` OR ${sql} = ''` : ''} THEN 1 ELSE 0 END`);
    builder.addOrderBy(sql, direction === 'desc' ? 'DESC' : 'ASC', isNullsLast ? 'NULLS LAST' : undefined);
  }
}

/** Whether showing a field runs the application's code, which may read any relation of its record. */
function runsCode(plan: Plan, name: string): boolean {
  const field = plan.fields.get(name);
  if (!field) return false;
  const isStored = plan.columnAt(name) ?? plan.relationAt(name) ?? plan.metadata.findEmbeddedWithPropertyPath(name);
  return (
    mayRead(field, (other) => !plan.columnAt(other)) ||
    !isStored ||
    (field.shape === 'object' && !plan.relationAt(name))
  );
}

/** The relations that some fields and paths need: those that they name or lead through; or all, where one runs code. */
export function relationsFor(plan: Plan, paths: readonly string[], needsEager = false): readonly PlannedRelation[] {
  const needsAll = paths.some((path) => runsCode(plan, path.split('.')[0] as string));
  const withEager = needsEager || plan.metadata.afterLoadListeners.length > 0;
  return plan.metadata.relations.flatMap((relation): PlannedRelation | [] => {
    const name = pathOf(relation);
    const planned = plan.relationAt(name);
    const tails = paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));
    if (tails.length === 0 || (planned?.isOwned && tails.every((tail) => !tail.includes('.')))) {
      if (paths.includes(name) || tails.length > 0) return planned ?? plan.planRelation(relation);
      return planned && (needsAll || (withEager && relation.isEager)) ? planned : [];
    }
    const { plan: related } = stepThrough(plan, relation);
    const below = relationsFor(related, planned?.isOwned ? [...tails, ...related.fields.keys()] : tails, true);
    return { ...plan.planRelation(relation), plan: () => related, below };
  });
}

export const relationsShown = (plan: Plan, { columns, model }: TableQuery): readonly PlannedRelation[] =>
  relationsFor(plan, columns, model?.areRowsJudged);

/** Counts the rows of a query, or at most one more than `most`. */
export async function countRows(manager: EntityManager, matching: Select, most?: number): Promise<number> {
  if (most === undefined) return Number((await matching.select('COUNT(*)', 'total').getRawOne()).total);
  const [sql, parameters] = matching
    .select('1', 'one')
    .limit(most + 1)
    .getQueryAndParameters();
  return Number((await manager.query(`SELECT COUNT(*) AS total FROM (${sql}) counted`, parameters))[0].total);
}

export function listPage(outer: EntityManager, plan: Plan, query: TableQuery, scope: Scope): Promise<TablePage> {
  const run = async (manager: EntityManager): Promise<TablePage> => {
    const matching = selectMatching(manager, plan, query, scope);
    const page = matching.clone().offset(query.offset).limit(query.limit);
    await addOrder(page, manager, plan, query);
    query.signal?.throwIfAborted();
    const loader = new Loader(manager);
    const rows = (await loader.load(page, plan, relationsShown(plan, query))).map(({ entity }) => entity);
    loader.convertForFields();
    query.signal?.throwIfAborted();
    const isLastPage = rows.length < query.limit && (rows.length > 0 || query.offset === 0);
    return {
      rows,
      total: isLastPage ? query.offset + rows.length : await countRows(manager, matching, query.countUpTo),
    };
  };
  return orNoMatch(plan, cancellable(outer, plan, query.signal, run), { rows: [], total: 0 });
}
