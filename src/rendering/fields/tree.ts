import type { MapView } from '../../binding/form-view.js';
import { itemOf } from '../../metadata/compile/registry.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { subtypesOf } from '../../metadata/fields/subtypes.js';
import { WIRE } from '../../metadata/paths.js';
import type { Only } from '../../offer/only.js';
import type { Page } from '../page/page.js';
import type { FieldScope } from './bound-field.js';
import { BoundField } from './bound-field.js';
import { BoundList, listOf } from './bound-list.js';
import { BoundObject } from './bound-object.js';
import { BoundOneOf } from './bound-one-of.js';
import type { FieldName } from './field-name.js';

const newField: FieldScope['newField'] = (scope, declared, compiled, name, value, state, row) => {
  if (compiled.shape === 'scalar') return new BoundField(scope, declared, compiled, name, value, state, row);
  const Field = compiled.shape !== 'object' ? BoundList : compiled.subtypes ? BoundOneOf : BoundObject;
  return new Field(scope, declared, compiled, name, value, state, row);
};

export function rootField(
  page: Page,
  compiled: CompiledField,
  name: FieldName,
  model: object,
  only: Only,
  merges = false,
): BoundField {
  const scope: FieldScope = {
    page,
    parent: undefined,
    container: model,
    owner: undefined,
    only,
    isLocked: false,
    isInOptional: false,
    mayHide: 'no',
    merges,
    templateDepth: 0,
    label: undefined,
    newField,
  };
  return newField(scope, compiled, compiled, name, model, page.form?.root, undefined);
}

function step(field: BoundField, segment: string): BoundField {
  if (!(field instanceof BoundObject)) {
    itemOf(field.compiled, field.name.path, segment);
    return (field as BoundList).itemAt(segment);
  }
  const own = field.named(segment);
  if (own) return own;
  const sections = field instanceof BoundOneOf ? subtypesOf(field.compiled).map(([name]) => field.section(name)) : [];
  const section = sections.find((each) => each.named(segment)) ?? sections[0] ?? field;
  section.model.field(segment);
  return section.named(segment) as BoundField;
}

/** The field that a selector picks. Throws, naming the nearest field, when there is none. */
export function fieldAt(start: BoundField, segments: readonly string[]): BoundField {
  return segments.reduce(step, start);
}

function find(field: BoundField, segment: string): BoundField | undefined {
  if (!(field instanceof BoundList)) {
    const own = field instanceof BoundObject ? field.named(segment) : undefined;
    return own ?? (segment === WIRE.key ? listOf(field)?.keyFieldOf(field) : undefined);
  }
  if (field.compiled.shape === 'list') return field.children[Number(segment)];
  const row = field.rowWithKey(segment);
  return (field.state as MapView | undefined)?.isPaired || !row ? row : field.itemAt(segment);
}

/** The fields on the way to an error's path, as far as there are any. */
export function fieldsAlong(start: BoundField, [segment, ...rest]: readonly string[]): BoundField[] {
  const next = segment === undefined ? undefined : find(start, segment);
  return next ? [next, ...fieldsAlong(next, rest)] : [];
}
