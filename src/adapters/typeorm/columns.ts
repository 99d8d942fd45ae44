import type { DataSource, EntityMetadata } from 'typeorm';
import type { Convention } from '../../metadata/compile/registry.js';
import { ReadOnly, RequiredIf } from '../../metadata/decorators/conditions.js';
import { DataType } from '../../metadata/decorators/look.js';
import { Decimal } from '../../metadata/decorators/numbers.js';
import { Integer, Length, Pattern, Range, Required } from '../../metadata/decorators/rules.js';
import { Choices, Field, Key } from '../../metadata/decorators/shape.js';
import type { FieldDefinition } from '../../metadata/fields/compiled-field.js';
import type { Decorator } from '../../metadata/fields/field-options.js';
import type { AnyClass, FieldType } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';

export type Column = EntityMetadata['columns'][number];

type Kind = [names: RegExp, describe: (column: Column, field: FieldDefinition) => [FieldType, ...Decorator[]]];

const whole = (bits: number, { unsigned }: Column): Decorator[] => [
  Integer(),
  Range(unsigned ? { min: 0, max: 2 ** bits - 1 } : { min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 }),
];
const length = ({ length: max }: Column): Decorator[] => (Number(max) > 0 ? [Length({ max: Number(max) })] : []);

/** By the column's type, as the driver names it. */
const KINDS: Kind[] = [
  [/^(smallint|int2)$/, (column) => [Number, ...whole(16, column)]],
  [/^(int|integer|int4|mediumint)$/, (column) => [Number, ...whole(32, column)]],
  [/^tinyint$/, () => [Number, Integer()]],
  // TypeORM reads these two as text, unless a transformer says otherwise.
  [
    /^(bigint|int8)$/,
    (_, { type }) =>
      type === Number || type === BigInt ? [type, Integer()] : [String, Decimal({ precision: 19, scale: 0 })],
  ],
  [
    /^(decimal|numeric|dec)$/,
    ({ precision, scale }, { type }) => [
      type === Number ? Number : String,
      Decimal({ precision: precision ?? undefined, scale, as: type === Number ? Number : undefined }),
    ],
  ],
  [/^(real|float\d?|double( precision)?)$/, () => [Number]],
  [/^(boolean|bool|bit)$/, () => [Boolean]],
  [/^date$/, (_, { type }) => [type === Date ? Date : String, DataType('Date')]],
  [/^time( without time zone)?$/, () => [String, DataType('Time')]],
  [/^(timestamp|datetime)/, () => [Date, DataType('DateTime')]],
  [/^uuid$/, () => [String, Pattern(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i)]],
  [/char|text$|^string$/, (column) => [String, ...length(column)]],
];

export function typeNameOf(column: Column, dataSource: DataSource): string {
  if (column.type === Boolean) return 'boolean';
  return dataSource.driver.normalizeType({ ...column, isArray: false, precision: undefined }).toLowerCase();
}

function describe(
  column: Column,
  field: FieldDefinition,
  dataSource: DataSource,
): [FieldType, ...Decorator[]] | undefined {
  if (column.enum) return [typeof column.enum[0] === 'number' ? Number : String, Choices(column.enum)];
  if (column.type === 'simple-array') return [[String]];
  // A transformer may hand the entity anything, so only the entity's own type can tell.
  if (column.transformer && field.type === undefined) return undefined;
  const described = KINDS.find(([names]) => names.test(typeNameOf(column, dataSource)))?.[1](column, field);
  return column.transformer && described?.[0] !== field.type ? undefined : described;
}

/** A blank must not reach a NOT NULL column. On a new row, the column's default stands in for one. */
function blankRules(column: Column, type: FieldType | undefined, metadata: EntityMetadata): Decorator[] {
  if (column.isNullable) return [Field(type, { nullable: true })];
  if (type === Boolean || column.default === '') return [Field(type, { blank: type === Boolean ? false : '' })];
  if (Array.isArray(type)) return [Field(type)];
  const isStored = (entity: object): boolean => metadata.hasId(entity);
  return [Field(type), column.default === undefined ? Required() : RequiredIf(isStored)];
}

function fromColumn(
  column: Column,
  field: FieldDefinition,
  metadata: EntityMetadata,
  dataSource: DataSource,
): Decorator[] {
  const [item, ...rules] = describe(column, field, dataSource) ?? [];
  if (!item && !field.type) {
    const where = `${field.containerType.name}.${field.name}`;
    throw new ModelError(
      `${where} is a column of type ${typeNameOf(column, dataSource)}, which has no editor. Write @Field(() => Model) or @Binder({ parse, format }) on it.`,
    );
  }
  const type = item && column.isArray ? ([item] as const) : item;
  const isMade =
    column.isGenerated ||
    column.isVersion ||
    column.isCreateDate ||
    column.isUpdateDate ||
    column.isDeleteDate ||
    Boolean(column.asExpression);
  if (column.isPrimary)
    return [
      Field(type),
      Key(column.isGenerated ? undefined : { editable: 'new' }),
      ...(column.isGenerated ? [] : rules),
    ];
  return [
    ...(isMade ? [Field(type), ReadOnly()] : blankRules(column, type, metadata)),
    ...(column.isArray ? [] : rules),
    ...(column.isArray && column.enum ? rules : []),
  ];
}

/**
 * A convention that gives each field of an entity what its column says: type, length, nullability, enum, digits and
 * key. Generated, version and timestamp columns are locked. A decorator of ours wins.
 *
 * @example createForms({ conventions: [columnsOf(dataSource)] })
 */
export function columnsOf(dataSource: DataSource): Convention {
  return (field) => {
    if (!dataSource.isInitialized)
      throw new Error(
        'columnsOf needs its data source ready. Write await dataSource.initialize() before serving a form.',
      );
    const owner = dataSource.entityMetadatas.find(({ target }) => target === field.containerType);
    const embedded = dataSource.entityMetadatas
      .flatMap(({ allEmbeddeds }) => allEmbeddeds)
      .find(({ type }) => type === field.containerType);
    const holder = owner ?? embedded;
    if (!holder) return;
    const named = ({ propertyName }: { propertyName: string }): boolean => propertyName === field.name;
    const relation = holder.relations.find(named);
    const inner = holder.embeddeds.find(named);
    const column = holder.columns.find((each) => named(each) && (!owner || !each.embeddedMetadata));
    if (relation) {
      const type = (): AnyClass => relation.inverseEntityMetadata.target as AnyClass;
      const isMany = relation.isOneToMany || relation.isManyToMany;
      field.applyDefaults(
        isMany ? Field([type]) : Field(type, { nullable: relation.isNullable }),
        ...(isMany || relation.isNullable ? [] : [Required()]),
      );
    } else if (inner)
      field.applyDefaults(
        Field(() => inner.type as AnyClass),
        Required(),
      );
    else if (column) field.applyDefaults(...fromColumn(column, field, column.entityMetadata, dataSource));
  };
}
