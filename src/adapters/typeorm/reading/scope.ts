import type { EntityManager, EntityMetadata, FindOptionsWhere } from 'typeorm';
import { memberPath } from '../../../metadata/paths.js';
import type { Plan } from '../plan.js';
import { existsSql, isLiveSql, ROW, type Select, selectFrom } from '../sql.js';

export type Where<Entity> = FindOptionsWhere<Entity> | FindOptionsWhere<Entity>[];

/** The option `where`, which may depend on the request. */
export type WhereOption<Entity, Context> =
  Where<Entity> | ((context: Context) => Where<Entity> | undefined | Promise<Where<Entity> | undefined>);

/** The rows that may be had. Undefined stands for all. */
export type Scope = object | undefined;

export async function scopeOf<Context>(
  where: WhereOption<never, Context> | object | undefined,
  context: Context,
): Promise<Scope> {
  const scope: unknown = typeof where === 'function' ? await where(context) : where;
  if (scope === undefined || (typeof scope === 'object' && scope !== null)) return scope;
  throw new TypeError(`where gave ${String(scope)}. Give conditions, [] for no rows, or undefined for all.`);
}

/** Whether a condition is a loaded record, such as the user, whose empty lists are no conditions. */
const isEntity = (value: object, { primaryColumns }: EntityMetadata): boolean =>
  primaryColumns.every((column) => /string|number|bigint/.test(typeof column.getEntityValue(value)));

/** An empty list of alternatives matches no row, where TypeORM would drop it and match all. Undefined stands for that. */
function satisfiable(where: object, metadata: EntityMetadata, prefix = ''): object | undefined {
  if (Array.isArray(where)) {
    const alternatives = where.flatMap((each) => satisfiable(each, metadata, prefix) ?? []);
    return alternatives.length > 0 ? alternatives : undefined;
  }
  const conditions = { ...where } as Record<string, unknown>;
  for (const [name, value] of Object.entries(conditions)) {
    const path = memberPath(prefix, name);
    const related = metadata.findRelationWithPropertyPath(path)?.inverseEntityMetadata;
    const isNested = typeof value === 'object' && value !== null && !('@instanceof' in value);
    if (!isNested || !(related ?? metadata.findEmbeddedWithPropertyPath(path))) continue;
    if (related && isEntity(value, related)) continue;
    conditions[name] = related ? satisfiable(value, related) : satisfiable(value, metadata, path);
    if (!conditions[name]) return undefined;
  }
  return conditions;
}

function applyScope(builder: Select, plan: Plan, scope: object): void {
  const where = satisfiable(scope, plan.metadata);
  const options = { where, loadEagerRelations: false } as never;
  const needsJoins = (): boolean => builder.clone().setFindOptions(options).expressionMap.joinAttributes.length > 0;
  if (!where) builder.andWhere('1 = 0');
  else if (!needsJoins()) builder.setFindOptions(options);
  else builder.andWhere(existsSql(builder, plan, 'scoped', (inner) => inner.setFindOptions(options)));
}

/** A query for the rows in a scope. */
export function selectInScope(manager: EntityManager, plan: Plan, scope: Scope, withDeleted = false): Select {
  const builder = selectFrom(manager, plan);
  if (scope) applyScope(builder, plan, scope);
  const isLive = withDeleted ? undefined : isLiveSql(plan, ROW);
  return isLive ? builder.andWhere(isLive) : builder;
}
