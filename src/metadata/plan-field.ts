import type { Converter } from '../rules/converters/converter.js';
import { type DateKind, dateConverter, isDateKind, toDate } from '../rules/converters/dates.js';
import { type NumberStyle, numberConverter } from '../rules/converters/numbers.js';
import {
  addressConverter,
  booleanConverter,
  colorConverter,
  stringConverter,
  urlConverter,
} from '../rules/converters/simple.js';
import { isBlank, toWords } from '../rules/text.js';
import { isBlankOption } from './choices.js';
import type { Text } from './context.js';
import { applyTo, forkDraft, newDraft } from './draft.js';
import type { Clause, Draft, FieldMetadata, FieldPlan, FieldRule } from './field.js';
import { idOf } from './paths.js';
import type { Shape } from './shape.js';

const LIST_RULES = new Set(['required', 'length', 'compare', 'remote']);

/** What is public of a field. `read` gives the value of a text that may be a function. */
export function describe(
  field: Omit<Draft, 'apply'>,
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

function clausesOf(draft: Draft, whens = draft.whens, outer: Clause['conditions'] = []): Clause[] {
  return whens.flatMap(({ conditions, annotations }) => {
    const tried = applyTo({ ...forkDraft(draft), rules: [], isReadOnly: false }, annotations);
    const all = [...outer, ...conditions];
    return [
      { conditions: all, annotations, locks: tried.isReadOnly, rules: tried.rules },
      ...clausesOf(draft, tried.whens, all),
    ];
  });
}

function withClauses(base: Draft, clauses: readonly Clause[]): Draft {
  const draft = forkDraft(base);
  for (const { annotations, rules } of clauses) {
    draft.rules = draft.rules.filter(({ kind }) => !rules.some((rule) => rule.kind === kind));
    applyTo(draft, annotations);
  }
  return draft;
}

/** A list's decorators, apart from those that speak of the list as a whole, describe its items. */
function itemDraft(list: Draft): Draft {
  const { displayName, prompt, dataType, format, choices, suggestions, binder, subtypes, fixed, additionalValues } =
    list;
  return {
    ...newDraft(list.containerType, list.name),
    ...{ displayName, prompt, dataType, format, choices, suggestions, binder, subtypes, fixed, additionalValues },
    trim: list.trim,
    templateHint: list.templateHint === 'HiddenInput' ? 'HiddenInput' : suggestions && 'AutoComplete',
    rules: list.rules.filter(({ kind }) => !LIST_RULES.has(kind)),
  };
}

function numberStyleOf({ type, rules, format }: Draft, look: string | undefined): NumberStyle | undefined {
  if (type !== Number && type !== BigInt) return undefined;
  const big = type === BigInt;
  const money = look === 'Currency' || format.currency !== undefined;
  return { big, money, whole: big || rules.some(({ kind }) => kind === 'integer'), format };
}

function dateKindOf({ type }: Draft, look: string | undefined): DateKind | undefined {
  if (type !== Date && type !== String) return undefined;
  if (isDateKind(look)) return look;
  return type === Date ? 'Date' : undefined;
}

function converterOf(
  draft: Draft,
  look: string | undefined,
  dateKind?: DateKind,
  numberStyle?: NumberStyle,
): Converter {
  if (dateKind) return dateConverter(dateKind, draft.type === String, draft.format);
  if (numberStyle) return numberConverter(numberStyle);
  if (draft.type === Boolean) return booleanConverter;
  if (look === 'Color') return colorConverter;
  const hasRule = (...kinds: string[]): boolean => draft.rules.some(({ kind }) => kinds.includes(kind));
  if (look === 'Url' || hasRule('url')) return urlConverter;
  const isAddress = look === 'EmailAddress' || look === 'PhoneNumber' || hasRule('email', 'phone', 'creditCard');
  return isAddress ? addressConverter : stringConverter;
}

function settleRules(draft: Draft, isCollection: boolean, dateKind: DateKind | undefined): FieldRule[] {
  const required = draft.rules.findLast(({ kind }) => kind === 'required') ?? { kind: 'required' };
  const others = draft.rules
    .filter(({ kind }) => kind !== 'required' && (!isCollection || LIST_RULES.has(kind)))
    .map((rule) =>
      rule.kind === 'range' && dateKind
        ? { ...rule, min: toDate(rule.min) ?? rule.min, max: toDate(rule.max) ?? rule.max }
        : rule,
    );
  return draft.isRequired ? [required, ...others] : others;
}

function blankOf({ nullable, type, binder }: Draft, initial: unknown): unknown {
  if (nullable || initial === null) return null;
  if (typeof initial === 'string') return '';
  return type === Boolean && !binder && initial !== undefined ? false : undefined;
}

/** Works out all that follows from a field's decorators, its shape and its initial value. */
export function planField(source: Draft, shape: Shape, initial: unknown): FieldPlan {
  const draft: Draft = { ...source, type: shape.type };
  draft.binder ??= shape.defaults?.binder;
  draft.subtypes ??= shape.defaults?.subtypes;
  draft.templateHint ??= shape.defaults?.templateHint;
  // Chips are for a list of values. Any other collection hands the autocomplete down to its items.
  const isChips = shape.kind === 'list' && shape.of?.kind === 'scalar';
  if (shape.of && !isChips && draft.templateHint === 'AutoComplete') draft.templateHint = undefined;
  const look = draft.dataType ?? draft.templateHint;
  const dateKind = draft.binder ? undefined : dateKindOf(draft, look);
  const numberStyle = draft.binder ? undefined : numberStyleOf(draft, look);
  const offersBlank = draft.offersBlank || (Array.isArray(draft.choices) && draft.choices.some(isBlankOption));
  const cannotBeBlank = Boolean(dateKind ?? numberStyle ?? draft.choices ?? draft.binder) && !offersBlank;
  const refusesBlank = shape.kind === 'scalar' && cannotBeBlank && !isBlank(initial) && !draft.nullable && !draft.isKey;
  draft.isRequired ||= refusesBlank;
  const rules = settleRules(draft, shape.of !== undefined, dateKind);
  const clauses = clausesOf(draft);
  const variants = new Map<string, FieldPlan>();
  const texts = [
    draft.displayName,
    draft.shortName,
    draft.description,
    draft.prompt,
    draft.group,
    ...rules.map(({ message }) => message),
  ];
  const needsSiblings = typeof draft.choices === 'function' || Boolean(draft.suggestions?.dependsOn.length);
  return {
    // A literal that starts with a spread may get a hidden class of its own in V8, which slows every read.
    shape: shape.kind,
    ...draft,
    type: shape.type,
    rules,
    item: shape.of && planField(itemDraft(draft), shape.of, shape.of.type === String ? '' : undefined),
    metadata: describe(draft),
    idPart: idOf(draft.wireName),
    initial,
    blank: blankOf(draft, initial),
    refusesBlank,
    converter: converterOf(draft, look, dateKind, numberStyle),
    dateKind,
    numberStyle,
    isPassword: draft.dataType === 'Password' || draft.templateHint === 'Password',
    isColor: look === 'Color',
    clauses,
    isDependent: clauses.length > 0 || draft.showIf.length > 0 || needsSiblings,
    hasLiveText: texts.some((text) => typeof text === 'function'),
    variant(active, isReadOnly, withBlank = false) {
      const key = `${active}${isReadOnly}${withBlank}`;
      if (!variants.has(key)) {
        const changed = withClauses(
          source,
          clauses.filter((_, at) => active[at] === '1'),
        );
        variants.set(key, planField({ ...changed, isReadOnly, offersBlank: withBlank, whens: [] }, shape, initial));
      }
      return variants.get(key) as FieldPlan;
    },
  };
}

/** The plan of what a field holds, below any lists and dictionaries. */
export function leafOf(plan: FieldPlan): FieldPlan {
  return plan.item ? leafOf(plan.item) : plan;
}

/** A field as it is with no condition met, and with each one met alone. */
export function variantsOf(plan: FieldPlan): FieldPlan[] {
  const alone = (at: number): string => '1'.padStart(at + 1, '0').padEnd(plan.clauses.length, '0');
  return [plan, ...plan.clauses.map(({ locks }, at) => plan.variant(alone(at), plan.isReadOnly || locks))];
}
