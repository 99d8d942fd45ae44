import type { Environment } from '../metadata/instances/environment.js';
import { isNumeric } from '../metadata/instances/value-text.js';
import { isHiddenInput } from '../offer/fields.js';
import { isMany } from '../offer/paths.js';
import type { TableAddress } from './address.js';
import { headingOf, type TableDefinition } from './definition.js';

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
  /** For each row: the link to its own page, those at its end, and in a related list its button. */
  readonly links: readonly {
    readonly href: string | undefined;
    readonly actions: readonly Link[];
    readonly button?: { readonly label: string; readonly name: string; readonly value: string };
  }[];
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
        /** The name of the search box. */
        searchName: string;
        /** The further filters, and whether any filter is set and any of those. */
        more: readonly { name: string; isRange: boolean }[];
        isFiltered: boolean;
        hasMore: boolean;
        filters: readonly { name: string; isRange: boolean }[];
        html: unknown;
      }
    | undefined;
  /** Where a search or a filter is set: the link that drops them. */
  readonly clear: string | undefined;
  /** "26 to 50 of 1,204". */
  readonly count: string;
  /** Why there are no rows, where the search was stopped. */
  readonly problem: string | undefined;
  readonly previous: string | undefined;
  readonly next: string | undefined;
  /** The first page, the last, and those around this one. Undefined stands for a gap. */
  readonly pages: readonly ((Link & { isCurrent: boolean }) | undefined)[];
}

export function columnViews(
  { columns, sortable }: TableDefinition,
  address: TableAddress,
  environment: Environment,
): ColumnView[] {
  const [first] = address.sort;
  return columns.map((field) => {
    const { name } = field;
    const direction = first?.field === name ? first.direction : undefined;
    return {
      name,
      heading: headingOf(field, environment),
      isNumber: isNumeric(field) && !isMany(field),
      isHidden: isHiddenInput(field),
      sort: direction && (direction === 'asc' ? 'ascending' : 'descending'),
      href: sortable.includes(name) ? address.with({ sort: direction === 'asc' ? `-${name}` : name }) : undefined,
    };
  });
}

export function pagerView(
  address: TableAddress,
  { page, shown, total, pageSize, limit }: Record<'page' | 'shown' | 'total' | 'pageSize' | 'limit', number>,
  { message, culture }: Environment,
): Pick<TableView, 'count' | 'previous' | 'next' | 'pages'> {
  const isCut = total > limit;
  const last = isCut ? page + 1 : Math.ceil(total / pageSize);
  const offset = (page - 1) * pageSize;
  const written = (number: number): string => culture.writeNumber(number);
  const numbers =
    last > 1 ? [...new Set([1, page - 1, page, page + 1, last])].filter((number) => number >= 1 && number <= last) : [];
  return {
    count: message(isCut ? 'rowsShownOfMore' : 'rowsShown', {
      first: written(offset + 1),
      last: written(offset + shown),
      total: written(Math.min(total, limit)),
    }),
    previous: page > 1 ? address.with({ page: page - 1 }) : undefined,
    next: page < last ? address.with({ page: page + 1 }) : undefined,
    pages: numbers.flatMap((number, at) => {
      const link = { label: written(number), href: address.with({ page: number }), isCurrent: number === page };
      return at > 0 && numbers[at - 1] !== number - 1 ? [undefined, link] : [link];
    }),
  };
}
