import type { EntityManager } from 'typeorm';
import type { ConditionTest } from '../../../metadata/fields/field-options.js';
import type { TablePage, TableQuery } from '../../../tables/query.js';
import { isOwnTest } from '../columns.js';
import { pathOf } from '../metadata.js';
import type { Plan, PlannedRelation } from '../plan.js';
import { columnSql, ROW, type Select, selectFrom } from '../sql.js';
import { canQuery, filter, search } from './filters.js';
import { orNoMatch } from './keys.js';
import { Loader } from './loader.js';
import { type Scope, selectInScope } from './scope.js';

export function selectMatching(manager: EntityManager, plan: Plan, query: TableQuery, scope: Scope): Select {
  const builder = selectInScope(manager, plan, scope);
  search(builder, plan, query.term, query.search);
  filter(builder, plan, query.filters);
  return builder;
}

/** Empty values come last in either direction. Saying so keeps an index from being used, so it is said only where it matters. */
export async function addOrder(
  builder: Select,
  manager: EntityManager,
  plan: Plan,
  { sort }: TableQuery,
): Promise<void> {
  const wanted = sort.filter(({ field }) => canQuery(plan, field, 'sort'));
  const order = new Map(wanted.map(({ field, direction }) => [plan.columnAt(field), direction]));
  for (const key of plan.keys) order.set(key, order.get(key) ?? 'asc');
  for (const [values, direction] of order) {
    if (!values) continue;
    const { column, type, isArray } = values;
    const sql = columnSql(plan, column, ROW);
    const mayBeNull = !column.isPrimary && (column.isNullable || column.isVirtualProperty);
    const mayBeBlank = type?.family === 'text' && !isArray && !column.isPrimary && direction === 'asc';
    const hasBlank =
      mayBeBlank &&
      (await selectFrom(manager, plan).select('1').where(`${sql} = ''`).limit(1).getRawOne()) !== undefined;
    const isNullsLast = mayBeNull && !hasBlank && plan.dialect.hasNullsLast;
    if (hasBlank || (mayBeNull && !isNullsLast))
      builder.addOrderBy(`CASE WHEN ${sql} IS NULL${hasBlank ? ` OR ${sql} = ''` : ''} THEN 1 ELSE 0 END`);
    builder.addOrderBy(sql, direction === 'desc' ? 'DESC' : 'ASC', isNullsLast ? 'NULLS LAST' : undefined);
  }
}

/** The relations that are columns; or all, where a column runs the application's code, which may read any of them. */
export function relationsShown(plan: Plan, { columns, model }: TableQuery): readonly PlannedRelation[] {
  const mayReadAny = (test: ConditionTest): boolean =>
    test.name === undefined ? !isOwnTest(test.call) : !plan.columnAt(test.name);
  const runsCode = (name: string): boolean => {
    const field = model?.compiled.find(name);
    if (!field) return false;
    const tests = [...field.showTests, ...field.clauses.flatMap((clause) => clause.tests)];
    const needsOthers = typeof field.choices === 'function' || field.dependsOn.length > 0;
    return needsOthers || tests.some(mayReadAny) || !(plan.columnAt(name) ?? plan.relationAt(name));
  };
  if (columns.some(runsCode)) return plan.relations;
  const needsEager = model?.areRowsJudged || plan.metadata.afterLoadListeners.length > 0;
  return plan.metadata.relations
    .filter((relation) => columns.includes(pathOf(relation)) || (needsEager && relation.isEager))
    .map((relation) => plan.relationAt(pathOf(relation)) ?? plan.planRelation(relation));
}

export function listPage(manager: EntityManager, plan: Plan, query: TableQuery, scope: Scope): Promise<TablePage> {
  const run = async (): Promise<TablePage> => {
    const matching = selectMatching(manager, plan, query, scope);
    const page = matching.clone().offset(query.offset).limit(query.limit);
    await addOrder(page, manager, plan, query);
    const loader = new Loader(manager);
    const rows = (await loader.load(page, plan, relationsShown(plan, query))).map(({ entity }) => entity);
    loader.convertForFields();
    const isLastPage = rows.length < query.limit && (rows.length > 0 || query.offset === 0);
    const total = isLastPage
      ? query.offset + rows.length
      : Number((await matching.select('COUNT(*)', 'total').getRawOne()).total);
    return { rows, total };
  };
  return orNoMatch(plan, run(), { rows: [], total: 0 });
}
