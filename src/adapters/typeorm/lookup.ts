import type { ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import type { Lookup, LookupContext, LookupItem } from '../../lookups/lookup.js';
import { ModelError } from '../../metadata/model-error.js';
import type { Column } from './columns.js';
import type { Where } from './list-query.js';
import { containing, contains, fitsColumn, primaryColumnOf } from './sql.js';

/** The options of `typeormLookup`. */
export interface TypeormLookupOptions<Entity> {
  /** The column that is shown, searched and sorted by. */
  label: keyof Entity & string;
  /** Which rows are on offer. A function is given the request, and the `parents` of a field with `dependsOn`. */
  where?: Where<Entity> | ((context: LookupContext) => Where<Entity> | undefined);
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
  const key = (): Column => primaryColumnOf(repository);
  const query = (context: LookupContext): SelectQueryBuilder<Entity> => {
    if (!repository.metadata.findColumnWithPropertyName(label))
      throw new ModelError(`${repository.metadata.name} has no column "${label}" to label its rows by.`);
    const builder = repository
      .createQueryBuilder('row')
      .setFindOptions({ where: typeof where === 'function' ? where(context) : where });
    return builder.orderBy(`row.${label}`).addOrderBy(`row.${key().propertyName}`);
  };
  const itemsOf = async (builder: SelectQueryBuilder<Entity>): Promise<LookupItem[]> =>
    (await builder.getMany()).map((entity) => ({
      value: entity[key().propertyName],
      label: String(entity[label] ?? ''),
      entity,
    }));
  return {
    // One more than a list may have tells that there are too many.
    list: (context) => itemsOf(query(context).limit(1001)),
    search: (search) =>
      itemsOf(
        query(search)
          .andWhere(contains(`row.${label}`, 'term'), { term: containing(search.term) })
          .limit(search.limit)
          .offset(search.offset),
      ),
    resolve(values, context) {
      const keys = values.filter((value) => fitsColumn(value, key(), repository));
      return keys.length > 0
        ? itemsOf(query(context).andWhere(`row.${key().propertyName} IN (:...keys)`, { keys }))
        : [];
    },
  };
}
