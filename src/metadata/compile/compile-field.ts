import type { Converter } from '../../text/converters/converter.js';
import { type DateKind, dateConverter, isDateKind, toDate } from '../../text/converters/dates.js';
import { decimalConverter } from '../../text/converters/decimals.js';
import { type NumberStyle, numberConverter } from '../../text/converters/numbers.js';
import {
  addressConverter,
  booleanConverter,
  colorConverter,
  stringConverter,
  urlConverter,
} from '../../text/converters/simple.js';
import { isBlank, toWords } from '../../text/text.js';
import type { Clause, CompiledField, FieldBuilder, FieldRule } from '../fields/compiled-field.js';
import type { Text } from '../fields/context.js';
import type { FieldMetadata } from '../fields/field-metadata.js';
import { isBlankOption, isChoiceLookup, isDynamic, testsOf } from '../fields/field-options.js';
import { ModelError } from '../model-error.js';
import { idOf } from '../paths.js';
import { forkBuilder, newBuilder } from './builder.js';
import type { Shape } from './shape.js';

const LIST_RULES = new Set(['required', 'length', 'compare', 'remote', 'unique']);

const isOfList = (rule: FieldRule): boolean =>
  LIST_RULES.has(rule.kind) && !(rule.kind === 'length' && rule.ofCharacters);

/** What is public of a field. `read` gives the value of a text that may be a function. */
export function describe(
  field: Omit<FieldBuilder, 'apply' | 'applyDefaults'>,
  read: (text: Text<never>) => string | undefined = (text) => (typeof text === 'string' ? text : undefined),
): FieldMetadata {
  const optional = (text: Text<never> | undefined): string | undefined => text && read(text);
  const displayName = read(field.displayName) ?? toWords(field.name);
  return Object.freeze({
    name: field.name,
    containerType: field.containerType,
    type: field.type as FieldMetadata['type'],
    displayName,
    shortName: optional(field.shortName) ?? displayName,
    description: optional(field.description),
    prompt: optional(field.prompt),
    group: optional(field.group),
    order: field.order,
    dataType: field.dataType,
    templateHint: field.templateHint,
    isRequired: field.isRequired,
    isReadOnly: field.isReadOnly,
    additionalValues: Object.freeze({ ...field.additionalValues }),
  });
}

function clausesOf(builder: FieldBuilder, whens = builder.whens, outer: Clause['conditions'] = []): Clause[] {
  return whens.flatMap(({ conditions, apply }) => {
    const tried: FieldBuilder = { ...forkBuilder(builder), rules: [], isReadOnly: false };
    apply(tried);
    const all = [...outer, ...conditions];
    return [
      { conditions: all, tests: testsOf(all), apply, locks: tried.isReadOnly, rules: tried.rules },
      ...clausesOf(builder, tried.whens, all),
    ];
  });
}

function withClauses(base: FieldBuilder, clauses: readonly Clause[]): FieldBuilder {
  const builder = forkBuilder(base);
  for (const { apply, rules } of clauses) {
    builder.rules = builder.rules.filter(({ kind }) => !rules.some((rule) => rule.kind === kind));
    apply(builder);
  }
  return builder;
}

/** A list's decorators, apart from those that speak of the list as a whole, describe its items. */
function itemBuilder(list: FieldBuilder): FieldBuilder {
  const { displayName, prompt, dataType, format, choices, suggestions, binder, subtypes, fixed, additionalValues } =
    list;
  return {
    ...newBuilder(list.containerType, list.name),
    ...{ displayName, prompt, dataType, format, choices, suggestions, binder, subtypes, fixed, additionalValues },
    trim: list.trim,
    decimal: list.decimal,
    isPercent: list.isPercent,
    spelling: list.spelling,
    templateHint: list.templateHint === 'HiddenInput' ? 'HiddenInput' : suggestions && 'AutoComplete',
    rules: list.rules.filter((rule) => !isOfList(rule)),
  };
}

function numberStyleOf(
  { type, rules, format, decimal, isPercent }: FieldBuilder,
  look: string | undefined,
): NumberStyle | undefined {
  const exact =
    type === Array || type === Map ? undefined : (decimal ?? (type === String && look === 'Currency' ? {} : undefined));
  if (type !== Number && type !== BigInt && !exact) return undefined;
  const big = type === BigInt;
  const money = look === 'Currency' || format.currency !== undefined;
  return { big, money, whole: big || rules.some(({ kind }) => kind === 'integer'), format, exact, percent: isPercent };
}

function dateKindOf({ type }: FieldBuilder, look: string | undefined): DateKind | undefined {
  if (type !== Date && type !== String) return undefined;
  if (isDateKind(look)) return look;
  return type === Date ? 'Date' : undefined;
}

function converterOf(
  builder: FieldBuilder,
  look: string | undefined,
  dateKind?: DateKind,
  numberStyle?: NumberStyle,
): Converter {
  if (dateKind) return dateConverter(dateKind, builder.type === String, builder.format, builder.spelling);
  if (numberStyle) return (numberStyle.exact ? decimalConverter : numberConverter)(numberStyle);
  if (builder.type === Boolean) return booleanConverter;
  if (look === 'Color') return colorConverter;
  const hasRule = (...kinds: string[]): boolean => builder.rules.some(({ kind }) => kinds.includes(kind));
  if (look === 'Url' || hasRule('url')) return urlConverter;
  const isAddress = look === 'EmailAddress' || look === 'PhoneNumber' || hasRule('email', 'phone', 'creditCard');
  return isAddress ? addressConverter : stringConverter;
}

function settleRules(builder: FieldBuilder, isCollection: boolean, dateKind: DateKind | undefined): FieldRule[] {
  const required = builder.rules.findLast(({ kind }) => kind === 'required') ?? { kind: 'required' };
  const others = builder.rules
    .filter((rule) => rule.kind !== 'required' && (!isCollection || isOfList(rule)))
    .map((rule) =>
      rule.kind === 'range' && dateKind
        ? { ...rule, min: toDate(rule.min) ?? rule.min, max: toDate(rule.max) ?? rule.max }
        : { ...rule },
    );
  return builder.isRequired ? [{ ...required }, ...others] : others;
}

function blankOf({ nullable, type, binder, declaredBlank }: FieldBuilder, initial: unknown): unknown {
  if (declaredBlank !== undefined) return declaredBlank;
  if (nullable || initial === null) return null;
  if (typeof initial === 'string') return '';
  return type === Boolean && !binder && initial !== undefined ? false : undefined;
}

/** Works out all that follows from a field's decorators, its shape and its initial value. */
export function compileField(source: FieldBuilder, shape: Shape, initial: unknown): CompiledField {
  const builder: FieldBuilder = { ...source, type: shape.type };
  builder.binder ??= shape.defaults?.binder;
  builder.subtypes ??= shape.defaults?.subtypes;
  builder.templateHint ??= shape.defaults?.templateHint;
  // Chips are for a list of values. Any other collection hands the autocomplete down to its items.
  const isChips = shape.kind === 'list' && shape.of?.kind === 'scalar';
  if (shape.of && !isChips && builder.templateHint === 'AutoComplete') builder.templateHint = undefined;
  // What the model says of a kind of number gives way to a data type of its own.
  if (builder.isPercent || builder.decimal) builder.dataType ??= builder.isPercent ? 'Percent' : 'Decimal';
  const look = builder.dataType ?? builder.templateHint;
  const dateKind = builder.binder ? undefined : dateKindOf(builder, look);
  const numberStyle = builder.binder ? undefined : numberStyleOf(builder, look);
  const offersBlank = builder.offersBlank || (Array.isArray(builder.choices) && builder.choices.some(isBlankOption));
  const cannotBeBlank = Boolean(dateKind ?? numberStyle ?? builder.choices ?? builder.binder) && !offersBlank;
  const refusesBlank =
    shape.kind === 'scalar' &&
    cannotBeBlank &&
    !isBlank(initial) &&
    !builder.nullable &&
    !builder.isKey &&
    builder.declaredBlank === undefined;
  builder.isRequired ||= refusesBlank;
  const rules = settleRules(builder, shape.of !== undefined, dateKind);
  const clauses = clausesOf(builder);
  // Each clause is one bit of a number.
  if (clauses.length > 48)
    throw new ModelError(
      `${builder.containerType.name}.${builder.name} has over 48 conditions. Write one as a function.`,
    );
  const variants = new Map<number, CompiledField>();
  const texts = [
    builder.displayName,
    builder.shortName,
    builder.description,
    builder.prompt,
    builder.group,
    ...rules.map(({ message }) => message),
  ];
  const isPassword = builder.dataType === 'Password' || builder.templateHint === 'Password';
  const dependsOn = (isChoiceLookup(builder.choices) ? builder.choices : builder.suggestions)?.dependsOn ?? [];
  const needsSiblings = typeof builder.choices === 'function' || dependsOn.length > 0 || builder.isNaturalKey;
  return {
    // A literal that starts with a spread may get a hidden class of its own in V8, which slows every read.
    shape: shape.kind,
    ...builder,
    type: shape.type,
    rules,
    item: shape.of && compileField(itemBuilder(builder), shape.of, shape.of.type === String ? '' : undefined),
    metadata: describe(builder),
    idPart: idOf(builder.wireName),
    initial,
    blank: blankOf(builder, initial),
    refusesBlank,
    converter: converterOf(builder, look, dateKind, numberStyle),
    dateKind,
    numberStyle,
    isPassword,
    isWriteOnly: isPassword || (shape.of ?? shape).type === File,
    isColor: look === 'Color',
    isRelation: Boolean(shape.isRelation),
    dependsOn,
    clauses,
    showTests: testsOf(builder.showIf),
    isDependent: clauses.length > 0 || builder.showIf.length > 0 || needsSiblings,
    hasVariants: clauses.length > 0 || builder.isNaturalKey || (refusesBlank && isDynamic(builder.choices)),
    hasFunctionText: texts.some((text) => typeof text === 'function'),
    variant(active, { isReadOnly, offersBlank = false, isNewKey = false }) {
      const key = active * 8 + (isNewKey ? 4 : 0) + (isReadOnly ? 2 : 0) + Number(offersBlank);
      if (!variants.has(key)) {
        const changed = withClauses(
          source,
          clauses.filter((_, at) => Math.floor(active / 2 ** at) % 2 === 1),
        );
        variants.set(
          key,
          compileField(
            { ...changed, isReadOnly, isKey: changed.isKey && !isNewKey, offersBlank, whens: [] },
            shape,
            initial,
          ),
        );
      }
      return variants.get(key) as CompiledField;
    },
  };
}

/** What a field holds, below any lists and dictionaries. */
export function leafOf(compiled: CompiledField): CompiledField {
  return compiled.item ? leafOf(compiled.item) : compiled;
}

/** A field as it is with no condition met, and with each one met alone. */
export function variantsOf(compiled: CompiledField): CompiledField[] {
  return [
    compiled,
    ...compiled.clauses.map(({ locks }, at) => compiled.variant(2 ** at, { isReadOnly: compiled.isReadOnly || locks })),
  ];
}
