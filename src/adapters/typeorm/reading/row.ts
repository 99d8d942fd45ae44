import type { EntityMetadata } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import { type Column, hasProperty, type Relation, writeProperty } from '../metadata.js';
import type { Plan } from '../plan.js';
import { columnSql, type Select } from '../sql.js';
import type { ColumnValues } from '../values.js';

/** An entity, with what the database gave for it. */
export class Row {
  /** In a save, a copy of the entity from before any change. */
  before: AnyModel | undefined;
  #related: Map<Relation, Row[]> | undefined;

  constructor(
    readonly plan: Plan,
    /** That of its own class, under single table inheritance. */
    readonly metadata: EntityMetadata,
    readonly entity: AnyModel,
    /** At the places of the plan's columns. */
    readonly raw: readonly unknown[],
  ) {}

  /** The rows of each relation that has been loaded. */
  get related(): Map<Relation, Row[]> {
    this.#related ??= new Map();
    return this.#related;
  }

  rawOf(column: Column): unknown {
    return this.raw[this.plan.placeOf(column)];
  }

  get key(): unknown[] {
    return this.plan.keys.map(({ column }) => this.rawOf(column));
  }
}

/** A key as one text, the same whether a driver gave its numbers as numbers or as text. */
export const keyText = (key: readonly unknown[]): string =>
  key.map((value) => (typeof value === 'object' ? JSON.stringify(value) : String(value))).join('\0');

/** Adds columns to what a query selects, and gives the function that takes them from a result. */
export function selectColumns(
  builder: Select,
  plan: Plan,
  alias: string,
  columns: readonly (ColumnValues | undefined)[],
): (result: AnyModel) => unknown[] {
  const { spatialTypes } = plan.dataSource.driver;
  const names = columns.map((values) => {
    if (!values) return '';
    const { column } = values;
    const name = `c${builder.expressionMap.selects.length}`;
    // Given its property, TypeORM converts a geometry.
    const isSpatial = spatialTypes.includes(column.type);
    builder.addSelect(
      isSpatial ? `${alias}.${column.propertyPath}` : values.select(columnSql(plan, column, alias)),
      name,
    );
    return name;
  });
  return (result) => names.map((name) => result[name]);
}

const isSelected = ({ column, field }: ColumnValues): boolean =>
  (column.isSelect || column.isPrimary || field !== undefined) && !(column.isVirtualProperty && !column.query);

function metadataFor({ metadata }: Plan, raw: readonly unknown[]): EntityMetadata {
  const { discriminatorColumn, childEntityMetadatas, columns } = metadata;
  const name = discriminatorColumn && raw[columns.indexOf(discriminatorColumn)];
  return (
    (name !== undefined && childEntityMetadatas.find(({ discriminatorValue }) => discriminatorValue === name)) ||
    metadata
  );
}

/** Selects the columns of a table. Its function gives no row where an outer join found none. */
export function selectRow(builder: Select, plan: Plan, alias: string): (result: AnyModel) => Row | undefined {
  const rawOf = selectColumns(
    builder,
    plan,
    alias,
    plan.columns.map((values) => (isSelected(values) ? values : undefined)),
  );
  const keyPlaces = plan.keys.map(({ column }) => plan.placeOf(column));
  return (result) => {
    const raw = rawOf(result);
    if (keyPlaces.length > 0 && keyPlaces.every((at) => raw[at] === null)) return undefined;
    const metadata = metadataFor(plan, raw);
    const entity: AnyModel = metadata.create(undefined, { fromDeserializer: true });
    for (let at = 0; at < raw.length; at++) {
      const values = plan.columns[at] as ColumnValues;
      const isOwn = metadata === plan.metadata || metadata.findColumnWithPropertyPathStrict(values.column.propertyPath);
      if (raw[at] !== undefined && hasProperty(values.column) && isOwn)
        writeProperty(entity, values.column, values.read(raw[at]));
    }
    return new Row(plan, metadata, entity, raw);
  };
}
