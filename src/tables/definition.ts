import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isChosen } from '../metadata/instances/value-text.js';
import { ModelError } from '../metadata/model-error.js';
import { isListed, seenInRows } from '../offer/seen.js';
import { didYouMean } from '../text/nearest.js';
import type { CanQuery, TableOptions, TableQuery } from './query.js';

const MOST_ROWS = 1000;
const OPTION_NAMES = ['title', 'columns', 'search', 'filters', 'sort', 'pageSize', 'actions', 'csv'];

/** What a table offers, worked out from its model and options. A URL can ask for nothing else. */
export interface TableDefinition {
  readonly columns: readonly CompiledField[];
  readonly search: readonly string[];
  readonly sortable: readonly string[];
  readonly filters: readonly CompiledField[];
  readonly sort: TableQuery['sort'];
  readonly keys: readonly string[];
  readonly pageSize: number;
  readonly hasCsv: boolean;
}

export const toSort = (text: string): TableQuery['sort'][number] => ({
  field: text.replace(/^-/, ''),
  direction: text.startsWith('-') ? 'desc' : 'asc',
});

const isColumn = (field: CompiledField): boolean => field.shape === 'scalar' && isListed(field) && !field.isPassword;

const isComparable = (field: CompiledField): boolean =>
  field.shape === 'scalar' && !field.isWriteOnly && !field.isRelation;

const isText = (field: CompiledField): boolean =>
  field.type === String && !isChosen(field) && !field.dateKind && !field.numberStyle;

function assertCan(canQuery: CanQuery | undefined, use: 'search' | 'filter', fields: readonly CompiledField[]): void {
  const unfit = fields.find(({ name }) => canQuery?.(name, use) === false);
  if (unfit)
    throw new ModelError(
      `${unfit.containerType.name}.${unfit.name} is not a column that the store can ${use} by. Leave it out, or give the store a list of your own.`,
    );
}

/** Where the source does not say what it can do, it is taken to manage every field but a getter, and any that is named. */
export function defineTable(
  model: CompiledModel,
  options: TableOptions<AnyModel>,
  canQuery?: CanQuery,
): TableDefinition {
  const { search = true, pageSize = 25 } = options;
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new TypeError(`A table has no option "${unknown}".${didYouMean(unknown, OPTION_NAMES)}`);
  if (!Number.isInteger(pageSize) || pageSize < 1) throw new TypeError('pageSize must be a whole number, 1 or more.');
  const columns = options.columns?.map((name) => model.field(name)) ?? model.fields.filter(isColumn);
  if (columns.length === 0)
    throw new ModelError(`A table of ${model.type.name} has no columns. Decorate its fields, or write columns.`);
  const filters = (options.filters ?? []).map((name) => model.field(name));
  const unfit = filters.find((field) => field.isWriteOnly || field.shape === 'map' || leafOf(field).shape !== 'scalar');
  if (unfit)
    throw new ModelError(`${model.type.name}.${unfit.name} cannot be a filter. Name a value, or a list of values.`);
  const openTo = (use: 'sort' | 'search'): CompiledField[] =>
    columns.filter(
      (field) => isComparable(field) && (canQuery?.(field.name, use) ?? !model.computed.includes(field.name)),
    );
  const searched = search === true ? openTo('search').filter(isText) : (search || []).map((name) => model.field(name));
  assertCan(canQuery, 'filter', filters);
  assertCan(canQuery, 'search', searched);
  const sort = [options.sort ?? []].flat().map(toSort);
  for (const { field } of sort) model.field(field);
  const names = (fields: readonly CompiledField[]): string[] => fields.map(({ name }) => name);
  return {
    columns,
    filters,
    sort,
    search: names(searched),
    sortable: names(openTo('sort')),
    keys: names(model.keys),
    pageSize: Math.min(pageSize, MOST_ROWS),
    hasCsv: options.csv === true,
  };
}

/** The part of a table that one request is offered. A match or an order tells of a value, so it needs one that every row shows. */
export function offeredTable(table: TableDefinition, model: CompiledModel, environment: Environment): TableDefinition {
  const isOpen = (name: string): boolean => seenInRows(model.field(name), environment) === 'all';
  const columns = table.columns.filter((field) => seenInRows(field, environment) !== 'none');
  return {
    ...table,
    // Rows need a cell for their link, even an empty one.
    columns: columns.length > 0 ? columns : table.columns.slice(0, 1),
    search: table.search.filter(isOpen),
    sortable: table.sortable.filter(isOpen),
    filters: table.filters.filter(({ name }) => isOpen(name)),
    sort: table.sort.filter(({ field }) => isOpen(field)),
  };
}
