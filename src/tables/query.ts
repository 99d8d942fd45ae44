import type { Request } from 'express';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';

/** The name of one of a model's properties. */
export type FieldOf<Model> = keyof Model & string;

type Single = string | number | boolean | bigint | Date | File | ReadonlyMap<unknown, unknown>;

type Below<Value, Depth extends unknown[]> = Value extends Single
  ? never
  : Value extends readonly (infer Item)[]
    ? Below<NonNullable<Item>, Depth>
    : Depth['length'] extends 3
      ? string
      : FieldPath<Value, Depth>;

/** A field, or a path through relations and objects such as `'customer.country'`. TypeScript checks three levels. */
export type FieldPath<Model, Depth extends unknown[] = []> = string extends keyof Model
  ? string
  : { [Name in FieldOf<Model>]-?: Name | `${Name}.${Below<NonNullable<Model[Name]>, [...Depth, 0]>}` }[FieldOf<Model>];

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
  /** With the option `countUpTo`: `total` need not be exact above this. */
  readonly countUpTo?: number;
  /** The fields that are shown. */
  readonly columns: readonly FieldOf<Model>[];
  readonly locale: string;
  readonly request: Request;
  /** Aborts when the browser has gone, or a search has passed `timeout`. */
  readonly signal: AbortSignal;
  /** @internal What only the built-in sources are asked for. */
  readonly more?: MoreTests;
  /** @internal */
  readonly model?: {
    readonly compiled: CompiledModel;
    readonly models: Registry;
    readonly areRowsJudged?: boolean;
    readonly unloaded?: readonly string[];
  };
}

/** What rows must pass beside a query's `filters`. */
export interface MoreTests {
  /** By field: values of which it must have one, and whether it must be empty or must not. */
  readonly anyOf?: Readonly<Record<string, readonly unknown[]>>;
  readonly empty?: Readonly<Record<string, boolean>>;
  /** The field that the search's text may also be the whole value of. */
  readonly key?: string;
  /** The rows that a record's many-to-many holds, or those that it does not. `relation` is what its store knows of that. */
  readonly within?: {
    readonly owner: AnyModel;
    readonly name: string;
    readonly relation: unknown;
    readonly isHeld: boolean;
  };
}

/** Whether a source can do this with a field. */
export type CanQuery = (field: string, use: 'sort' | 'search' | 'filter') => boolean;

/** One page of rows, which may be plain, and the number of all that match. */
export interface TablePage {
  readonly rows: readonly object[];
  readonly total: number;
}

export type TableSource<Model> = readonly object[] | ((query: TableQuery<Model>) => TablePage | Promise<TablePage>);

type Sort<Model> = FieldPath<Model> | `-${FieldPath<Model>}`;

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
  columns?: readonly FieldPath<Model>[];
  /** The fields to search, or false for no search box. By default, the columns that hold text. */
  search?: readonly FieldPath<Model>[] | boolean;
  filters?: readonly FieldPath<Model>[];
  /** The order until the person picks one, such as `'name'` or `'-since'`. */
  sort?: Sort<Model> | readonly Sort<Model>[];
  /** 25 by default, and at most 1,000. */
  pageSize?: number;
  actions?: readonly RowAction<Model>[];
  /** Whether all matching rows can be exported. */
  csv?: boolean;
  /** Counting stops at this many rows, and the pager says "more than". By default all are counted. */
  countUpTo?: number;
}

export const isRange = (filter: unknown): filter is FilterRange<unknown> =>
  typeof filter === 'object' &&
  filter !== null &&
  Object.getPrototypeOf(filter) === Object.prototype &&
  Object.keys(filter).every((name) => name === 'from' || name === 'to');
