import { applyTo, newBuilder } from '../../metadata/compile/builder.js';
import { classBuilder } from '../../metadata/compile/shape.js';
import { membersOf } from '../../metadata/decorators/annotations.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import { propertyAtPath } from '../../metadata/paths.js';
import { hasOwnToString, nameLike } from '../../offer/names.js';
import { didYouMean } from '../../text/nearest.js';
import { toWords } from '../../text/text.js';
import { hasProperty, holdsKey, isPlainProperty, pathOf, readProperty } from './metadata.js';
import { type Plan, planFor } from './plan.js';
import { canQuery } from './reading/filters.js';
import { keyToken, soleKeyOf } from './reading/keys.js';
import { endOf, leadsToMany } from './reading/paths.js';

/** How a lookup's rows are labelled: the columns that are searched and sorted by, and the text for an entity. */
export interface Labels {
  readonly paths: readonly string[];
  of(entity: AnyModel): string;
}

const classOf = ({ metadata: { target } }: Plan): AnyClass | undefined =>
  typeof target === 'function' ? (target as AnyClass) : undefined;

/** A label goes to everyone who may use the lookup. So a column is not chosen for one if anything may hide it. */
function isOpen(type: AnyClass | undefined, name: string): boolean {
  if (/pass|hash|token|secret/i.test(name)) return false;
  const field = type && applyTo(newBuilder(type, name), membersOf(type).get(name)?.annotations ?? []);
  return (
    !field ||
    (field.inDisplay &&
      field.showIf.length + field.whens.length === 0 &&
      ![field.dataType, field.templateHint].includes('Password'))
  );
}

function usualPaths(plan: Plan): string[] {
  const type = classOf(plan);
  const declared = type && classBuilder(type).displayColumns;
  if (declared) return [...declared];
  const texts = plan.columns
    .filter(
      ({ column, type: kind }) =>
        kind?.family === 'text' && isPlainProperty(column) && column.isSelect && !column.isGenerated,
    )
    .map(({ column }) => ({ name: pathOf(column) }))
    .filter(({ name }) => isOpen(type, name));
  const isField = ({ name }: { name: string }): boolean => type !== undefined && membersOf(type).has(name);
  return [(nameLike(texts) ?? texts.find(isField))?.name ?? []].flat();
}

/** A relation stands for its own record's label. */
function columnsOf(plan: Plan, path: string, depth = 0): string[] {
  const end = endOf(plan, path);
  const relation = end.plan.metadata.relations.find((each) => pathOf(each) === end.name);
  if (relation && holdsKey(relation))
    return (depth > 1 ? [] : usualPaths(planFor(relation.inverseEntityMetadata, plan.dataSource))).flatMap((name) =>
      columnsOf(plan, `${path}.${name}`, depth + 1),
    );
  if (canQuery(plan, path, 'search') && !leadsToMany(end)) return [path];
  const names = end.plan.metadata.columns.filter(hasProperty).map(pathOf);
  throw new ModelError(
    `${plan.metadata.name} has no column "${path}" to label its rows by.${end.plan.columnAt(end.name) ? '' : didYouMean(end.name, names)}`,
  );
}

function textAt(entity: AnyModel, path: string): string {
  const value = propertyAtPath(entity, path);
  return value instanceof Date
    ? (value.toJSON()?.replace(/T00:00:00\.000Z$|\.000(?=Z)/, '') ?? '')
    : String(value ?? '');
}

export function labelsOf(plan: Plan, label: string | readonly string[] | undefined): Labels {
  const type = classOf(plan);
  const paths = (label === undefined ? usualPaths(plan) : [label].flat()).flatMap((path) => columnsOf(plan, path));
  const byToString = label === undefined && type && !classBuilder(type).displayColumns && hasOwnToString(type);
  const byKey = (entity: AnyModel): string =>
    `${toWords(plan.metadata.name)} ${keyToken(readProperty(entity, soleKeyOf(plan).column))}`;
  const byPaths = (entity: AnyModel): string =>
    paths
      .map((path) => textAt(entity, path))
      .filter(Boolean)
      .join(' ');
  return { paths, of: (entity) => (byToString ? String(entity) : byPaths(entity)) || byKey(entity) };
}
