import { isDeepStrictEqual } from 'node:util';
import type { EntityMetadata } from 'typeorm';
import { ModelError } from '../../../metadata/model-error.js';
import { memberPath } from '../../../metadata/paths.js';
import { StoreRefusal } from '../../../tables/store.js';
import { didYouMean } from '../../../text/nearest.js';
import { type Column, isToMany, pathOf, type Relation, readProperty, writeProperty } from '../metadata.js';
import { keyText } from '../reading/row.js';
import { listOf, type StagedRow } from './staging.js';

/** What the option `values` gave, by the path of each column or relation. */
export type NewValues = ReadonlyMap<string, unknown>;

const propertyAt = ({ relations, columns }: EntityMetadata, path: string): Column | Relation | undefined =>
  [...relations, ...columns].find((each) => pathOf(each) === path);

export function readNewValues(given: object | undefined, metadata: EntityMetadata, prefix = ''): NewValues {
  const entries = Object.entries(given ?? {}).flatMap(([name, value]): [string, unknown][] => {
    const path = memberPath(prefix, name);
    if (metadata.findEmbeddedWithPropertyPath(path)) return [...readNewValues(value, metadata, path)];
    if (propertyAt(metadata, path)) return value === undefined ? [] : [[path, value]];
    const names = [...metadata.columns, ...metadata.relations].map(pathOf);
    throw new ModelError(`values sets "${path}", which is not a column of ${metadata.name}.${didYouMean(path, names)}`);
  });
  return new Map(entries);
}

function setOnRecord({ metadata, plan, entity }: StagedRow, path: string, value: unknown, isOffered: boolean): void {
  const property = propertyAt(metadata, path) as Column | Relation;
  const relation = metadata.relations.find((each) => each === property);
  const typed = readProperty(entity, property);
  const identity = (each: unknown): unknown =>
    relation && typeof each === 'object' && each ? keyText(plan.planRelation(relation).plan().keyIn(each)) : each;
  if (relation && isToMany(relation)) {
    const chosen = new Set(listOf(typed).map(identity));
    writeProperty(entity, property, [...listOf(typed), ...listOf(value).filter((each) => !chosen.has(identity(each)))]);
    return;
  }
  const isBlank = typed === undefined || typed === null || typed === '' || typed === false;
  if (isOffered && !isBlank && !isDeepStrictEqual(identity(typed), identity(value)))
    throw new StoreRefusal('invalid', { paths: [path] });
  writeProperty(entity, property, value);
}

/** A new record takes all of them, and refuses an entry that contradicts one. */
export function setRecordValues(record: StagedRow, values: NewValues, offered: ReadonlySet<string>): void {
  for (const [path, value] of values)
    setOnRecord(record, path, value, record.plan.fields.has(path) && offered.has(path.split('.')[0] as string));
}

/** A new nested row takes those that are its columns, and that its form does not edit. */
export function setRowValues({ relations }: StagedRow, values: NewValues): void {
  for (const row of relations.flatMap(({ rows = [] }) => rows)) {
    const { metadata, plan, entity, stored } = row;
    for (const [path, value] of stored ? [] : values) {
      const column = metadata.columns.find(
        (each) => pathOf(each) === path || pathOf(each.relationMetadata ?? each) === path,
      );
      if (column && !(column.isPrimary && plan.keys.length === 1) && !plan.fields.has(path))
        writeProperty(entity, propertyAt(metadata, path) ?? column, value);
    }
    setRowValues(row, values);
  }
}
