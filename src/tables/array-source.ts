import { isDeepStrictEqual } from 'node:util';
import { foldText } from '../lookups/fold.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { toDate } from '../text/converters/dates.js';
import { isBlank } from '../text/text.js';
import { isRange, type TablePage, type TableQuery } from './query.js';

const toNumber = (value: unknown): number =>
  value instanceof Date || typeof value !== 'string' ? Number(value) : Number(value) || Number(toDate(value) ?? value);
const isNumeral = (value: unknown): boolean => typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value);

/** Rows may be plain, so a number or a date may be text on either side. */
function compare(a: unknown, b: unknown, collator: Intl.Collator): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return Number(a - b);
  if (typeof a === 'string' && typeof b === 'string' && !(isNumeral(a) && isNumeral(b))) return collator.compare(a, b);
  return toNumber(a) - toNumber(b) || 0;
}

function matches(value: unknown, filter: unknown, collator: Intl.Collator): boolean {
  if (Array.isArray(value)) return value.some((item) => matches(item, filter, collator));
  if (isBlank(value)) return false;
  if (isRange(filter))
    return (
      (filter.from === undefined || compare(value, filter.from, collator) >= 0) &&
      (filter.to === undefined || compare(value, filter.to, collator) <= 0)
    );
  return typeof filter === 'boolean' ? Boolean(value) === filter : value === filter || isDeepStrictEqual(value, filter);
}

/** Searches, filters, sorts and pages rows in memory. Blank values come last in either direction. */
export function queryArray(
  rows: readonly object[],
  { term, search, filters, sort, offset, limit, locale }: TableQuery,
): TablePage {
  const collator = new Intl.Collator(locale, { numeric: true });
  const words = foldText(term).split(' ').filter(Boolean);
  const tests = Object.entries(filters);
  const found = (rows as AnyModel[]).filter((row) => {
    if (!tests.every(([name, filter]) => matches(row[name], filter, collator))) return false;
    if (words.length === 0) return term === '';
    const text = foldText(search.map((name) => row[name] ?? '').join(' '));
    return words.every((word) => text.includes(word));
  });
  found.sort((first, second) => {
    for (const { field, direction } of sort) {
      const [a, b] = [first[field], second[field]];
      const order =
        isBlank(a) || isBlank(b)
          ? Number(isBlank(a)) - Number(isBlank(b))
          : compare(a, b, collator) * (direction === 'asc' ? 1 : -1);
      if (order !== 0) return order;
    }
    return 0;
  });
  return { rows: found.slice(offset, offset + limit), total: found.length };
}

export const EXPORT_BATCH = 500;

export async function* inBatches(rows: readonly object[]): AsyncGenerator<readonly object[]> {
  for (let at = 0; at < rows.length; at += EXPORT_BATCH) yield rows.slice(at, at + EXPORT_BATCH);
}
