import { toWords } from '../../text/text.js';
import type { Annotation } from '../decorators/annotations.js';
import { annotationOf } from '../decorators/annotations.js';
import type { FieldBuilder, FieldRule } from '../fields/compiled-field.js';
import type { Decorator } from '../fields/field-options.js';
import type { AnyClass } from '../fields/field-type.js';

/** Where fields without an `order` stand, so that `order: 1` moves a field to the front. */
const DEFAULT_ORDER = 10_000;

export function applyTo(builder: FieldBuilder, annotations: readonly Annotation[]): FieldBuilder {
  for (const annotation of annotations) annotation.apply?.(builder);
  return builder;
}

function apply(this: FieldBuilder, ...decorators: Decorator[]): void {
  applyTo(this, decorators.map(annotationOf));
}

function requires({ containerType, name }: FieldBuilder, when: FieldBuilder['whens'][number]): boolean {
  const tried = newBuilder(containerType, name);
  when.apply(tried);
  return tried.isRequired;
}

function applyDefaults(this: FieldBuilder, ...decorators: Decorator[]): void {
  const plain = newBuilder(this.containerType, this.name);
  const {
    rules,
    whens,
    format,
    additionalValues,
    showIf: _,
    schemas: __,
    ...rest
  } = applyTo(newBuilder(this.containerType, this.name), decorators.map(annotationOf));
  const isOptional = this.nullable === true;
  const hasType = this.declaredType ?? this.binder ?? this.subtypes ?? this.decimal?.as;
  for (const [name, value] of Object.entries(rest) as [keyof FieldBuilder, never][]) {
    const isOwn =
      this[name] !== plain[name] || (name === 'declaredType' && hasType) || (name === 'isRequired' && isOptional);
    if (!isOwn) this[name as 'order'] = value;
  }
  const fits = ({ kind }: FieldRule): boolean =>
    !this.rules.some((rule) => rule.kind === kind) && !(this.binder && kind !== 'required');
  this.rules.push(...rules.filter(fits));
  // Of two conditions that give a rule of one kind, the later wins.
  this.whens.unshift(...whens.filter((when) => !isOptional || !requires(this, when)));
  this.format = { ...format, ...this.format };
  this.additionalValues = { ...additionalValues, ...this.additionalValues };
}

export function newBuilder(containerType: AnyClass, name: string): FieldBuilder {
  return {
    name,
    containerType,
    type: undefined,
    displayName: toWords(name),
    shortName: undefined,
    description: undefined,
    prompt: undefined,
    group: undefined,
    order: DEFAULT_ORDER,
    dataType: undefined,
    templateHint: undefined,
    isRequired: false,
    isReadOnly: false,
    additionalValues: {},
    wireName: name,
    width: undefined,
    addLabel: undefined,
    declaredType: undefined,
    impliedType: undefined,
    nullable: undefined,
    declaredBlank: undefined,
    decimal: undefined,
    isPercent: false,
    spelling: undefined,
    isNaturalKey: false,
    isSigned: false,
    mergesEdits: false,
    displayColumns: undefined,
    fixed: false,
    rowOrder: undefined,
    defaultValue: undefined,
    isStored: undefined,
    trim: true,
    offersBlank: false,
    isKey: false,
    inEditor: true,
    inDisplay: true,
    showsHiddenValue: false,
    format: {},
    choices: undefined,
    suggestions: undefined,
    binder: undefined,
    subtypes: undefined,
    rules: [],
    showIf: [],
    whens: [],
    borrowsFrom: undefined,
    schemas: [],
    apply,
    applyDefaults,
  };
}

/** A copy to apply more decorators to. It starts with no `whens`, so that new ones stand out. */
export function forkBuilder(builder: FieldBuilder): FieldBuilder {
  const { additionalValues, rules, showIf } = builder;
  return { ...builder, additionalValues: { ...additionalValues }, rules: [...rules], showIf: [...showIf], whens: [] };
}
