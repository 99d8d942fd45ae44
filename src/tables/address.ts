import type { TableDefinition } from './definition.js';
import { toSort } from './definition.js';
import { FILTER_PREFIX } from './filters.js';
import type { TableQuery } from './query.js';

const isFilter = (name: string): boolean => name.startsWith(`${FILTER_PREFIX}.`);
export const isState = (name: string): boolean => name === 'q' || name === 'sort' || name === 'page' || isFilter(name);
const toQuery = (parameters: [string, string][]): string =>
  parameters.length > 0 ? `?${new URLSearchParams(parameters)}` : '';

/** The part of a query that is a table's state, for other pages to carry. It is written anew, so it stays a query. */
export const stateIn = (query: string): string =>
  toQuery(
    [...new URLSearchParams(query)].filter(([name, value]) => isState(name) && value !== '' && !name.includes('$')),
  );

/** A table's state as its URL holds it. What the table does not offer is ignored. */
export class TableAddress {
  readonly term: string;
  /** Such as `-name`, or blank for the default order. */
  readonly chosenSort: string;
  readonly page: number;
  readonly wantsCsv: boolean;
  /** The application's own parameters, which every link keeps. */
  readonly others: [string, string][];

  constructor(
    private readonly definition: TableDefinition,
    /** `prefix` and `anchor` are for a table that shares its page with others. */
    readonly place: { readonly path: string; readonly query: string; readonly prefix: string; readonly anchor: string },
    private readonly filters: [string, string][],
    termLength: number,
  ) {
    const { query, prefix } = place;
    const parameters = new URLSearchParams(query);
    const [term = '', sort = '', page = ''] = ['q', 'sort', 'page'].map((name) => parameters.get(prefix + name) ?? '');
    this.term =
      definition.search.length > 0 ? [...term.replace(/\p{Cc}/gu, ' ').trim()].slice(0, termLength).join('') : '';
    this.chosenSort = definition.sortable.includes(toSort(sort).field) ? sort : '';
    this.page = /^[1-9]\d*$/.test(page) ? Math.min(Number(page), Math.floor(2e9 / definition.pageSize)) : 1;
    this.wantsCsv = definition.hasCsv && parameters.get('format') === 'csv';
    this.others = [...parameters].filter(
      ([name]) => !(name.startsWith(prefix) && isState(name.slice(prefix.length))) && name !== 'format',
    );
  }

  get isFiltered(): boolean {
    return this.filters.length > 0;
  }

  get isNarrowed(): boolean {
    return this.term !== '' || this.isFiltered;
  }

  has(filter: string): boolean {
    return this.filters.some(([name]) => name.split('.')[1] === filter);
  }

  get sort(): TableQuery['sort'] {
    const all = [
      ...(this.chosenSort ? [toSort(this.chosenSort)] : this.definition.sort),
      ...this.definition.keys.map(toSort),
    ];
    return all.filter(({ field }, at) => all.findIndex((each) => each.field === field) === at);
  }

  /** The same as a source is to sort, with a relation's place taken by its record's name. */
  get order(): TableQuery['sort'] {
    return this.sort.flatMap(
      ({ field, direction }) =>
        this.definition.orders.get(field)?.map(({ name }) => ({ field: name, direction })) ?? { field, direction },
    );
  }

  /** What a new search keeps. */
  get kept(): [string, string][] {
    return this.chosenSort ? [...this.others, [`${this.place.prefix}sort`, this.chosenSort]] : this.others;
  }

  get cleared(): string {
    return this.place.path + toQuery(this.kept) + this.place.anchor;
  }

  with({ sort = this.chosenSort, page = 1, format = '' }): string {
    const own: [string, string][] = [
      ['q', this.term],
      ...this.filters,
      ['sort', sort],
      ['page', page > 1 ? String(page) : ''],
      ['format', format],
    ];
    const { path, prefix, anchor } = this.place;
    const set = own.flatMap(([name, value]): [string, string][] => (value === '' ? [] : [[prefix + name, value]]));
    return path + toQuery([...this.others, ...set]) + anchor;
  }
}
