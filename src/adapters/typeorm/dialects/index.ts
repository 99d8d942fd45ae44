import type { DataSource } from 'typeorm';
import type { ColumnType } from '../column-types/column-type.js';
import type { Column } from '../metadata.js';
import type { Dialect } from './dialect.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';
import { standard } from './standard.js';

const COCKROACH: Dialect = { ...standard, explain: postgres.explain };

export function dialectOf({ options: { type } }: DataSource): Dialect {
  if (/postgres/.test(type)) return postgres;
  if (/mysql|mariadb/.test(type)) return mysql;
  if (type === 'cockroachdb') return COCKROACH;
  return /sqlite|sqljs|capacitor|cordova|expo|native/.test(type) ? sqlite : standard;
}

/** The name of a column's type, as a dialect's table has it. */
export function typeNameOf(column: Column, dataSource: DataSource): string {
  const { type } = column;
  if (type === Boolean || type === 'boolean' || type === 'bool') return 'boolean';
  if (type === 'simple-array' || type === 'simple-json' || type === 'set' || type === 'json') return type;
  if (column.enum) return column.isArray && dialectOf(dataSource) === sqlite ? 'simple-array' : 'enum';
  if (type === (Buffer as unknown) || type === (Uint8Array as unknown))
    return dialectOf(dataSource) === postgres ? 'bytea' : 'blob';
  return String(dataSource.driver.normalizeType({ ...column, isArray: false, precision: undefined })).toLowerCase();
}

export function columnTypeOf(column: Column, dataSource: DataSource): ColumnType | undefined {
  const name = typeNameOf(column, dataSource);
  return dialectOf(dataSource).types.find(([names]) => names.split(', ').includes(name))?.[1];
}
