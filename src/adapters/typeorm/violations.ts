import type { ObjectLiteral, Repository } from 'typeorm';
import { StoreRefusal } from '../../tables/store.js';

// As PostgreSQL, MySQL and SQLite report them.
const UNIQUE = /^23505 |^ER_DUP_ENTRY |UNIQUE constraint failed/;
const FOREIGN_KEY = /^(23503|23001) |^ER_(ROW_IS_REFERENCED|NO_REFERENCED_ROW)|FOREIGN KEY constraint failed/;

interface DriverError {
  code?: unknown;
  message?: string;
  constraint?: string;
  table?: string;
  detail?: string;
}

/** The property of the last column of the constraint that was broken, where it is one of this table's. */
function propertyOf(
  { message = '', constraint, table, detail = '' }: DriverError,
  { metadata }: Repository<ObjectLiteral>,
): string | undefined {
  const name = constraint ?? /for key '(?:.*\.)?(.*)'$/.exec(message)?.[1];
  const declared = [...metadata.uniques, ...metadata.indices, ...metadata.foreignKeys].find(
    (each) => each.name === name,
  );
  if (declared) return declared.columns.at(-1)?.propertyPath;
  const [, owner = table, listed = /^Key \((.*?)\)=/.exec(detail)?.[1]] =
    /UNIQUE constraint failed: .*?(\w+)\.(\w+)$/.exec(message) ?? [];
  const column = listed?.split(', ').at(-1)?.replaceAll('"', '');
  return owner === metadata.tableName
    ? metadata.columns.find(({ databaseName }) => databaseName === column)?.propertyPath
    : undefined;
}

/** A broken unique or foreign key as a message for the person. Any other failure stays as it is. */
export function toRefusal(
  error: unknown,
  repository: Repository<ObjectLiteral>,
  forForeignKey: 'inUse' | 'linkBroken',
): unknown {
  const cause = (error as { driverError?: DriverError } | undefined)?.driverError;
  const said = `${cause?.code} ${cause?.message}`;
  const key = UNIQUE.test(said) ? 'taken' : FOREIGN_KEY.test(said) && forForeignKey;
  return cause && key ? new StoreRefusal(key, propertyOf(cause, repository), error) : error;
}
