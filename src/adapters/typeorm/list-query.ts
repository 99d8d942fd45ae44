import type { FindOptionsWhere, ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { ModelError } from '../../metadata/model-error.js';
import type { TableQuery } from '../../tables/query.js';
import { isRange } from '../../tables/query.js';
import type { Column } from './columns.js';
import { typeNameOf } from './columns.js';
import { containing, contains, fitsColumn } from './sql.js';

export type Where<Entity> = FindOptionsWhere<Entity> | FindOptionsWhere<Entity>[];

type Builder = SelectQueryBuilder<ObjectLiteral>;

const MOST_WORDS = 10;

function columnOf({ metadata }: Repository<ObjectLiteral>, name: string, use: string): Column {
  const column = metadata.findColumnWithPropertyPathStrict(name);
  if (column && !column.relationMetadata) return column;
  throw new ModelError(
    `${metadata.name}.${name} is not a column, so SQL cannot ${use} it. Leave it out, or give the store a list of your own.`,
  );
}

function search(builder: Builder, repository: Repository<ObjectLiteral>, { term, search: names }: TableQuery): void {
  const { dataSource } = repository.manager;
  const asText = (name: string): string =>
    /char|text/.test(typeNameOf(columnOf(repository, name, 'search'), dataSource))
      ? `row.${name}`
      : `CAST(row.${name} AS ${/mysql|maria/.test(dataSource.options.type) ? 'CHAR' : 'VARCHAR'})`;
  for (const [at, word] of term.split(/\s+/).filter(Boolean).slice(0, MOST_WORDS).entries())
    builder.andWhere(`(${names.map((name) => contains(asText(name), `word${at}`)).join(' OR ')})`, {
      [`word${at}`]: containing(word),
    });
}

function filter(
  builder: Builder,
  repository: Repository<ObjectLiteral>,
  name: string,
  value: unknown,
  at: number,
): void {
  const relation = repository.metadata.findRelationWithPropertyPath(name);
  if (relation) {
    const [key] = relation.inverseEntityMetadata.primaryColumns as [Column];
    builder.innerJoin(`row.${name}`, `filter${at}`, `filter${at}.${key.propertyPath} = :key${at}`, {
      [`key${at}`]: key.getEntityValue(value as object),
    });
    return;
  }
  const column = columnOf(repository, name, 'filter by');
  const tests = isRange(value) ? { '>=': value.from, '<=': value.to } : { '=': value };
  for (const [end, [operator, bound]] of Object.entries(tests)
    .filter(([, each]) => each !== undefined)
    .entries()) {
    const stored = repository.manager.dataSource.driver.preparePersistentValue(bound, column);
    const parameter = `value${at}_${end}`;
    // A bound that the column cannot hold lies beyond every row.
    if (fitsColumn(String(stored), column, repository))
      builder.andWhere(`row.${name} ${operator} :${parameter}`, { [parameter]: stored });
    else if (operator !== (Number(stored) > 0 ? '<=' : '>=')) builder.andWhere('1 = 0');
  }
}

/** The query for one page. The relations that it shows are joined, so no row costs a query. */
export function listBuilder<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  query: TableQuery,
  where: Where<Entity> | undefined,
): SelectQueryBuilder<Entity> {
  const { metadata } = repository;
  const shown = metadata.relations.filter(({ propertyPath }) => query.columns.includes(propertyPath));
  const relations = Object.fromEntries(shown.map(({ propertyPath }) => [propertyPath, true]));
  const builder = repository
    .createQueryBuilder('row')
    .setFindOptions({ where, relations, loadEagerRelations: false } as never);
  search(builder, repository, query);
  for (const [at, [name, value]] of Object.entries(query.filters).entries())
    filter(builder, repository, name, value, at);
  const order = new Map(
    query.sort
      .filter(({ field }) => metadata.findColumnWithPropertyPathStrict(field))
      .map(({ field, direction }) => [field, direction]),
  );
  for (const { propertyPath } of metadata.primaryColumns) order.set(propertyPath, order.get(propertyPath) ?? 'asc');
  for (const [field, direction] of order) builder.addOrderBy(`row.${field}`, direction === 'desc' ? 'DESC' : 'ASC');
  return builder.skip(query.offset).take(query.limit);
}
