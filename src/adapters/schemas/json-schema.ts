/** The keywords of JSON Schema that say what a field is, and our own for what it cannot say. */
export interface JsonSchema {
  $ref?: string;
  type?: string | readonly string[];
  title?: string;
  description?: string;
  default?: unknown;
  readOnly?: boolean;
  writeOnly?: boolean;
  nullable?: boolean;
  enum?: readonly unknown[];
  const?: unknown;
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number | boolean;
  exclusiveMaximum?: number | boolean;
  multipleOf?: number;
  minItems?: number;
  maxItems?: number;
  minProperties?: number;
  maxProperties?: number;
  uniqueItems?: boolean;
  items?: JsonSchema | boolean;
  prefixItems?: unknown;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: readonly string[];
  anyOf?: readonly JsonSchema[];
  oneOf?: readonly JsonSchema[];
  allOf?: readonly JsonSchema[];
  /** `date` or `bigint`, with bounds as text. */
  'x-type'?: string;
  'x-min'?: string;
  'x-max'?: string;
  'x-flags'?: string;
  'x-default'?: string;
  /** The place, among the schema's `makers`, of the function that gives its default. */
  'x-maker'?: number;
  /** What its library does to a text before judging it: change its letter case, or anything else. */
  'x-changes'?: 'case' | 'text';
  /** What else an `allOf` demands of a value, where one keyword cannot say both. */
  'x-also'?: readonly JsonSchema[];
  /** The titles of the values of an enum that was written as a union. */
  'x-labels'?: Record<string, string>;
}

/** The part of the Standard JSON Schema interface that `modelFrom` uses. */
export interface StandardJsonSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly vendor: string;
    readonly types?: { readonly input: Input; readonly output: Output };
    readonly jsonSchema: {
      input(options: { target: 'draft-2020-12'; libraryOptions?: Record<string, unknown> }): object;
    };
  };
}
