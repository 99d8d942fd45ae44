import type { DataSource } from 'typeorm';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { ColumnType } from './column-types/column-type.js';
import { columnTypeOf, dialectOf } from './dialects/index.js';
import type { Column } from './metadata.js';

const transformersOf = ({ transformer }: Column) => [transformer ?? []].flat();

export const transformTo = (column: Column, value: unknown): unknown =>
  transformersOf(column).reduce((each, transformer) => transformer.to(each), value);

export const transformFrom = (column: Column, value: unknown): unknown =>
  column.transformer ? transformersOf(column).reduceRight((each, transformer) => transformer.from(each), value) : value;

const isAbsent = (value: unknown): value is null | undefined => value === null || value === undefined;

/** Converts one column's values between the field, the entity and the database. */
export class ColumnValues {
  readonly type: ColumnType | undefined;
  /** Whether it is a PostgreSQL array. */
  readonly isArray: boolean;
  /** The field, or for an array its item. */
  readonly #field: CompiledField | undefined;
  /** Fields and keys are read exactly. Any other column is read as TypeORM does, for the application's code. */
  readonly #isExact: boolean;
  readonly #untransformed: Column;

  constructor(
    readonly column: Column,
    readonly field: CompiledField | undefined,
    private readonly dataSource: DataSource,
  ) {
    this.type = columnTypeOf(column, dataSource);
    this.isArray = column.isArray && this.type?.family !== 'list' && this.type?.family !== 'json';
    this.#field = (this.isArray && field?.item) || field;
    this.#isExact = field !== undefined || column.isPrimary || column.referencedColumn !== undefined;
    this.#untransformed = Object.create(column, { transformer: { value: undefined } });
  }

  /** Whether TypeORM wraps its parameter in a function of SQL's. */
  get isWrittenByTypeorm(): boolean {
    const { column, dataSource } = this;
    return dataSource.driver.spatialTypes.includes(column.type) || (column.type === 'jsonb' && !this.type?.write);
  }

  /** What to select for it, given the plain expression. */
  select(sql: string): string {
    const { type, column, isArray } = this;
    if (!this.#isExact || !type) return sql;
    // The driver parses an array only of the types that it knows.
    const isText = type.isReadAsText?.(column, this.#field) || (isArray && (column.enum || type.family === 'text'));
    return isText ? dialectOf(this.dataSource).asText(sql, isArray) : (type.select?.(sql) ?? sql);
  }

  /** The entity's value for what was selected. */
  read(raw: unknown): unknown {
    const { type, column } = this;
    if (!this.#isExact || !type || (!type.read && !this.isArray))
      return this.dataSource.driver.prepareHydratedValue(raw, column);
    return transformFrom(column, this.#readItems(raw));
  }

  #readItems(raw: unknown): unknown {
    if (this.isArray && Array.isArray(raw)) return raw.map((item) => this.#readItems(item));
    return isAbsent(raw) || !this.type?.read ? raw : this.type.read(raw, this.column, this.#field);
  }

  toField(value: unknown): unknown {
    const { type } = this;
    const field = this.#field;
    if (!field || !type?.toField || field.binder || isAbsent(value)) return value;
    return this.isArray && Array.isArray(value) ? value.map((item) => this.toField(item)) : type.toField(value, field);
  }

  async fromField(value: unknown): Promise<unknown> {
    const { type } = this;
    const field = this.#field;
    if (!field || !type?.fromField || field.binder || isAbsent(value)) return value;
    const convert = (item: unknown): unknown => type.fromField?.(item, field);
    return this.isArray && Array.isArray(value) ? Promise.all(value.map(convert)) : convert(value);
  }

  /** What the driver is to be given for an entity's value. */
  store(value: unknown): unknown {
    return this.#each(transformTo(this.column, value), (item) => this.storeItem(item));
  }

  /** The same for one item of an array, or for a value that has been transformed. */
  storeItem(item: unknown): unknown {
    const own = this.type?.write?.(item, this.column, this.#field);
    if (own !== undefined) return own;
    // TypeORM would cut the fraction off a number, where it is to be refused.
    const isAsGiven = this.type?.family === 'exact' || (this.isArray && this.type !== undefined);
    return isAsGiven ? item : this.dataSource.driver.preparePersistentValue(item, this.#untransformed);
  }

  /** Whether the column would give an entity's value back as it is. */
  fits(value: unknown): boolean {
    const { type, column } = this;
    const transformed = transformTo(column, value);
    if (isAbsent(transformed)) return true;
    if (typeof value === 'number' && column.transformer) {
      const back = transformFrom(column, transformed);
      if (typeof back === 'number' && Math.abs(back - value) > Math.abs(value) * 1e-12) return false;
    }
    const items = this.isArray && Array.isArray(transformed) ? transformed : [transformed];
    return items.every((item) => isAbsent(item) || (type?.fits?.(this.storeItem(item), column) ?? true));
  }

  #each(value: unknown, convert: (item: unknown) => unknown): unknown {
    if (isAbsent(value)) return value;
    return this.isArray && Array.isArray(value) ? value.map((item) => this.#each(item, convert)) : convert(value);
  }
}
