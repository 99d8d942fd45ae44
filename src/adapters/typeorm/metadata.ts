import type { EntityMetadata } from 'typeorm';
import type { AnyModel } from '../../metadata/fields/context.js';

// TypeORM's description of an entity, and the ways to a property that it describes.

export type Column = EntityMetadata['columns'][number];
export type Relation = EntityMetadata['relations'][number];
type Property = Pick<Column, 'embeddedMetadata' | 'propertyName'>;

/** Where a column's or a relation's property is, through any embedded objects. */
export const pathOf = ({ embeddedMetadata, propertyName }: Property): string =>
  [...(embeddedMetadata?.parentPropertyNames ?? []), propertyName].join('.');

/** Null inside an embedded object that is null. */
export function readProperty(entity: object, { embeddedMetadata, propertyName }: Property): unknown {
  let holder = entity as AnyModel | null | undefined;
  if (embeddedMetadata)
    for (const name of embeddedMetadata.parentPropertyNames) holder = holder && (holder[name] as AnyModel);
  return holder === null ? null : holder?.[propertyName];
}

export function writeProperty(entity: object, { embeddedMetadata, propertyName }: Property, value: unknown): void {
  let holder = entity as AnyModel;
  if (embeddedMetadata)
    for (const embedded of embeddedMetadata.embeddedMetadataTree) {
      holder[embedded.propertyName] ??= embedded.create({ fromDeserializer: true });
      holder = holder[embedded.propertyName] as AnyModel;
    }
  holder[propertyName] = value;
}

export const isToMany = (relation: Relation): boolean => relation.isOneToMany || relation.isManyToMany;

/** Whether its foreign key is in the entity's own table. */
export const holdsKey = (relation: Relation): boolean => relation.isManyToOne || relation.isOneToOneOwner;

/** Whether a column has a property of its own, which a foreign key behind a relation has not. */
export const hasProperty = (column: Column): boolean => !column.isVirtual;

/** Whether its property holds its value, and not a related entity. */
export const isPlainProperty = (column: Column): boolean =>
  hasProperty(column) && !(column.relationMetadata && pathOf(column.relationMetadata) === pathOf(column));

/** Whether the database or TypeORM sets it, and never a person. */
export const isAutomatic = (column: Column): boolean =>
  column.isGenerated ||
  column.isVersion ||
  column.isCreateDate ||
  column.isUpdateDate ||
  column.isDeleteDate ||
  column.isVirtualProperty ||
  column.isDiscriminator ||
  Boolean(column.asExpression);
