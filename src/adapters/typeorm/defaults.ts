import type { DataSource } from 'typeorm';
import type { FieldType } from '../../metadata/fields/field-type.js';
import { toDate } from '../../text/converters/dates.js';
import { decimalOf } from '../../text/number-text.js';
import { columnTypeOf } from './dialects/index.js';
import type { Column } from './metadata.js';
import { transformFrom } from './values.js';

/** A column's default as a field of some type holds it. Undefined for one that the database works out, such as `now()`. */
export function defaultOf(column: Column, type: FieldType | undefined, dataSource: DataSource): unknown {
  const given: unknown = column.default;
  if (given === undefined || given === null || given === '' || typeof given === 'function') return undefined;
  const columnType = columnTypeOf(column, dataSource);
  if (Array.isArray(type)) {
    const items = columnType?.family === 'list' && typeof given === 'string' ? given.split(',') : given;
    return Array.isArray(items) && items.length > 0 && !column.transformer ? items : undefined;
  }
  if (typeof given === 'object' || columnType?.family === 'json' || columnType?.family === 'instant') return undefined;
  const value = transformFrom(column, given);
  const text = String(value);
  if (type === Boolean) return /^(true|1)$/i.test(text) || (/^(false|0)$/i.test(text) ? false : undefined);
  if (columnType?.fits?.(given, column) === false) return undefined;
  if (type === Date) return toDate(value);
  if (type === Number) return decimalOf(value) === undefined ? undefined : Number(value);
  if (type === BigInt) return /^-?\d+$/.test(text) ? BigInt(text) : undefined;
  return type === String ? text : undefined;
}
