import { toWords } from '../rules/text.js';
import { type Annotation, annotationOf, type Decorator } from './annotations.js';
import type { Draft } from './field.js';
import type { AnyClass } from './field-type.js';

/** Where fields without an `order` stand, so that `order: 1` moves a field to the front. */
const DEFAULT_ORDER = 10_000;

export function applyTo(draft: Draft, annotations: readonly Annotation[]): Draft {
  for (const annotation of annotations) annotation.apply?.(draft);
  return draft;
}

function apply(this: Draft, ...decorators: Decorator[]): void {
  applyTo(this, decorators.map(annotationOf));
}

export function newDraft(containerType: AnyClass, name: string): Draft {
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
    declaredType: undefined,
    impliedType: undefined,
    nullable: false,
    fixed: false,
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
  };
}

/** A copy to apply more decorators to. It starts with no `whens`, so that new ones stand out. */
export function forkDraft(draft: Draft): Draft {
  const { additionalValues, rules, showIf } = draft;
  return { ...draft, additionalValues: { ...additionalValues }, rules: [...rules], showIf: [...showIf], whens: [] };
}
