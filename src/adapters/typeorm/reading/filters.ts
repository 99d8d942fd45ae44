import { ModelError } from '../../../metadata/model-error.js';
import type { MoreTests, TableQuery } from '../../../tables/query.js';
import { holdsKey, pathOf, type Relation } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { binderFor, columnSql, hasKeySql, junctionSql, ROW, type Select } from '../sql.js';
import type { ColumnValues } from '../values.js';
import { storedKey } from './keys.js';
import { endOf, leadsToMany, type PathEnd, stepThrough, testAt } from './paths.js';
import { columnTest, hasValueSql, NO_ROW, type Place, textSql } from './tests.js';

const MOST_WORDS = 10;

const relationAt = ({ plan, name }: PathEnd): Relation | undefined =>
  plan.metadata.relations.find((relation) => pathOf(relation) === name);

/** Whether SQL can do this with a field, or with the end of a path. */
export function canQuery(root: Plan, path: string, use: 'sort' | 'search' | 'filter'): boolean {
  const end = endOf(root, path);
  const { plan, name } = end;
  if (relationAt(end)) return use === 'filter';
  const { column, type, field } = plan.columnAt(name) ?? {};
  if (!column || (column.isVirtualProperty && !column.query) || type?.family === 'bytes') return false;
  if (use === 'sort' && leadsToMany(end)) return false;
  if (use === 'search') return !plan.dataSource.driver.spatialTypes.includes(column.type);
  if (type?.family === 'json')
    return use === 'filter' && plan.dialect.jsonHas !== undefined && !(field?.numberStyle ?? field?.dateKind);
  return type !== undefined && type.family !== 'none';
}

const columnAt = (
  builder: Select,
  root: Plan,
  end: PathEnd,
  test: (place: Place, values: ColumnValues) => string,
): string =>
  testAt(builder, root, end, (alias) =>
    test({ plan: end.plan, alias, bind: binderFor(builder) }, end.plan.columnAt(end.name) as ColumnValues),
  );

/** Keeps the rows that have each word of a text in one of some fields, in any letter case; or that have that text as their key. */
export function search(builder: Select, plan: Plan, term: string, paths: readonly string[], byKey = false): void {
  const ends = paths.filter((path) => canQuery(plan, path, 'search')).map((path) => endOf(plan, path));
  const hasWord = (word: string): string =>
    (word.includes('\0') ? [] : ends)
      .map((end) =>
        columnAt(builder, plan, end, (place, values) => plan.dialect.hasWord(textSql(place, values), word, place.bind)),
      )
      .join(' OR ') || NO_ROW;
  const words = term.split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);
  if (words.length === 0) return;
  const [own, another] = plan.keys;
  // A text that is no key at all must not reach the database, which might refuse the whole query for it.
  const isKeyLike = own && !another && /^[\w.-]+$/.test(term);
  const key = byKey && isKeyLike ? storedKey(own, term) : undefined;
  const isKey = key === undefined ? '' : ` OR ${hasKeySql(plan, [[key]], binderFor(builder), ROW)}`;
  builder.andWhere(`(${words.map((word) => `(${hasWord(word)})`).join(' AND ')}${isKey})`);
}

/** The test that a relation holds one of some records, or with none given any record. */
function relationTest(
  builder: Select,
  root: Plan,
  end: PathEnd,
  relation: Relation,
  records?: readonly unknown[],
): string {
  const [step, bind] = [stepThrough(end.plan, relation), binderFor(builder)];
  const related = planFor(relation.inverseEntityMetadata, root.dataSource);
  if (!holdsKey(relation)) {
    const keys = records?.map((record) => related.keyIn(record as object));
    const isThere = (alias: string): string =>
      `${columnSql(related, (related.keys[0] as ColumnValues).column, alias)} IS NOT NULL`;
    return testAt(builder, root, { ...end, steps: [...end.steps, step] }, (alias) =>
      keys ? hasKeySql(related, keys, bind, alias) : isThere(alias),
    );
  }
  return testAt(builder, root, end, (alias) => {
    const pointsAt = (record: unknown): string =>
      relation.joinColumns
        .map(
          (column) =>
            `${columnSql(end.plan, column, alias)} ${record ? `= ${bind(related.storedIn(record as object, column.referencedColumn ?? column))}` : 'IS NOT NULL'}`,
        )
        .join(' AND ');
    return `(${(records ?? [undefined]).map(pointsAt).join(' OR ')})`;
  });
}

/** The test that a field has one of some values, or with none given any value. */
function valueTest(builder: Select, plan: Plan, path: string, wanted?: readonly unknown[]): string {
  if (!canQuery(plan, path, 'filter'))
    throw new ModelError(
      `${plan.metadata.name}.${path} is not a column that SQL can filter by. Leave it out, or give the store a list of your own.`,
    );
  const end = endOf(plan, path);
  const relation = relationAt(end);
  if (relation) return relationTest(builder, plan, end, relation, wanted);
  return columnAt(builder, plan, end, (place, values) =>
    wanted
      ? `(${wanted.map((value) => `(${columnTest(place, values, value)})`).join(' OR ')})`
      : hasValueSql(place, values),
  );
}

function withinTest(
  builder: Select,
  plan: Plan,
  { owner, relation, isHeld }: NonNullable<MoreTests['within']>,
): string {
  const { near, far, table } = junctionSql(relation as Relation, plan);
  const [ownerPlan, bind] = [planFor((relation as Relation).entityMetadata, plan.dataSource), binderFor(builder)];
  const tests = [
    ...near.map(
      (column) =>
        `${columnSql(plan, column, 'link')} = ${bind(ownerPlan.storedIn(owner, column.referencedColumn ?? column))}`,
    ),
    ...far.map(
      (column) => `${columnSql(plan, column, 'link')} = ${columnSql(plan, column.referencedColumn ?? column, ROW)}`,
    ),
  ];
  return `${isHeld ? '' : 'NOT '}EXISTS (SELECT 1 FROM ${table} ${plan.dataSource.driver.escape('link')} WHERE ${tests.join(' AND ')})`;
}

export function filter(builder: Select, plan: Plan, { filters, more = {} }: TableQuery): void {
  const tests = [
    ...Object.entries(filters).flatMap(([path, value]) =>
      value === undefined ? [] : valueTest(builder, plan, path, [value]),
    ),
    ...Object.entries(more.anyOf ?? {}).map(([path, values]) => valueTest(builder, plan, path, values)),
    ...Object.entries(more.empty ?? {}).map(
      ([path, isEmpty]) => `${isEmpty ? 'NOT ' : ''}(${valueTest(builder, plan, path)})`,
    ),
    ...(more.within ? [withinTest(builder, plan, more.within)] : []),
  ];
  for (const test of tests) builder.andWhere(`(${test})`);
}
