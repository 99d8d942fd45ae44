import type { ObjectLiteral, Repository } from 'typeorm';
import type { Lookup, LookupContext, LookupItem } from '../../lookups/lookup.js';
import { ModelError } from '../../metadata/model-error.js';
import { didYouMean } from '../../text/nearest.js';
import { hasProperty, pathOf, readProperty } from './metadata.js';
import { type Plan, planFor } from './plan.js';
import { canQuery, hasWordSql } from './reading/filters.js';
import { keyToken, orNoMatch, soleKeyOf, storedKey } from './reading/keys.js';
import { Loader } from './reading/loader.js';
import { scopeOf, selectInScope, type WhereOption } from './reading/scope.js';
import { binderFor, columnSql, hasKeySql, ROW, type Select, slices } from './sql.js';
import type { ColumnValues } from './values.js';

/** The options of `typeormLookup`. */
export interface TypeormLookupOptions<Entity> {
  /** The column that is shown, searched and sorted by. */
  label: keyof Entity & string;
  /** Which rows are on offer. A function is given the request, and the `parents` of a field with `dependsOn`. */
  where?: WhereOption<Entity, LookupContext>;
}

function labelColumn(plan: Plan, label: string): ColumnValues {
  const values = plan.columnAt(label);
  if (values && canQuery(plan, label, 'search')) return values;
  const names = plan.metadata.columns.filter(hasProperty).map(pathOf);
  throw new ModelError(
    `${plan.metadata.name} has no column "${label}" to label its rows by.${values ? '' : didYouMean(label, names)}`,
  );
}

/**
 * A lookup over a table, for `Choices` and `AutoComplete`. Its items carry their entity, so it serves relations.
 *
 * @example createForms({ lookups: { departments: typeormLookup(departments, { label: 'name' }) } })
 */
export function typeormLookup<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  { label, where }: TypeormLookupOptions<Entity>,
): Lookup {
  const planOf = (): Plan => planFor(repository.metadata, repository.manager.dataSource);
  if (repository.manager.dataSource.isInitialized) labelColumn(planOf(), label);

  const itemsOf = async (
    context: LookupContext,
    narrow: (builder: Select, plan: Plan) => void,
  ): Promise<LookupItem[]> => {
    const plan = planOf();
    const [key, text] = [soleKeyOf(plan), labelColumn(plan, label)];
    const builder = selectInScope(repository.manager, plan, await scopeOf(where, context), context.isForDisplay);
    narrow(builder, plan);
    for (const { column } of canQuery(plan, label, 'sort') ? [text, key] : [key])
      builder.addOrderBy(columnSql(plan, column, ROW));
    const rows = await orNoMatch(plan, new Loader(repository.manager).load(builder, plan), []);
    return rows.map(({ entity }) => {
      const value = readProperty(entity, key.column);
      return {
        value: typeof value === 'number' ? value : keyToken(value),
        label: String(readProperty(entity, text.column) ?? ''),
        entity,
      };
    });
  };
  return {
    // One more than a list may have tells that there are too many.
    list: (context) => itemsOf(context, (builder) => builder.limit(1001)),
    search: (query) =>
      itemsOf(query, (builder, plan) =>
        builder
          .andWhere(hasWordSql(builder, plan, [labelColumn(plan, label)], query.term))
          .limit(query.limit)
          .offset(query.offset),
      ),
    async resolve(values, context) {
      const keys = values.map((value) => [storedKey(soleKeyOf(planOf()), value)]).filter(([key]) => key !== undefined);
      const items: LookupItem[] = [];
      for (const slice of slices(keys))
        items.push(
          ...(await itemsOf(context, (builder, plan) =>
            builder.andWhere(hasKeySql(plan, slice, binderFor(builder), ROW)),
          )),
        );
      return items;
    },
  };
}
