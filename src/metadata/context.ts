import type { Request } from 'express';
import type { Region } from '../rules/converters/converter.js';
import type { Say } from '../rules/messages.js';
import type { FieldMetadata, FieldPlan } from './field.js';
import type { Registry } from './registry.js';

/** What the application's functions are told about the request in hand. */
export interface Context {
  /** Absent when `forms.bind` or `forms.html` was called without a request. */
  readonly request?: Request;
  readonly locale: string;
  readonly timeZone: string;
}

/** The context of a function that belongs to one field. */
export interface FieldContext extends Context {
  readonly field: FieldMetadata;
}

/** The type that a model has in a function whose parameter is given no type. */
export type AnyModel = Record<string, unknown>;

/** A text, or a function that gives it for the object that holds the field. */
export type Text<Model = AnyModel> = string | ((model: Model, context: FieldContext) => string);

/** Makes short digests under one secret, so that a page cannot be used to test guesses at a value. */
export interface Fingerprints {
  /** Names the secret, so that a page drawn under an earlier one can still be checked. */
  readonly id: string;
  of(text: string): string;
}

/** The models and the language of one request. */
export interface Environment extends Required<Region> {
  readonly context: Context;
  readonly models: Registry;
  readonly say: Say;
  /** One for each secret. The first makes digests, and any may have made a page's. */
  readonly fingerprints: readonly Fingerprints[];
  readonly translate: ((text: string) => string) | undefined;
  /** Hands a fault that was kept from the person to the application's `onError`. */
  report(error: unknown): void;
}

export function fieldContext(plan: FieldPlan, context: Context): FieldContext {
  return { field: plan.metadata, ...context };
}

/** A text of the application, for this instance and in this language. */
export function textOf(text: Text<never>, plan: FieldPlan, holder: object, environment: Environment): string {
  const own =
    typeof text === 'string' ? text : String(text(holder as never, fieldContext(plan, environment.context)) ?? '');
  return environment.translate && own !== '' ? environment.translate(own) : own;
}
