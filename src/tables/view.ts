import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Environment } from '../metadata/instances/environment.js';
import { textOf } from '../metadata/instances/environment.js';
import { isHiddenInput } from '../offer/fields.js';
import type { TableAddress } from './address.js';
import type { TableDefinition } from './definition.js';

export interface Link {
  readonly label: string;
  readonly href: string;
}

export interface ColumnView {
  readonly name: string;
  readonly heading: string;
  readonly isNumber: boolean;
  /** Whether it is a hidden input, whose display template shows nothing. */
  readonly isHidden: boolean;
  /** The value of `aria-sort`, where the rows are sorted by it. */
  readonly sort: 'ascending' | 'descending' | undefined;
  /** Where it can be sorted: the link that does. */
  readonly href: string | undefined;
}

/** What the templates of a table are given, as `data.table`. */
export interface TableView {
  readonly columns: readonly ColumnView[];
  /** For each row: the link to its own page, and those at its end. */
  readonly links: readonly { readonly href: string | undefined; readonly actions: readonly Link[] }[];
  /** The links beside the title. */
  readonly create: string | undefined;
  readonly csv: string | undefined;
  /** The form above the rows. `html` is the helper for its filters, and `kept` the hidden names and values. */
  readonly form:
    | {
        action: string;
        kept: [string, string][];
        term: string | undefined;
        searchId: string;
        filters: readonly { name: string; isRange: boolean }[];
        html: unknown;
      }
    | undefined;
  /** Where a search or a filter is set: the link that drops them. */
  readonly clear: string | undefined;
  /** "26 to 50 of 1,204". */
  readonly count: string;
  readonly previous: string | undefined;
  readonly next: string | undefined;
  /** The first page, the last, and those around this one. Undefined stands for a gap. */
  readonly pages: readonly ((Link & { isCurrent: boolean }) | undefined)[];
}

export function columnViews(
  { columns, sortable }: TableDefinition,
  address: TableAddress,
  model: CompiledModel,
  environment: Environment,
): ColumnView[] {
  const [first] = address.sort;
  return columns.map((field) => {
    const { name, numberStyle, choices, suggestions } = field;
    const direction = first?.field === name ? first.direction : undefined;
    return {
      name,
      heading: textOf(field.shortName ?? field.displayName, field, model.sample ?? {}, environment),
      isNumber: Boolean(numberStyle) && !choices && !suggestions && !field.isKey,
      isHidden: isHiddenInput(field),
      sort: direction && (direction === 'asc' ? 'ascending' : 'descending'),
      href: sortable.includes(name) ? address.with({ sort: direction === 'asc' ? `-${name}` : name }) : undefined,
    };
  });
}

export function pagerView(
  address: TableAddress,
  { page, shown, total, pageSize }: Record<'page' | 'shown' | 'total' | 'pageSize', number>,
  { message, culture }: Environment,
): Pick<TableView, 'count' | 'previous' | 'next' | 'pages'> {
  const last = Math.ceil(total / pageSize);
  const offset = (page - 1) * pageSize;
  const written = (number: number): string => culture.writeNumber(number);
  const numbers =
    last > 1 ? [...new Set([1, page - 1, page, page + 1, last])].filter((number) => number >= 1 && number <= last) : [];
  return {
    count: message('rowsShown', { first: written(offset + 1), last: written(offset + shown), total: written(total) }),
    previous: page > 1 ? address.with({ page: page - 1 }) : undefined,
    next: page < last ? address.with({ page: page + 1 }) : undefined,
    pages: numbers.flatMap((number, at) => {
      const link = { label: written(number), href: address.with({ page: number }), isCurrent: number === page };
      return at > 0 && numbers[at - 1] !== number - 1 ? [undefined, link] : [link];
    }),
  };
}
