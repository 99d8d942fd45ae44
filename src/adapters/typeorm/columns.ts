import type { DataSource, EntityMetadata } from 'typeorm';
import { isUnsaved } from '../../metadata/compile/compiled-model.js';
import { type Convention, classChecks } from '../../metadata/compile/registry.js';
import { setting } from '../../metadata/decorators/annotations.js';
import { ReadOnly, When } from '../../metadata/decorators/conditions.js';
import { Required } from '../../metadata/decorators/rules.js';
import { Field, Key } from '../../metadata/decorators/shape.js';
import type { FieldBuilder, FieldDefinition } from '../../metadata/fields/compiled-field.js';
import type { Decorator } from '../../metadata/fields/field-options.js';
import type { AnyClass, FieldType } from '../../metadata/fields/field-type.js';
import { keyOnlyTests } from '../../metadata/instances/conditions.js';
import { NotReadyError } from '../../metadata/model-error.js';
import type { ColumnField } from './column-types/column-type.js';
import { defaultOf } from './defaults.js';
import { columnTypeOf } from './dialects/index.js';
import { type Column, holdsKey, isAutomatic, isToMany, type Relation, readProperty } from './metadata.js';
import { assertNotLazy, noEditor } from './mistakes.js';
import { transformTo } from './values.js';

type IsStored = (container: object) => boolean;

function ownTest(test: IsStored): IsStored {
  keyOnlyTests.add(test);
  return test;
}

/** Rules that the column gives, and not the programmer. */
const derived = (...rules: readonly Decorator[]): Decorator =>
  setting((field) => {
    const known = field.rules.length;
    field.apply(...rules);
    for (const rule of field.rules.slice(known)) rule.isDerived = true;
  });

/** An entity is stored once it has a key other than the one that its class starts with. */
function storedTest(metadata: EntityMetadata | undefined): IsStored {
  const blank = metadata?.create();
  const hasKey = (entity: object): boolean =>
    metadata === undefined ||
    metadata.primaryColumns.some(
      (key) => ![undefined, null, '', readProperty(blank, key)].includes(readProperty(entity, key)),
    );
  return ownTest((container) => !isUnsaved(container) && hasKey(container));
}

/** The limits of a column of cents are not those of its field, which holds the amount. */
function isScaled(column: Column): boolean {
  try {
    return String(transformTo(column, 12)) !== '12';
  } catch {
    return true;
  }
}

function describe(column: Column, { type: own }: FieldDefinition, dataSource: DataSource): ColumnField | undefined {
  // A transformer may hand the entity anything, so only the entity's own type can tell.
  if (column.transformer && own === undefined && !column.enum) return undefined;
  const type = columnTypeOf(column, dataSource);
  const described = own === File && type?.family !== 'bytes' ? undefined : type?.describe(column, own);
  if (!described || type?.family === 'list') return described;
  if (column.isArray)
    return { type: [described.type], look: described.look, rules: type?.family === 'text' ? [] : described.rules };
  if (!column.transformer || column.enum) return described;
  if (described.type !== own) return undefined;
  return own === Number && isScaled(column) ? { type: Number } : described;
}

/** A blank must not reach a NOT NULL column. On a new row, the column's default stands in for one. */
function blankRules(column: Column, type: FieldType | undefined, isStored: IsStored): Decorator[] {
  if (column.isNullable) return [Field(type, { nullable: true })];
  if (type === Boolean || column.default === '') return [Field(type, { blank: type === Boolean ? false : '' })];
  if (Array.isArray(type)) return [Field(type)];
  return [Field(type), column.default === undefined ? derived(Required()) : When(isStored, derived(Required()))];
}

function locksOf({ isUpdate, isInsert }: Column, isStored: IsStored): Decorator[] {
  return [
    ...(isUpdate ? [] : [When(isStored, ReadOnly())]),
    ...(isInsert
      ? []
      : [
          When(
            ownTest((row) => !isStored(row)),
            ReadOnly(),
          ),
        ]),
  ];
}

function fromColumn(column: Column, field: FieldBuilder, isStored: IsStored, dataSource: DataSource): Decorator[] {
  const described = describe(column, field, dataSource);
  if (!described && !field.type) throw noEditor(field, column, dataSource);
  const { type, look = [], rules = [] } = described ?? {};
  // A field that says it is of another type has no use for the column's limits.
  const [declared] = [field.declaredType ?? type].flat();
  const limits = derived(...(declared === [type].flat()[0] || declared === BigInt ? rules : []));
  if (column.isPrimary)
    return [Field(type), ...look, ...(column.isGenerated ? [Key()] : [Key({ editable: 'new' }), limits])];
  if (isAutomatic(column)) return [Field(type), ReadOnly(), ...look, limits];
  const start = setting((own) => {
    own.defaultValue = defaultOf(column, field.declaredType ?? type ?? field.type, dataSource);
  });
  return [...blankRules(column, type, isStored), ...locksOf(column, isStored), ...look, limits, start];
}

function fromRelation(relation: Relation, isStored: IsStored): Decorator[] {
  const type = (): AnyClass => relation.inverseEntityMetadata.target as AnyClass;
  const locks = relation.persistenceEnabled ? [] : [ReadOnly()];
  if (isToMany(relation)) return [Field([type], { order: false }), ...locks];
  const keys = holdsKey(relation) ? relation.joinColumns : [];
  // A foreign key with a column of its own says there whether it may be empty.
  const isNullable = relation.isNullable && (keys.length === 0 || keys.some((key) => key.isNullable));
  return [
    Field(type, { nullable: isNullable }),
    ...(isNullable ? [] : [derived(Required())]),
    ...locks,
    ...keys.flatMap((key) => locksOf({ ...key, isUpdate: key.isUpdate && !key.isPrimary } as Column, isStored)),
  ];
}

/**
 * A convention that gives each field of an entity what its column says: type, limits, nullability, default and key.
 * Generated, version and timestamp columns are locked. A decorator of ours wins.
 *
 * @example createForms({ conventions: [columnsOf(dataSource)] })
 */
export function columnsOf(dataSource: DataSource): Convention {
  const entityOf = (type: AnyClass): EntityMetadata | undefined =>
    dataSource.entityMetadatas.find(({ target }) => target === type);
  const convention: Convention = (field) => {
    if (!dataSource.isInitialized)
      throw new NotReadyError(
        'columnsOf needs its data source ready. Write await dataSource.initialize() before serving a form.',
      );
    const owner = entityOf(field.containerType);
    const holder =
      owner ??
      dataSource.entityMetadatas
        .flatMap(({ allEmbeddeds }) => allEmbeddeds)
        .find(({ type }) => type === field.containerType);
    if (!holder) return;
    const named = ({ propertyName }: { propertyName: string }): boolean => propertyName === field.name;
    const isOwn = (each: Column | Relation): boolean => named(each) && (!owner || !each.embeddedMetadata);
    const [relation, inner, column] = [
      holder.relations.find(isOwn),
      holder.embeddeds.find(named),
      holder.columns.find(isOwn),
    ];
    if (inner)
      return field.applyDefaults(
        Field(() => inner.type as AnyClass),
        Required(),
      );
    if (!relation && !column) return;
    const isStored = storedTest(owner);
    (field as FieldBuilder).isStored = isStored;
    field.applyDefaults(
      ...(relation
        ? fromRelation(relation, isStored)
        : fromColumn(column as Column, field as FieldBuilder, isStored, dataSource)),
    );
  };
  classChecks.set(convention, (type) => {
    const metadata = entityOf(type);
    if (metadata) assertNotLazy(metadata, type);
  });
  return convention;
}
