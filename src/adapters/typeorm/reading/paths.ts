import type { CompiledModel } from '../../../metadata/compile/compiled-model.js';
import { modelBehind } from '../../../offer/paths.js';
import { holdsKey, isToMany, pathOf, type Relation } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { existsSql, isLiveSql, ROW, type Select } from '../sql.js';

/** One relation on a path, with the plan of its records. */
export interface Step {
  readonly relation: Relation;
  readonly plan: Plan;
  readonly model: CompiledModel | undefined;
}

/** Where a path ends: the relations on the way, and the name that is left for the last one's table. */
export interface PathEnd {
  readonly steps: readonly Step[];
  readonly plan: Plan;
  readonly name: string;
}

export function stepThrough(plan: Plan, relation: Relation): Step {
  const [field, { models, dataSource }] = [plan.fields.get(pathOf(relation)), plan];
  const model = field && models && modelBehind(field, models);
  return { relation, model, plan: planFor(relation.inverseEntityMetadata, dataSource, model ? [model] : [], models) };
}

export function endOf(plan: Plan, path: string, steps: readonly Step[] = []): PathEnd {
  const relation = plan.metadata.relations.find((each) => path.startsWith(`${pathOf(each)}.`));
  if (!relation) return { steps, plan, name: path };
  const step = stepThrough(plan, relation);
  return endOf(step.plan, path.slice(pathOf(relation).length + 1), [...steps, step]);
}

export const leadsToMany = ({ steps }: PathEnd): boolean => steps.some(({ relation }) => isToMany(relation));

/** Joins each relation once, and gives the alias of the last. A soft-deleted row counts only where it is pointed at, as it is shown. */
export function joinSteps(builder: Select, steps: readonly Step[], start = ROW): string {
  return steps.reduce((from, { relation, plan }) => {
    const { joinAttributes } = builder.expressionMap;
    const property = `${from}.${relation.propertyPath}`;
    const known = joinAttributes.find(({ entityOrProperty }) => entityOrProperty === property)?.alias.name;
    const alias = known ?? `${start}_${joinAttributes.length}`;
    if (!known) builder.leftJoin(property, alias, holdsKey(relation) ? undefined : isLiveSql(plan, alias));
    return alias;
  }, start);
}

/** A test at the end of a path. Through a to-many it asks whether any row passes, so that no row is repeated. */
export function testAt(builder: Select, root: Plan, end: PathEnd, test: (alias: string) => string): string {
  if (!leadsToMany(end)) return test(joinSteps(builder, end.steps));
  return existsSql(builder, root, 'some', (inner) =>
    inner.withDeleted().andWhere(test(joinSteps(inner, end.steps, 'some'))),
  );
}
