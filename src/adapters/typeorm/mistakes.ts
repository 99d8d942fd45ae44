import type { DataSource, EntityMetadata } from 'typeorm';
import { membersOf } from '../../metadata/decorators/annotations.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import { typeNameOf } from './dialects/index.js';
import { type Column, isToMany } from './metadata.js';
import type { Plan, PlannedRelation } from './plan.js';
import type { ColumnValues } from './values.js';

// What cannot be saved exactly is refused before the first request.

const nameOf = ({ containerType, name }: { containerType: AnyClass; name: string }): string =>
  `${containerType.name}.${name}`;

export function noEditor(
  field: { containerType: AnyClass; name: string },
  column: Column,
  dataSource: DataSource,
): ModelError {
  const type = typeNameOf(column, dataSource) + (column.isArray ? '[]' : '');
  const advice = /bytea|blob|binary/.test(type) ? '@Upload()' : '@Field(() => Model)';
  return new ModelError(
    `${nameOf(field)} is a column of type ${type}, which has no editor for this field. Write ${advice} or @Binder({ parse, format }) on it.`,
  );
}

/** Merely reading a lazy relation's property starts a query, so this looks at the decorators alone. */
export function assertNotLazy({ lazyRelations }: EntityMetadata, type: AnyClass): void {
  const members = membersOf(type);
  const lazy = lazyRelations.find(({ propertyName }) => members.has(propertyName));
  if (lazy)
    throw new ModelError(
      `${type.name}.${lazy.propertyName} is a lazy relation, which cannot be a field. Remove lazy: true and the Promise from its type.`,
    );
}

const isFile = ({ type }: CompiledField): boolean => type === File;

function suits({ type, column, isArray }: ColumnValues, field: CompiledField, { models }: Plan): boolean {
  const hasFile = models?.reaches(field, isFile);
  if (type?.family === 'bytes' && hasFile) return (isArray ? field.item : field)?.shape === 'scalar';
  if (column.transformer || field.binder) return true;
  if (hasFile) return false;
  if (!type || isArray) return field.shape !== 'scalar';
  if (type.family === 'json' || column.type === 'hstore') return true;
  if (type.family === 'bytes') return field.type === String;
  if (type.family === 'list') return field.shape === 'list' || (field.type === String && !field.choices);
  return field.shape === 'scalar' && !field.isRelation;
}

function assertRelation({ relation, field, plan }: PlannedRelation): void {
  if (!field) return;
  const name = relation.inverseEntityMetadata.name;
  if (isToMany(relation) !== (field.shape === 'list') || field.shape === 'map')
    throw new ModelError(
      `${nameOf(field)} is a relation. Write @Field(${isToMany(relation) ? `[() => ${name}]` : `() => ${name}`}).`,
    );
  if (typeof field.rowOrder === 'string' && !plan().columnAt(field.rowOrder))
    throw new ModelError(`${nameOf(field)} is ordered by "${field.rowOrder}", which is not a column of ${name}.`);
}

/** Throws if any field, at any depth, is one that its column or relation cannot hold. */
export function assertStorable(root: Plan): void {
  const plans = new Set([root]);
  for (const plan of plans) {
    for (const values of plan.columns)
      if (values.field && !suits(values, values.field, plan))
        throw noEditor(values.field, values.column, plan.dataSource);
    for (const planned of plan.relations) {
      const { relation, field, isOwned } = planned;
      if (field) assertNotLazy(plan.metadata, field.containerType);
      if (field && isOwned) assertNotLazy(relation.inverseEntityMetadata, (field.item ?? field).type as AnyClass);
      assertRelation(planned);
      if (isOwned) plans.add(planned.plan());
    }
  }
}
