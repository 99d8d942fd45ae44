import type { Request } from 'express';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';

/** The name of one of a model's properties. */
export type FieldOf<Model> = keyof Model & string;

/** A filter on a number or a date. Both ends count, and either may be missing. */
export interface FilterRange<Value> {
  readonly from?: Value;
  readonly to?: Value;
}

type Filter<Value> = Value extends readonly (infer Item)[] ? Item : Value | FilterRange<Value>;

/** What a table asks its source for. Every field that it names is one that the table offers. */
export interface TableQuery<Model = AnyModel> {
  /** What was typed in the search box, as plain text. */
  readonly term: string;
  /** The fields to seek it in. */
  readonly search: readonly FieldOf<Model>[];
  /** The filters that are set, typed. */
  readonly filters: { readonly [Name in FieldOf<Model>]?: Filter<NonNullable<Model[Name]>> };
  /** Ends in the model's key, so that pages neither repeat nor lose a row. */
  readonly sort: readonly { readonly field: FieldOf<Model>; readonly direction: 'asc' | 'desc' }[];
  readonly offset: number;
  readonly limit: number;
  /** The fields that are shown. */
  readonly columns: readonly FieldOf<Model>[];
  readonly locale: string;
  readonly request: Request;
  /** Aborts when the browser has gone. */
  readonly signal: AbortSignal;
  /** @internal */
  readonly model?: { readonly compiled: CompiledModel; readonly models: Registry; readonly areRowsJudged?: boolean };
}

/** Whether a source can do this with a field. */
export type CanQuery = (field: string, use: 'sort' | 'search' | 'filter') => boolean;

/** One page of rows, which may be plain, and the number of all that match. */
export interface TablePage {
  readonly rows: readonly object[];
  readonly total: number;
}

export type TableSource<Model> = readonly object[] | ((query: TableQuery<Model>) => TablePage | Promise<TablePage>);

type Sort<Model> = FieldOf<Model> | `-${FieldOf<Model>}`;

/** A link at the end of each row, left out where `href` gives none. */
export interface RowAction<Model> {
  readonly label: string;
  href(row: Model, request: Request): string | undefined | Promise<string | undefined>;
}

/** The options of `table`. */
export interface TableOptions<Model> {
  /** By default, the controller's name in words. */
  title?: string;
  /** By default, the single values that a display shows, but for passwords. */
  columns?: readonly FieldOf<Model>[];
  /** The fields to search, or false for no search box. By default, the columns that hold text. */
  search?: readonly FieldOf<Model>[] | boolean;
  filters?: readonly FieldOf<Model>[];
  /** The order until the person picks one, such as `'name'` or `'-since'`. */
  sort?: Sort<Model> | readonly Sort<Model>[];
  /** 25 by default, and at most 1,000. */
  pageSize?: number;
  actions?: readonly RowAction<Model>[];
  /** Whether all matching rows can be exported. */
  csv?: boolean;
}

export const isRange = (filter: unknown): filter is FilterRange<unknown> =>
  typeof filter === 'object' &&
  filter !== null &&
  Object.getPrototypeOf(filter) === Object.prototype &&
  Object.keys(filter).every((name) => name === 'from' || name === 'to');
