import type { MapView } from '../../binding/form-view.js';
import { itemOf } from '../../metadata/compile/registry.js';
import { subtypesOf } from '../../metadata/fields/subtypes.js';
import { WIRE } from '../../metadata/paths.js';
import type { Only } from '../../offer/only.js';
import type { Page } from '../page/page.js';
import { BoundField, type Content, type FieldParts } from './bound-field.js';
import { BoundList, listIn, listOf } from './bound-list.js';
import { BoundObject, objectIn } from './bound-object.js';
import { BoundOneOf, oneOfIn } from './bound-one-of.js';

function contentFor(field: BoundField): Content {
  if (field.compiled.shape !== 'object') return new BoundList(field);
  return field.compiled.subtypes ? new BoundOneOf(field) : new BoundObject(field);
}

export function rootField(
  page: Page,
  parts: FieldParts,
  { only, merges = false }: { only: Only; merges?: boolean },
): BoundField {
  const place = { parent: undefined, owner: undefined, container: parts.value as object, label: undefined };
  return new BoundField(
    { page, contentFor, ...place, only, merges, isLocked: false, mayHide: 'no', isInOptional: false, templateDepth: 0 },
    parts,
  );
}

function step(field: BoundField, segment: string): BoundField {
  const object = objectIn(field);
  if (!object) {
    itemOf(field.compiled, field.path, segment);
    return (field.content as BoundList).itemAt(segment);
  }
  const own = object.named(segment);
  if (own) return own;
  const oneOf = oneOfIn(field);
  const sections = oneOf ? subtypesOf(field.compiled).map(([name]) => objectIn(oneOf.section(name))) : [];
  const section = sections.find((each) => each?.named(segment)) ?? sections[0] ?? object;
  section.model.field(segment);
  return section.named(segment) as BoundField;
}

/** The field that a selector picks. Throws, naming the nearest field, when there is none. */
export function fieldAt(start: BoundField, segments: readonly string[]): BoundField {
  let field = start;
  for (const segment of segments) field = step(field, segment);
  return field;
}

function find(field: BoundField, segment: string): BoundField | undefined {
  const list = listIn(field);
  if (!list)
    return objectIn(field)?.named(segment) ?? (segment === WIRE.key ? listOf(field)?.keyFieldOf(field) : undefined);
  if (field.compiled.shape === 'list') return list.children[Number(segment)];
  const row = list.rowWithKey(segment);
  return (field.state as MapView | undefined)?.isPaired || !row ? row : list.itemAt(segment);
}

/** The fields on the way to an error's path, as far as there are any. */
export function fieldsAlong(start: BoundField, [segment, ...rest]: readonly string[]): BoundField[] {
  const next = segment === undefined ? undefined : find(start, segment);
  return next ? [next, ...fieldsAlong(next, rest)] : [];
}
