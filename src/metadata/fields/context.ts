import type { Request } from 'express';
import type { FieldMetadata } from './field-metadata.js';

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
