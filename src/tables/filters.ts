import type { BoundForm } from '../binding/form.js';
import type { MessageKey } from '../messages/messages.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import { derivedClasses } from '../metadata/compile/registry.js';
import { fieldDecorator } from '../metadata/decorators/annotations.js';
import { Display } from '../metadata/decorators/look.js';
import { defineModel } from '../metadata/decorators/model.js';
import { Field } from '../metadata/decorators/shape.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel, Text } from '../metadata/fields/context.js';
import type { Decorator } from '../metadata/fields/field-options.js';
import { isChoiceLookup } from '../metadata/fields/field-options.js';
import type { AnyClass, FieldType, ModelClass } from '../metadata/fields/field-type.js';
import { editText, isChosen } from '../metadata/instances/value-text.js';
import { memberPath } from '../metadata/paths.js';
import { toDate } from '../text/converters/dates.js';
import { isBlank } from '../text/text.js';
import type { TableQuery } from './query.js';

// The filters of a table are a model like any other, so they have the fields' own editors and binding.

export const FILTER_PREFIX = 'filter';

export type Words = (key: MessageKey) => Text;

export const isRangeField = (field: CompiledField): boolean =>
  !isChosen(field) && Boolean(field.dateKind ?? field.numberStyle);

/** How a field is edited, without what a form demands of it. */
function like(source: CompiledField, names: string[], displayName: Text, words: Words): Decorator {
  const {
    type,
    dataType,
    format,
    binder,
    decimal,
    isPercent,
    choices,
    suggestions,
    rules,
    templateHint,
    additionalValues,
  } = leafOf(source);
  const dependsOn = source.dependsOn.filter((name) => names.includes(name));
  const isSelect = Boolean(choices) || type === Boolean;
  return fieldDecorator(like, [], (field) => {
    Object.assign(field, { displayName, format, binder, decimal, isPercent, additionalValues, nullable: true });
    field.declaredType = type as FieldType;
    field.dataType = /^(MultilineText|Color)$/.test(dataType ?? '') ? undefined : dataType;
    field.templateHint =
      isSelect || /^(HiddenInput|MultilineText|Color)$/.test(templateHint ?? '') ? undefined : templateHint;
    field.prompt = isSelect || suggestions ? words('all') : undefined;
    field.choices = isChoiceLookup(choices) ? { ...choices, dependsOn } : choices;
    field.suggestions = suggestions && { ...suggestions, dependsOn };
    field.rules = rules.filter(({ kind }) => kind === 'integer');
  });
}

function classWith(fields: Record<string, Decorator[]>, initial: (name: string) => unknown = () => null): ModelClass {
  class Filters {
    constructor() {
      for (const name of Object.keys(fields)) (this as AnyModel)[name] = initial(name);
    }
  }
  derivedClasses.add(Filters);
  return defineModel(Filters, fields);
}

function makeModel(model: CompiledModel, fields: readonly CompiledField[], words: Words): ModelClass {
  const names = fields.map(({ name }) => name);
  const ranges = new Map<string, ModelClass>();
  const decoratorsOf = (field: CompiledField): Decorator[] => {
    const { displayName } = field;
    const name: Text =
      typeof displayName === 'string' ? displayName : (_, context) => displayName(model.sample ?? {}, context);
    if (!isRangeField(leafOf(field)) || field.item) return [like(field, names, name, words)];
    const range = classWith({
      from: [like(field, [], words('from'), words)],
      to: [like(field, [], words('to'), words)],
    });
    ranges.set(field.name, range);
    return [Field(() => range), Display({ name })];
  };
  const blank = (name: string): unknown => (ranges.has(name) ? new (ranges.get(name) as ModelClass)() : null);
  return classWith(Object.fromEntries(fields.map((field) => [field.name, decoratorsOf(field)])), blank);
}

const known = new WeakMap<Registry, WeakMap<AnyClass, Map<string, ModelClass>>>();

export function filterModel(
  models: Registry,
  model: CompiledModel,
  fields: readonly CompiledField[],
  words: Words,
): ModelClass {
  const byType = known.get(models) ?? new WeakMap();
  const byNames: Map<string, ModelClass> = byType.get(model.type) ?? new Map();
  const names = fields.map(({ name }) => name).join();
  known.set(models, byType.set(model.type, byNames));
  if (!byNames.has(names)) byNames.set(names, makeModel(model, fields, words));
  return byNames.get(names) as ModelClass;
}

/** "To 23:59" takes in all of that minute, and "to 23:59:30" all of that second. */
function endOfClockReading({ dateKind }: CompiledField, value: unknown): unknown {
  const start = dateKind?.endsWith('Time') ? toDate(value) : undefined;
  if (!start || start.getUTCMilliseconds() > 0) return value;
  const end = new Date(start.getTime() + (start.getUTCSeconds() > 0 ? 999 : 59_999));
  if (value instanceof Date) return end;
  return dateKind === 'DateTime' ? end.toISOString() : end.toISOString().slice(dateKind === 'Time' ? 11 : 0, -1);
}

/** The filters that are set and were understood: their values for the source, and their parameters for links. */
export function readFilters(form: BoundForm): { filters: TableQuery['filters']; parameters: [string, string][] } {
  const { environment, root } = form.state;
  const parameters: [string, string][] = [];
  const read = (compiled: CompiledField, value: unknown, path: string, isEnd = false): unknown => {
    if (compiled.shape === 'scalar') {
      if (isBlank(value) || Object.hasOwn(form.errors, path)) return undefined;
      parameters.push([`${FILTER_PREFIX}.${path}`, editText(compiled, value, environment)]);
      return isEnd ? endOfClockReading(compiled, value) : value;
    }
    const { fields } = environment.models.modelOf(compiled, value);
    const entries = fields.map((field) => [
      field.name,
      read(
        field,
        (value as AnyModel | null)?.[field.name],
        memberPath(path, field.name),
        path !== '' && field.name === 'to',
      ),
    ]);
    const set = entries.filter(([, each]) => each !== undefined);
    return set.length > 0 ? Object.fromEntries(set) : undefined;
  };
  return { filters: (read(root.compiled, form.model, '') ?? {}) as TableQuery['filters'], parameters };
}
