import { type Annotation, CLASS, lineageOf, membersOf, override } from '../decorators/annotations.js';
import type { AnyModel } from '../fields/context.js';
import type { AnyClass, ModelClass } from '../fields/field-type.js';
import { classBuilder } from './shape.js';

/** A field as it is written in a class. */
export interface Declaration {
  name: string;
  annotations: Annotation[];
  designType: unknown;
  initial: unknown;
  /** The initial value on the class it borrows from, which may tell its type. */
  borrowedInitial?: unknown;
}

/** A new instance, or undefined where the constructor cannot do without arguments. */
export function sampleOf(type: AnyClass): AnyModel | undefined {
  try {
    return new (type as ModelClass)() as AnyModel;
  } catch {
    return undefined;
  }
}

/** The getter and setter that a class has for a name, if any. */
export function accessorOf(type: AnyClass, name: string): PropertyDescriptor | undefined {
  return lineageOf(type)
    .map((each) => Object.getOwnPropertyDescriptor(each.prototype, name))
    .find((descriptor) => descriptor?.get);
}

export function propertiesOf(type: AnyClass, sample: AnyModel): string[] {
  const inherited = lineageOf(type).flatMap((each) => Object.getOwnPropertyNames(each.prototype));
  return [...Object.keys(sample), ...inherited.filter((name) => accessorOf(type, name))];
}

function initialOf(sample: AnyModel | undefined, name: string): unknown {
  try {
    return sample?.[name];
  } catch {
    // A getter may need values that a new instance lacks.
    return undefined;
  }
}

/** The fields of a class, with what it inherits and borrows, in the order they are declared. */
export function declarationsOf(type: AnyClass, sample = sampleOf(type), borrowers: AnyClass[] = []): Declaration[] {
  const own = new Map<string, Annotation[]>();
  for (const [name, { isMethod, annotations }] of membersOf(type)) {
    if (name !== CLASS && !isMethod && annotations.some(({ apply }) => apply)) own.set(name, annotations);
  }
  const lender = classBuilder(type).borrowsFrom?.();
  const lent =
    lender && !borrowers.includes(lender) ? declarationsOf(lender, sampleOf(lender), [...borrowers, type]) : [];
  const isField = (name: string): boolean => own.has(name) || lent.some((field) => field.name === name);
  const names = new Set([...(lender && sample ? propertiesOf(type, sample).filter(isField) : []), ...own.keys()]);
  return [...names].map((name) => {
    const borrowed = lent.find((field) => field.name === name);
    const initial = initialOf(sample, name);
    return {
      name,
      annotations: override(borrowed?.annotations ?? [], own.get(name) ?? []),
      designType:
        Reflect.getMetadata('design:type', type.prototype, name) ??
        ((initial ?? null) === null ? borrowed?.designType : undefined),
      initial,
      borrowedInitial: borrowed?.initial,
    };
  });
}
