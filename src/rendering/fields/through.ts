import { leafOf } from '../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { asArray } from '../../metadata/fields/lists.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { type FoundValue, fieldAtPath, isMany, stepsOf, valuesAt } from '../../offer/paths.js';
import { isBlank } from '../../text/text.js';
import { joinNames, memberPrefix, nameFrom } from '../markup/field-name.js';
import { BoundField } from './bound-field.js';
import { modelOf } from './bound-object.js';

const lists = new WeakMap<CompiledField, CompiledField>();

/** A list of a field's values. Each has been judged by its conditions already. */
function listOf(field: CompiledField): CompiledField {
  if (!lists.has(field)) {
    const item = { ...leafOf(field), clauses: [], showIf: [], showTests: [], hasVariants: false, inDisplay: true };
    lists.set(field, {
      ...item,
      shape: 'list',
      type: Array,
      item,
      isRelation: false,
      fixed: true,
      templateHint: 'CheckboxList',
    });
  }
  return lists.get(field) as CompiledField;
}

/** The field at the end of a path through relations, to be displayed. Undefined where there is none to be seen. */
export function fieldThrough(start: BoundField, path: string): BoundField | undefined {
  const { environment } = start.page;
  const model = modelOf(start);
  if (!model || !start.value) return undefined;
  const end = fieldAtPath(model, path, environment.models);
  const found = valuesAt(stepsOf(end), start.value, environment);
  if (found.length === 0) return undefined;
  const [{ field, container, value }] = found as [FoundValue];
  const scope = start.inner({ container, owner: undefined, isLocked: true });
  const name = joinNames(memberPrefix(start.fullName), nameFrom(path, path));
  if (!isMany(end) || leafOf(field).shape !== 'scalar') return new BoundField(scope, { compiled: field, name, value });
  const values = found.flatMap((each) => [asArray(each.value)].flat()).filter((each) => !isBlank(each));
  const distinct = new Map(values.map((each) => [tokenOf(leafOf(field), each, environment), each]));
  return new BoundField(scope, { compiled: listOf(field), name, value: [...distinct.values()] });
}
