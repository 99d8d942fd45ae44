import { isDeepStrictEqual } from 'node:util';
import { foldText } from '../lookups/fold.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { fieldAtPath } from '../offer/paths.js';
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

/** The values of a field, or at the end of a path. A list gives each of its own. */
function valuesIn(row: object, path: string): unknown[] {
  const own = (row as AnyModel)[path];
  if (own !== undefined || !path.includes('.')) return Array.isArray(own) ? own : [own];
  return path
    .split('.')
    .reduce<unknown[]>((values, name) => values.flatMap((each) => (each as AnyModel | null)?.[name] ?? []), [row]);
}

/** A related record is known by its key, which a row may also hold bare. */
export const keyIn = (value: unknown, key: string): string =>
  String(typeof value === 'object' ? (value as AnyModel | null)?.[key] : value);

function matches(value: unknown, filter: unknown, collator: Intl.Collator, key: string | undefined): boolean {
  if (isBlank(value)) return false;
  if (key !== undefined) return keyIn(value, key) === keyIn(filter, key);
  if (isRange(filter))
    return (
      (filter.from === undefined || compare(value, filter.from, collator) >= 0) &&
      (filter.to === undefined || compare(value, filter.to, collator) <= 0)
    );
  return typeof filter === 'boolean' ? Boolean(value) === filter : value === filter || isDeepStrictEqual(value, filter);
}

type Test = (row: object) => boolean;

function testsOf({ filters, more = {}, model }: TableQuery, collator: Intl.Collator): Test[] {
  const hasOneOf = (path: string, wanted: readonly unknown[]): Test => {
    const leaf = model && leafOf(fieldAtPath(model.compiled, path, model.models));
    const key = leaf?.isRelation ? model?.models.keyOf(leaf).name : undefined;
    return (row) => valuesIn(row, path).some((value) => wanted.some((filter) => matches(value, filter, collator, key)));
  };
  const tests = [
    ...Object.entries(filters).map(([path, filter]) => hasOneOf(path, [filter])),
    ...Object.entries(more.anyOf ?? {}).map(([path, wanted]) => hasOneOf(path, wanted)),
    ...Object.entries(more.empty ?? {}).map(
      ([path, isEmpty]): Test =>
        (row) =>
          valuesIn(row, path).every(isBlank) === isEmpty,
    ),
  ];
  if (!more.within) return tests;
  const { owner, name, isHeld } = more.within;
  const key = model?.compiled.keys[0]?.name as string;
  const held = new Set(valuesIn(owner, name).map((each) => keyIn(each, key)));
  return [...tests, (row) => held.has(keyIn(row, key)) === isHeld];
}

/** Searches, filters, sorts and pages rows in memory. Blank values come last in either direction. */
export function queryArray(rows: readonly object[], query: TableQuery): TablePage {
  const { term, search, sort, offset, limit, locale, more } = query;
  const collator = new Intl.Collator(locale, { numeric: true });
  const words = foldText(term).split(' ').filter(Boolean);
  const tests = testsOf(query, collator);
  const found = (rows as AnyModel[]).filter((row) => {
    if (!tests.every((test) => test(row))) return false;
    if (words.length === 0) return term === '';
    const text = foldText(search.flatMap((path) => valuesIn(row, path)).join(' '));
    return words.every((word) => text.includes(word)) || (more?.key !== undefined && keyIn(row, more.key) === term);
  });
  found.sort((first, second) => {
    for (const { field, direction } of sort) {
      const [a, b] = field.includes('.')
        ? [valuesIn(first, field)[0], valuesIn(second, field)[0]]
        : [first[field], second[field]];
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
