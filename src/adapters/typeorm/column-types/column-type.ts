import type { CompiledField, FieldDefinition } from '../../../metadata/fields/compiled-field.js';
import type { Decorator } from '../../../metadata/fields/field-options.js';
import type { FieldType } from '../../../metadata/fields/field-type.js';
import type { Column } from '../metadata.js';

/** What a column gives a field. */
export interface ColumnField {
  readonly type: FieldType;
  readonly look?: readonly Decorator[];
  readonly rules?: readonly Decorator[];
}

/**
 * All that is known of one type of column. A value has three forms: the field's, the entity's, and the stored one that
 * the driver takes and gives. A transformer stands between the last two. Each function is about one value, not an array.
 */
export interface ColumnType {
  /** For the manual. */
  readonly editor: string;
  readonly limits: string;
  /** How SQL sorts and compares it. An `exact` one is a number with no rounding, and `none` cannot be compared. */
  readonly family: 'text' | 'exact' | 'ordered' | 'instant' | 'list' | 'json' | 'bytes' | 'none';
  /** Undefined where the field must say its type itself. `own` is the type that it has so far. */
  describe(column: Column, own: FieldDefinition['type']): ColumnField | undefined;
  /** Whether the column would hold a stored value just as it is. */
  fits?(stored: unknown, column: Column): boolean;
  /** The significant digits that it keeps, where that is why a value does not fit. */
  readonly digits?: number;
  /** Whether it is selected as text, since the driver would alter it. */
  isReadAsText?(column: Column, field: CompiledField | undefined): boolean;
  /** Another way to select it exactly. */
  select?(sql: string): string;
  /** What was selected, as the entity or its transformer takes it. Without this, TypeORM reads it. */
  read?(raw: unknown, column: Column, field: CompiledField | undefined): unknown;
  /** The stored value, where TypeORM would make a wrong one. Undefined leaves it to TypeORM. */
  write?(value: unknown, column: Column, field: CompiledField | undefined): unknown;
  /** The entity's value as a field of this type holds it, and back. */
  toField?(value: unknown, field: CompiledField): unknown;
  fromField?(value: unknown, field: CompiledField): unknown | Promise<unknown>;
  /** An expression, or a parameter, made ready for comparing. */
  compared?(sql: string): string;
}

/** A dialect's types, each with the names that TypeORM's driver gives it. */
export type ColumnTypes = readonly (readonly [names: string, type: ColumnType])[];
