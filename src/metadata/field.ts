import type { ValidationChain } from 'express-validator';
import type { Converter, DisplayFormatOptions } from '../rules/converters/converter.js';
import type { DateKind } from '../rules/converters/dates.js';
import type { NumberStyle } from '../rules/converters/numbers.js';
import type { Rule } from '../rules/rule.js';
import type { Annotation, Decorator } from './annotations.js';
import type { ChoiceSource } from './choices.js';
import type { Condition } from './conditions.js';
import type { Text } from './context.js';
import type { Suggestions } from './decorators/auto-complete.js';
import type { StandardSchema } from './decorators/model.js';
import type { ValueBinder } from './decorators/shape.js';
import type { AnyClass, FieldType, ModelClass } from './field-type.js';

/** What is known of a field. */
export interface FieldMetadata {
  readonly name: string;
  /** The class that has the field. */
  readonly containerType: AnyClass;
  /** `String`, `Number`, a model class and so on; `Array` for a list and `Map` for a dictionary. */
  readonly type: AnyClass | BigIntConstructor;
  readonly displayName: string;
  readonly shortName: string;
  readonly description: string | undefined;
  readonly prompt: string | undefined;
  readonly group: string | undefined;
  readonly order: number;
  readonly dataType: string | undefined;
  readonly templateHint: string | undefined;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  readonly additionalValues: Readonly<Record<string, unknown>>;
}

/** A field as `defineDecorator` and conventions see it, open to change. */
export interface FieldDefinition {
  readonly name: string;
  readonly containerType: AnyClass;
  /** Known to conventions. Decorators run before the type is settled. */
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
}

export type ServerRule =
  | { kind: 'check'; build: (chain: ValidationChain) => ValidationChain }
  | { kind: 'remote'; name: string; with: readonly string[] };

export type FieldRule = (Rule | ServerRule) & { message?: Text<never> };

/** A `When`, with what its decorators turn out to do. */
export interface Clause {
  readonly conditions: readonly Condition<never>[];
  readonly annotations: readonly Annotation[];
  readonly locks: boolean;
  readonly rules: readonly FieldRule[];
}

/** A field, or a class, while its decorators are applied. */
export interface Draft extends FieldDefinition {
  type: FieldDefinition['type'];
  wireName: string;
  declaredType: FieldType | undefined;
  impliedType: FieldType | undefined;
  nullable: boolean;
  fixed: boolean;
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
  whens: Pick<Clause, 'conditions' | 'annotations'>[];
  borrowsFrom: (() => AnyClass) | undefined;
  schemas: StandardSchema[];
}

/** A field, or the item of a list or dictionary, with all worked out that depends on the model alone. */
export interface FieldPlan extends Readonly<Omit<Draft, 'apply' | 'type'>> {
  readonly type: FieldMetadata['type'];
  readonly shape: 'scalar' | 'object' | 'list' | 'map';
  readonly item: FieldPlan | undefined;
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
  readonly isColor: boolean;
  readonly clauses: readonly Clause[];
  /** Whether binding it needs the values of the fields beside it. */
  readonly isDependent: boolean;
  /** Whether any of its texts is a function. */
  readonly hasLiveText: boolean;
  /** This field with the clauses marked `1` in `active` applied. */
  variant(active: string, locked: boolean, offersBlank?: boolean): FieldPlan;
}
