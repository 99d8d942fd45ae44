import { ModelError } from '../../../metadata/model-error.js';
import { type FilterRange, isRange } from '../../../tables/query.js';
import { toDate } from '../../../text/converters/dates.js';
import { decimalOf } from '../../../text/number-text.js';
import { holdsKey, pathOf, type Relation } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { binderFor, columnSql, existsSql, hasKeySql, ROW, type Select } from '../sql.js';
import { type ColumnValues, transformTo } from '../values.js';
import { storedIfFitting } from './keys.js';

const NO_ROW = '1 = 0';
const MOST_WORDS = 10;

const relationAt = ({ metadata }: Plan, name: string): Relation | undefined =>
  metadata.relations.find((relation) => pathOf(relation) === name);

/** Whether SQL can do this with a field. */
export function canQuery(plan: Plan, name: string, use: 'sort' | 'search' | 'filter'): boolean {
  if (relationAt(plan, name)) return use === 'filter';
  const { column, type, field } = plan.columnAt(name) ?? {};
  if (!column || (column.isVirtualProperty && !column.query) || type?.family === 'bytes') return false;
  if (use === 'search') return !plan.dataSource.driver.spatialTypes.includes(column.type);
  if (type?.family === 'json')
    return use === 'filter' && plan.dialect.jsonHas !== undefined && !(field?.numberStyle ?? field?.dateKind);
  return type !== undefined && type.family !== 'none';
}

/** The test that one of some columns holds a text, in any letter case. */
export function hasWordSql(builder: Select, plan: Plan, columns: readonly ColumnValues[], word: string): string {
  const { dialect } = plan;
  const textOf = ({ column, type, isArray }: ColumnValues): string =>
    type?.family === 'text' && !isArray ? columnSql(plan, column, ROW) : dialect.asText(columnSql(plan, column, ROW));
  if (columns.length === 0 || word.includes('\0')) return NO_ROW;
  return `(${columns.map((values) => dialect.hasWord(textOf(values), word, binderFor(builder))).join(' OR ')})`;
}

export function search(builder: Select, plan: Plan, term: string, names: readonly string[]): void {
  const columns = names.flatMap((name) => (canQuery(plan, name, 'search') && plan.columnAt(name)) || []);
  for (const word of term.split(/\s+/).filter(Boolean).slice(0, MOST_WORDS))
    builder.andWhere(hasWordSql(builder, plan, columns, word));
}

function relationTest(builder: Select, plan: Plan, relation: Relation, entity: object, alias: string): string {
  const related = planFor(relation.inverseEntityMetadata, plan.dataSource);
  const bind = binderFor(builder);
  if (holdsKey(relation))
    return relation.joinColumns
      .map(
        (column) =>
          `${columnSql(plan, column, ROW)} = ${bind(related.storedIn(entity, column.referencedColumn ?? column))}`,
      )
      .join(' AND ');
  return existsSql(builder, plan, alias, (inner) =>
    inner.innerJoin(
      `${alias}.${relation.propertyPath}`,
      `${alias}_item`,
      hasKeySql(related, [related.keyIn(entity)], bind, `${alias}_item`),
    ),
  );
}

/** The first moment after a range's end. A day or a month takes in all of itself. */
function after(end: Date, { field }: ColumnValues): Date {
  const next = new Date(end);
  if (field?.dateKind === 'Month') next.setUTCMonth(end.getUTCMonth() + 1);
  else next.setTime(end.getTime() + (field?.dateKind === 'Date' ? 86_400_000 : 1));
  return next;
}

function comparison(builder: Select, plan: Plan, values: ColumnValues, operator: string, value: unknown): string {
  const { column, type } = values;
  const sql = columnSql(plan, column, ROW);
  // As a parameter, a number would have to fit the column, and MySQL would compare it as a double.
  const number = type?.family === 'exact' && !values.isArray ? decimalOf(transformTo(column, value)) : undefined;
  if (number !== undefined) return `${sql} ${operator} ${number}`;
  const stored = operator === '=' ? storedIfFitting(values, value) : values.store(value);
  if (stored === undefined) return NO_ROW;
  const { compared = (each: string): string => each } = type ?? {};
  const bound = binderFor(builder)(stored);
  return values.isArray ? `${bound} = ANY(${sql})` : `${compared(sql)} ${operator} ${compared(bound)}`;
}

function rangeTest(builder: Select, plan: Plan, values: ColumnValues, { from, to }: FilterRange<unknown>): string {
  const tests = from === undefined ? [] : [comparison(builder, plan, values, '>=', from)];
  const isOpenEnded =
    values.type?.family === 'instant' || (values.field?.dateKind === 'Month' && values.type?.family !== 'text');
  const end = isOpenEnded && !values.column.transformer ? toDate(to) : undefined;
  const next = end && after(end, values);
  // No database here has a year 10000.
  if (next && next.getUTCFullYear() <= 9999) tests.push(comparison(builder, plan, values, '<', next));
  else if (to !== undefined && !next) tests.push(comparison(builder, plan, values, '<=', to));
  return tests.join(' AND ') || `${columnSql(plan, values.column, ROW)} IS NOT NULL`;
}

function columnTest(builder: Select, plan: Plan, values: ColumnValues, value: unknown): string {
  const { column, type } = values;
  const [sql, bind] = [columnSql(plan, column, ROW), binderFor(builder)];
  if (type?.family === 'json') return plan.dialect.jsonHas?.(sql, JSON.stringify(value), bind) ?? NO_ROW;
  if (type?.family === 'list')
    return String(value).includes(',') ? NO_ROW : plan.dialect.commaListHas(sql, String(value), bind);
  return isRange(value) ? rangeTest(builder, plan, values, value) : comparison(builder, plan, values, '=', value);
}

export function filter(builder: Select, plan: Plan, filters: object): void {
  for (const [at, [name, value]] of Object.entries(filters).entries()) {
    if (value === undefined) continue;
    if (!canQuery(plan, name, 'filter'))
      throw new ModelError(
        `${plan.metadata.name}.${name} is not a column that SQL can filter by. Leave it out, or give the store a list of your own.`,
      );
    const relation = relationAt(plan, name);
    const test = relation
      ? relationTest(builder, plan, relation, value, `filter${at}`)
      : columnTest(builder, plan, plan.columnAt(name) as ColumnValues, value);
    builder.andWhere(`(${test})`);
  }
}
