import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { CanQuery, TableOptions, TableQuery, TableSource } from './query.js';

/** A table as an action returns it. All but the first three are what `crud` adds. */
export interface TableSpec {
  readonly type: ModelClass;
  readonly source: TableSource<AnyModel>;
  readonly options: TableOptions<AnyModel>;
  readonly create?: string;
  linkOf?(row: object): string | undefined | Promise<string | undefined>;
  readonly canQuery?: CanQuery;
  /** Whether the application's `can` reads each row, and so its eager relations. */
  readonly areRowsJudged?: boolean;
  readonly unloaded?: readonly string[];
  batchesOf?(query: TableQuery): AsyncIterable<readonly object[]> | undefined;
}
