import type { AnyModel, Context, FieldContext, Text } from './context.js';
import type { AnyClass } from './field-type.js';

// What decorators are given, and leave on a field.

/** Works as a legacy decorator, as a standard one, and in `defineModel`. */
export type Decorator = (target: object | undefined, key?: unknown, detail?: unknown) => void;

/**
 * A property that must be truthy, values to match (an array means any of them), or a function. Each sees
 * the object that holds the field. The browser follows the first two kinds live.
 */
export type Condition<Model = AnyModel> =
  string | Readonly<Record<string, unknown>> | ((model: Model, context: FieldContext) => unknown);

/** One thing that a condition asks: a function, or a property with the value or values that it must have. */
export type ConditionTest =
  | { readonly name: string; readonly wanted: unknown }
  | { readonly name?: undefined; readonly call: (model: never, context: FieldContext) => unknown };

/** Stands for "any truthy value" where a condition is a property name. */
export const TRUTHY = Symbol('truthy');

export function testsOf(conditions: readonly Condition<never>[]): ConditionTest[] {
  return conditions.flatMap((condition): ConditionTest[] => {
    if (typeof condition === 'function') return [{ name: undefined, call: condition }];
    if (typeof condition === 'string') return [{ name: condition, wanted: TRUTHY }];
    return Object.entries(condition).map(([name, wanted]) => ({ name, wanted }));
  });
}

export interface Option {
  readonly value: unknown;
  readonly label: Text<never>;
  readonly group?: string;
  /** The name of an enum member, which a post may give in place of its value. */
  readonly member?: string;
  readonly disabled?: boolean;
  /** For an item of a lookup: what is posted for it. Its label is not translated. */
  readonly token?: string;
}

export interface ChoiceLookup {
  readonly lookup: string;
  readonly dependsOn: readonly string[];
}

export type ChoiceFunction = (model: never, context: FieldContext) => readonly Option[] | Promise<readonly Option[]>;

export type ChoiceSource = readonly Option[] | ChoiceFunction | ChoiceLookup;

export const isChoiceLookup = (source: ChoiceSource | undefined): source is ChoiceLookup =>
  typeof source === 'object' && 'lookup' in source;

/** Whether the options may differ from one instance or request to the next. */
export const isDynamic = (source: ChoiceSource | undefined): source is ChoiceFunction | ChoiceLookup =>
  source !== undefined && !Array.isArray(source);

/** Such an option, as "Never" for `''`, makes blank a choice like any other. */
export const isBlankOption = ({ value }: Option): boolean => value === '' || value === null;

export interface Suggestions {
  lookup?: string;
  url?: string;
  action?: () => readonly [controller: AnyClass, action: string];
  param: string;
  freeText: boolean;
  minLength: number;
  dependsOn: readonly string[];
}

/** The part of the Standard Schema interface that `Validate` uses. Zod and Valibot schemas have it. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult> };
}

interface SchemaResult {
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  }[];
}

/** Turns a value of your own type into text and back. */
export interface ValueBinder<Value = unknown> {
  /** Gets trimmed text that is not blank. To refuse it, throw an `InputError` or return null or undefined. */
  parse(
    text: string,
    context: Context & { signal: AbortSignal },
  ): Value | null | undefined | Promise<Value | null | undefined>;
  format(value: Value, context: Context): string;
}

/** A field's share of a line. */
export type Width = 'half' | 'third' | 'quarter';
