import type { DataSource, QueryRunner } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import type { ColumnTypes } from '../column-types/column-type.js';

/** Makes a parameter of a value, and gives the SQL that stands for it. */
export type Bind = (value: unknown) => string;

export interface DriverError {
  readonly code?: unknown;
  readonly errno?: number;
  readonly sqlState?: string;
  readonly message?: string;
  readonly constraint?: string;
  readonly column?: string;
  readonly detail?: string;
  readonly where?: string;
}

/** Why a statement failed. `busy` may pass by itself, and `rule` is a trigger's refusal. */
export interface Failure {
  readonly kind: 'taken' | 'link' | 'required' | 'invalid' | 'rule' | 'busy' | undefined;
  /** Whether a parameter is no value of its column's type or character set. */
  readonly isUnreadable?: boolean;
  /** The name of the constraint, and a text that names the columns, as far as the database tells them. */
  readonly constraint?: string;
  readonly about?: string;
  /** The place of the parameter that could not be read. */
  readonly parameter?: number;
}

/** What differs between databases. */
export interface Dialect {
  readonly name: string;
  readonly types: ColumnTypes;
  /** Whether all requests share one connection. */
  readonly hasOneConnection?: boolean;
  readonly locksRows?: boolean;
  asText(sql: string, isArray?: boolean): string;
  /** The tests that an expression is one of some values, that it holds a word in any letter case, and that a list holds an item. */
  isAmong(sql: string, values: readonly unknown[], bind: Bind): string;
  hasWord(sql: string, word: string, bind: Bind, where?: Where): string;
  commaListHas(sql: string, item: string, bind: Bind): string;
  jsonHas?(sql: string, json: string, bind: Bind): string;
  /** Whether `ORDER BY` takes `NULLS LAST`. */
  readonly hasNullsLast?: boolean;
  /** Texts as one, with spaces between them. */
  joined(texts: readonly string[]): string;
  /** Stops the query that one of the driver's connections is running. It needs no connection of the pool, which may be full. */
  cancel?(connection: unknown, dataSource: DataSource): Promise<unknown>;
  explain(error: DriverError): Failure;
  /** The rows of a query, without all of them being in memory at once. */
  readInChunks(runner: QueryRunner, sql: string, parameters: unknown[]): AsyncIterable<AnyModel[]>;
}

export const CHUNK = 1000;

export async function* inChunks(rows: Iterable<unknown> | AsyncIterable<unknown>): AsyncGenerator<AnyModel[]> {
  let chunk: AnyModel[] = [];
  for await (const row of rows) {
    if (chunk.push(row as AnyModel) < CHUNK) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

/** Where in a text a word is to be. */
export type Where = 'anywhere' | 'start' | 'whole';

export const patternOf = (word: string, any: string, where: Where = 'anywhere'): string =>
  `${where === 'anywhere' ? any : ''}${word}${where === 'whole' ? '' : any}`;

export const likeText = (text: string): string => text.replace(/[!%_[]/g, '!$&');
