import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { type Environment, textOf } from '../metadata/instances/environment.js';
import { ModelError } from '../metadata/model-error.js';
import { isPlainText, orderingFields } from '../offer/names.js';
import { fieldAtPath, isMany, modelBehind, type PathField, pathSeenInRows, stepsOf } from '../offer/paths.js';
import { isListed } from '../offer/seen.js';
import { didYouMean } from '../text/nearest.js';
import type { CanQuery, TableOptions, TableQuery } from './query.js';

const MOST_ROWS = 1000;
const OPTION_NAMES = ['title', 'columns', 'search', 'filters', 'sort', 'pageSize', 'actions', 'csv', 'countUpTo'];

/** What a table offers, worked out from its model and options. A URL can ask for nothing else. */
export interface TableDefinition {
  readonly columns: readonly PathField[];
  readonly search: readonly PathField[];
  /** The columns that can be sorted. */
  readonly sortable: readonly string[];
  /** For those, and for the fields of `sort`: what the source sorts by, which for a relation is its record's name. */
  readonly orders: ReadonlyMap<string, readonly PathField[]>;
  readonly filters: readonly PathField[];
  readonly sort: TableQuery['sort'];
  readonly keys: readonly string[];
  readonly pageSize: number;
  readonly countUpTo: number | undefined;
  readonly hasCsv: boolean;
}

export const toSort = (text: string): TableQuery['sort'][number] => ({
  field: text.replace(/^-/, ''),
  direction: text.startsWith('-') ? 'desc' : 'asc',
});

const isColumn = (field: CompiledField): boolean => field.shape === 'scalar' && isListed(field) && !field.isPassword;

function assertOptions(options: TableOptions<AnyModel>): void {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new TypeError(`A table has no option "${unknown}".${didYouMean(unknown, OPTION_NAMES)}`);
  for (const name of ['pageSize', 'countUpTo'] as const) {
    const { [name]: value = 1 } = options;
    if (!Number.isInteger(value) || value < 1) throw new TypeError(`${name} must be a whole number, 1 or more.`);
  }
}

/** A relation stands for the fields that its records are called by, which may be relations again. */
function partsOf(field: PathField, model: CompiledModel, models: Registry, depth = 0): PathField[] {
  const related = modelBehind(field, models);
  if (!related) return [field];
  return (depth > 1 ? [] : orderingFields(related)).flatMap(({ name }) =>
    partsOf(fieldAtPath(model, `${field.name}.${name}`, models), model, models, depth + 1),
  );
}

/** Where the source does not say what it can do, it is taken to manage every field but a getter, and any that is named. */
export function defineTable(
  model: CompiledModel,
  options: TableOptions<AnyModel>,
  models: Registry,
  canQuery?: CanQuery,
): TableDefinition {
  assertOptions(options);
  const { search = true, pageSize = 25, countUpTo } = options;
  const at = (path: string): PathField => fieldAtPath(model, path, models);
  const unfit = ({ name }: PathField, why: string): ModelError => new ModelError(`${model.type.name}.${name} ${why}`);
  const columns = options.columns?.map(at) ?? model.fields.filter(isColumn);
  if (columns.length === 0)
    throw new ModelError(`A table of ${model.type.name} has no columns. Decorate its fields, or write columns.`);
  const filters = (options.filters ?? []).map(at);
  const twin = filters.find(
    ({ name, steps }) => steps && filters.some((each) => each.name === name.replaceAll('.', '_')),
  );
  if (twin)
    throw unfit(
      twin,
      `and ${twin.name.replaceAll('.', '_')} would have one name in the URL. Leave one of these filters out.`,
    );
  for (const field of filters)
    if (field.isWriteOnly || field.shape === 'map' || leafOf(field).shape !== 'scalar')
      throw unfit(field, 'cannot be a filter. Name a value, or a list of values.');
  const can = (field: PathField, use: 'sort' | 'search'): boolean =>
    canQuery?.(field.name, use) ?? !(field.steps || field.isRelation || model.computed.includes(field.name));
  // A source of the application's own gets a relation by its name, and may know what to do with it.
  const parts = (field: PathField): PathField[] =>
    canQuery && modelBehind(field, models) ? partsOf(field, model, models) : [field];
  const named = (field: PathField, use: 'search' | 'sort'): PathField[] => {
    if (parts(field).length > 0 && (use === 'search' || !canQuery || !isMany(field))) return parts(field);
    throw unfit(
      field,
      isMany(field) && use === 'sort'
        ? 'has several values, so rows cannot be sorted by it.'
        : `has no text to ${use} by. Write @DisplayColumn('name') on its class.`,
    );
  };
  const searched =
    search === true
      ? columns.filter((field) => field.shape === 'scalar' && isPlainText(field) && can(field, 'search'))
      : (search || []).flatMap((path) => named(at(path), 'search'));
  for (const [use, fields] of [
    ['filter', filters],
    ['search', searched],
  ] as const)
    for (const field of fields)
      if (canQuery?.(field.name, use) === false)
        throw unfit(
          field,
          `is not a column that the store can ${use} by. Leave it out, or give the store a list of your own.`,
        );
  const isSortable = (field: PathField): boolean =>
    field.shape === 'scalar' &&
    parts(field).length > 0 &&
    parts(field).every((part) => !isMany(part) && !part.isWriteOnly && can(part, 'sort'));
  const sortable = columns.filter(isSortable);
  const sort = [options.sort ?? []].flat().map(toSort);
  return {
    columns,
    filters,
    sort,
    search: searched,
    sortable: sortable.map(({ name }) => name),
    orders: new Map(
      [...sortable, ...sort.map(({ field }) => at(field))].map((field) => [field.name, named(field, 'sort')]),
    ),
    keys: model.keys.map(({ name }) => name),
    pageSize: Math.min(pageSize, MOST_ROWS),
    countUpTo,
    hasCsv: options.csv === true,
  };
}

/** The part of a table that one request is offered. A match or an order tells of a value, so it needs one that every row shows. */
export function offeredTable(table: TableDefinition, environment: Environment): TableDefinition {
  const isOpen = (field: PathField): boolean => pathSeenInRows(field, environment) === 'all';
  const columns = table.columns.filter((field) => pathSeenInRows(field, environment) !== 'none');
  const orders = new Map([...table.orders].map(([name, parts]) => [name, parts.filter(isOpen)]));
  const hasOrder = (name: string): boolean => Boolean(orders.get(name)?.length);
  return {
    ...table,
    orders,
    // Rows need a cell for their link, even an empty one.
    columns: columns.length > 0 ? columns : table.columns.slice(0, 1),
    search: table.search.filter(isOpen),
    sortable: table.sortable.filter(hasOrder),
    filters: table.filters.filter(isOpen),
    sort: table.sort.filter(({ field }) => hasOrder(field)),
  };
}

/** A column's heading. That of a path names each field on the way. */
export function headingOf(field: PathField, environment: Environment, isShort = true): string {
  const nameOf = (step: CompiledField): string =>
    textOf(
      (isShort && step.shortName) || step.displayName,
      step,
      environment.models.model(step.containerType).sample ?? {},
      environment,
    );
  return stepsOf(field).map(nameOf).join(': ');
}
