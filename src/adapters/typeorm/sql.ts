import type { ObjectLiteral, Repository } from 'typeorm';
import { ModelError } from '../../metadata/model-error.js';
import type { Column } from './columns.js';
import { typeNameOf } from './columns.js';

/** The test that a column holds a text, in any letter case. Give the parameter as `containing` makes it. */
export const contains = (column: string, parameter: string): string =>
  `LOWER(${column}) LIKE LOWER(:${parameter}) ESCAPE '!'`;

export const containing = (term: string): string => `%${term.replace(/[!%_[]/g, '!$&')}%`;

export function primaryColumnOf(repository: Repository<ObjectLiteral>): Column {
  const [column, another] = repository.metadata.primaryColumns;
  if (column && !another) return column;
  throw new ModelError(
    `${repository.metadata.name} needs exactly one primary column to be found by. Write a lookup or store of your own.`,
  );
}

/** Whether a text could be a value of a column. PostgreSQL fails on one that could not, where others find nothing. */
export function fitsColumn(text: string, column: Column, repository: Repository<ObjectLiteral>): boolean {
  const type = typeNameOf(column, repository.manager.dataSource);
  if (type === 'uuid') return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
  if (!/int(eger|\d)?$/.test(type)) return !text.includes('\0');
  const bits = /big|8/.test(type) ? 63n : /small|2/.test(type) ? 15n : 31n;
  return (
    /^-?\d{1,19}$/.test(text) &&
    BigInt(text) < 2n ** (column.unsigned ? bits + 1n : bits) &&
    BigInt(text) >= -(2n ** bits)
  );
}
