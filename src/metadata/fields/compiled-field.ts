import type { ValidationChain } from 'express-validator';
import type { Rule } from '../../rules/rule.js';
import type { Converter, DisplayFormatOptions } from '../../text/converters/converter.js';
import type { DateKind } from '../../text/converters/dates.js';
import type { DecimalOptions, NumberStyle } from '../../text/converters/numbers.js';
import type { Text } from './context.js';
import type { FieldMetadata } from './field-metadata.js';
import type {
  ChoiceSource,
  Condition,
  ConditionTest,
  Decorator,
  StandardSchema,
  Suggestions,
  ValueBinder,
  Width,
} from './field-options.js';
import type { AnyClass, FieldType, ModelClass } from './field-type.js';

/** A field as `defineDecorator` and conventions see it, open to change. */
export interface FieldDefinition {
  readonly name: string;
  readonly containerType: AnyClass;
  /** Known to conventions, where anything tells it. Decorators run before the type is settled. */
  readonly type: FieldMetadata['type'] | undefined;
  displayName: Text;
  shortName: Text | undefined;
  description: Text | undefined;
  prompt: Text | undefined;
  group: Text | undefined;
  order: number;
  dataType: string | undefined;
  templateHint: string | undefined;
  isRequired: boolean;
  isReadOnly: boolean;
  additionalValues: Record<string, unknown>;
  /** Applies other decorators to the field, as in `field.apply(Length({ max: 50 }))`. */
  apply(...decorators: Decorator[]): void;
  /** The same, but only for what the field's own decorators have not said: its type, a rule of that kind, a text. */
  applyDefaults(...decorators: Decorator[]): void;
}

export type ServerRule =
  | { kind: 'check'; build: (chain: ValidationChain) => ValidationChain }
  | { kind: 'remote'; name: string; with: readonly string[] }
  | { kind: 'fileContent'; accept: string }
  | { kind: 'unique'; fields: readonly string[] };

export type FieldRule = (Rule | ServerRule) & {
  message?: Text<never>;
  /** Whether it comes from a column's type, so that it does not apply to a stored value that is left alone. */
  isDerived?: boolean;
};

/** A `When`, with what its decorators turn out to do. */
export interface Clause {
  readonly conditions: readonly Condition<never>[];
  readonly tests: readonly ConditionTest[];
  readonly apply: (field: FieldBuilder) => void;
  readonly locks: boolean;
  readonly rules: readonly FieldRule[];
}

/** A field, or a class, while its decorators are applied. */
export interface FieldBuilder extends FieldDefinition {
  type: FieldDefinition['type'];
  wireName: string;
  width: Width | undefined;
  addLabel: Text | undefined;
  declaredType: FieldType | undefined;
  impliedType: FieldType | undefined;
  nullable: boolean | undefined;
  /** What a blank entry binds to, where `Field` says so. */
  declaredBlank: unknown;
  decimal: DecimalOptions | undefined;
  isPercent: boolean;
  /** For a date that is held as text: the pattern that the text is to match. */
  spelling: RegExp | undefined;
  /** For a key: whether it is typed while its row is new. */
  isNaturalKey: boolean;
  isSigned: boolean;
  /** On a class. */
  mergesEdits: boolean;
  /** On a class: the fields that name a record. */
  displayColumns: readonly string[] | undefined;
  fixed: boolean;
  /** `Field`'s option `order`. */
  rowOrder: string | boolean | undefined;
  /** What a new instance starts with where its class gives nothing: its column's default. */
  defaultValue: unknown;
  /** For a column: whether the object that holds it has come from the database. */
  isStored: ((container: object) => boolean) | undefined;
  trim: boolean;
  /** Whether its choices, given by a function, include a blank one for the instance in hand. */
  offersBlank: boolean;
  isKey: boolean;
  inEditor: boolean;
  inDisplay: boolean;
  showsHiddenValue: boolean;
  format: DisplayFormatOptions;
  choices: ChoiceSource | undefined;
  suggestions: Suggestions | undefined;
  binder: ValueBinder | undefined;
  subtypes: Readonly<Record<string, () => ModelClass>> | undefined;
  rules: FieldRule[];
  showIf: Condition<never>[];
  whens: Pick<Clause, 'conditions' | 'apply'>[];
  borrowsFrom: (() => AnyClass) | undefined;
  schemas: { schema: StandardSchema; skipInvalid: boolean }[];
}

/** A field, or the item of a list or dictionary, with all worked out that depends on the model alone. */
export interface CompiledField extends Readonly<Omit<FieldBuilder, 'apply' | 'applyDefaults' | 'type'>> {
  readonly type: FieldMetadata['type'];
  readonly shape: 'scalar' | 'object' | 'list' | 'map';
  readonly item: CompiledField | undefined;
  readonly metadata: FieldMetadata;
  readonly idPart: string;
  readonly initial: unknown;
  /** What a blank entry binds to, unless `refusesBlank`. */
  readonly blank: unknown;
  readonly refusesBlank: boolean;
  readonly converter: Converter;
  readonly dateKind: DateKind | undefined;
  readonly numberStyle: NumberStyle | undefined;
  readonly isPassword: boolean;
  /** A password or a file is posted, but a page never holds its value. */
  readonly isWriteOnly: boolean;
  readonly isColor: boolean;
  /** Whether it holds an entity that is picked by its key. */
  readonly isRelation: boolean;
  /** The properties beside it whose values its lookup is given. */
  readonly dependsOn: readonly string[];
  readonly clauses: readonly Clause[];
  readonly showTests: readonly ConditionTest[];
  /** Whether binding it needs the values of the fields beside it. */
  readonly isDependent: boolean;
  /** Whether an instance may need a `variant` of it. */
  readonly hasVariants: boolean;
  /** Whether any of its texts is a function. */
  readonly hasFunctionText: boolean;
  /** This field with the clauses applied whose bits are set in `active`. */
  variant(active: number, facts: VariantFacts): CompiledField;
}

/** What else about an instance makes a field differ. */
export interface VariantFacts {
  readonly isReadOnly: boolean;
  readonly offersBlank?: boolean;
  readonly isNewKey?: boolean;
}
