import type { MessageKey } from '../messages/messages.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import { derivedClasses } from '../metadata/compile/registry.js';
import { fieldDecorator } from '../metadata/decorators/annotations.js';
import { DataType, Display } from '../metadata/decorators/look.js';
import { defineModel } from '../metadata/decorators/model.js';
import { Field } from '../metadata/decorators/shape.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel, Context, Text } from '../metadata/fields/context.js';
import { type Decorator, isChoiceLookup } from '../metadata/fields/field-options.js';
import type { FieldType, ModelClass } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isChosen } from '../metadata/instances/value-text.js';
import type { PathField } from '../offer/paths.js';
import { headingOf } from './definition.js';

// The filters of a table are a model like any other, so they have the fields' own editors and binding.

export const FILTER_PREFIX = 'filter';

type Words = (key: MessageKey) => Text;

/** One field of the filters' model. `any` takes several choices, `days` whole days, and `empty` asks whether there is a value. */
export interface Filter {
  readonly name: string;
  readonly field: PathField;
  readonly kind: 'value' | 'range' | 'any' | 'days' | 'empty';
}

/** Only the built-in sources are offered the last three kinds. */
export function filtersOf(fields: readonly PathField[], hasMore: boolean): Filter[] {
  return fields.flatMap((field) => {
    const name = field.name.replaceAll('.', '_');
    const isRange = !field.item && !isChosen(field) && Boolean(field.dateKind ?? field.numberStyle);
    const hasTime = isRange && field.dateKind?.endsWith('DateTime');
    const more = [
      ...(isChosen(field) ? (['any'] as const) : []),
      ...(hasTime ? (['days'] as const) : []),
      ...(field.steps || !(field.isRequired || field.isKey || (field.type === Boolean && field.blank !== null))
        ? (['empty'] as const)
        : []),
    ];
    return [
      { name, field, kind: isRange ? 'range' : 'value' } as const,
      ...(hasMore ? more : []).map((kind) => ({ name: `${name}_${kind}`, field, kind })),
    ];
  });
}

/** How a field is edited, without what a form demands of it. */
function like(source: CompiledField, names: string[], displayName: Text, words: Words, isList = false): Decorator {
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
    field.declaredType = (isList ? [type] : type) as FieldType;
    field.dataType = /^(MultilineText|Color)$/.test(dataType ?? '') ? undefined : dataType;
    field.templateHint =
      isSelect || /^(HiddenInput|MultilineText|Color)$/.test(templateHint ?? '') ? undefined : templateHint;
    field.prompt = (isSelect || suggestions) && !isList ? words('all') : undefined;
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

const SUFFIXES = { any: 'filterAny', days: 'filterDays' } as const;

function makeModel(filters: readonly Filter[], environmentOf: (context: Context) => Environment): ModelClass {
  const words: Words = (key) => (_, context) => environmentOf(context).message(key);
  const names = filters.map(({ name }) => name);
  const ranges = new Map<string, ModelClass>();
  const decoratorsOf = ({ name: own, field, kind }: Filter): Decorator[] => {
    const label: Text = (_, context) => {
      const environment = environmentOf(context);
      const heading = headingOf(field, environment, false);
      return kind === 'any' || kind === 'days'
        ? environment.message(SUFFIXES[kind], { name: heading })
        : kind === 'empty'
          ? environment.message('filterEmpty', { name: heading })
          : heading;
    };
    // A plain label is left to the usual translation.
    const name =
      kind.match(/value|range/) && !field.steps && typeof field.displayName === 'string' ? field.displayName : label;
    const parents = field.steps ? [] : names;
    if (kind === 'value' || kind === 'any') return [like(field, parents, name, words, kind === 'any')];
    if (kind === 'empty') return [Field(Boolean, { nullable: true }), Display({ name, prompt: words('all') })];
    const end = (key: 'from' | 'to'): Decorator[] =>
      kind === 'days'
        ? [Field(Date, { nullable: true }), DataType('Date'), Display({ name: words(key) })]
        : [like(field, [], words(key), words)];
    const range = classWith({ from: end('from'), to: end('to') });
    ranges.set(own, range);
    return [Field(() => range), Display({ name })];
  };
  const blank = (name: string): unknown => (ranges.has(name) ? new (ranges.get(name) as ModelClass)() : null);
  return classWith(Object.fromEntries(filters.map((filter) => [filter.name, decoratorsOf(filter)])), blank);
}

const known = new WeakMap<object, WeakMap<object, Map<string, ModelClass>>>();

/** `owner` is what the model is kept under: the registry that its fields come from. */
export function filterModel(
  owner: object,
  model: CompiledModel,
  filters: readonly Filter[],
  environmentOf: (context: Context) => Environment,
): ModelClass {
  const byType = known.get(owner) ?? new WeakMap();
  const byNames: Map<string, ModelClass> = byType.get(model.type) ?? new Map();
  const names = filters.map(({ name }) => name).join();
  known.set(owner, byType.set(model.type, byNames));
  if (!byNames.has(names)) byNames.set(names, makeModel(filters, environmentOf));
  return byNames.get(names) as ModelClass;
}
