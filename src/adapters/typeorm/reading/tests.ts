import { type FilterRange, isRange } from '../../../tables/query.js';
import { toDate } from '../../../text/converters/dates.js';
import { decimalOf } from '../../../text/number-text.js';
import type { Bind } from '../dialects/dialect.js';
import type { Plan } from '../plan.js';
import { columnSql } from '../sql.js';
import { type ColumnValues, transformTo } from '../values.js';
import { storedIfFitting } from './keys.js';

// The SQL that tests one column.

export const NO_ROW = '1 = 0';

/** A table in a query. */
export interface Place {
  readonly plan: Plan;
  readonly alias: string;
  readonly bind: Bind;
}

const sqlOf = ({ plan, alias }: Place, { column }: ColumnValues): string => columnSql(plan, column, alias);

export const textSql = (place: Place, values: ColumnValues): string =>
  values.type?.family === 'text' && !values.isArray
    ? sqlOf(place, values)
    : place.plan.dialect.asText(sqlOf(place, values));

export function hasValueSql(place: Place, values: ColumnValues): string {
  const family = values.type?.family;
  const blanks = values.isArray
    ? ['{}']
    : family === 'json'
      ? ['[]', 'null']
      : family === 'text' || family === 'list'
        ? ['']
        : [];
  return [
    `${sqlOf(place, values)} IS NOT NULL`,
    ...blanks.map((blank) => `${textSql(place, values)} <> '${blank}'`),
  ].join(' AND ');
}

/** The first moment after a range's end. A day or a month takes in all of itself. */
function after(end: Date, { field }: ColumnValues): Date {
  const next = new Date(end);
  if (field?.dateKind === 'Month') next.setUTCMonth(end.getUTCMonth() + 1);
  else next.setTime(end.getTime() + (field?.dateKind === 'Date' ? 86_400_000 : 1));
  return next;
}

function comparison(place: Place, values: ColumnValues, operator: string, value: unknown): string {
  const { column, type } = values;
  const sql = sqlOf(place, values);
  // As a parameter, a number would have to fit the column, and MySQL would compare it as a double.
  const number = type?.family === 'exact' && !values.isArray ? decimalOf(transformTo(column, value)) : undefined;
  if (number !== undefined) return `${sql} ${operator} ${number}`;
  const stored = operator === '=' ? storedIfFitting(values, value) : values.store(value);
  if (stored === undefined) return NO_ROW;
  const { compared = (each: string): string => each } = type ?? {};
  const bound = place.bind(stored);
  return values.isArray ? `${bound} = ANY(${sql})` : `${compared(sql)} ${operator} ${compared(bound)}`;
}

function rangeTest(place: Place, values: ColumnValues, { from, to }: FilterRange<unknown>): string {
  const tests = from === undefined ? [] : [comparison(place, values, '>=', from)];
  const isOpenEnded =
    values.type?.family === 'instant' || (values.field?.dateKind === 'Month' && values.type?.family !== 'text');
  const end = isOpenEnded && !values.column.transformer ? toDate(to) : undefined;
  const next = end && after(end, values);
  // No database here has a year 10000.
  if (next && next.getUTCFullYear() <= 9999) tests.push(comparison(place, values, '<', next));
  else if (to !== undefined && !next) tests.push(comparison(place, values, '<=', to));
  return tests.join(' AND ') || `${sqlOf(place, values)} IS NOT NULL`;
}

export function columnTest(place: Place, values: ColumnValues, value: unknown): string {
  const [{ type }, { plan, bind }, sql] = [values, place, sqlOf(place, values)];
  if (type?.family === 'json') return plan.dialect.jsonHas?.(sql, JSON.stringify(value), bind) ?? NO_ROW;
  if (type?.family === 'list')
    return String(value).includes(',') ? NO_ROW : plan.dialect.commaListHas(sql, String(value), bind);
  return isRange(value) ? rangeTest(place, values, value) : comparison(place, values, '=', value);
}
