import { ModelError } from '../../metadata/model-error.js';

/** The keywords of JSON Schema that say what a field is, and our own for what it cannot say. */
export interface JsonSchema {
  $ref?: string;
  type?: string | readonly string[];
  title?: string;
  description?: string;
  default?: unknown;
  readOnly?: boolean;
  nullable?: boolean;
  enum?: readonly unknown[];
  const?: unknown;
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minItems?: number;
  maxItems?: number;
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

interface ZodNode {
  _zod: { def: { type: string; defaultValue?: unknown; checks?: { _zod: { def: ZodCheck } }[] } };
}

interface ZodCheck {
  check: string;
  value?: Date | bigint;
  inclusive?: boolean;
  format?: string;
  pattern?: RegExp;
}

function describeZod({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonSchema }): void {
  const { type, checks = [], defaultValue } = zodSchema._zod.def;
  const isOurs = type === 'date' || type === 'bigint';
  if (isOurs) jsonSchema['x-type'] = type;
  if (typeof defaultValue === 'bigint') jsonSchema['x-default'] = String(defaultValue);
  for (const { check, value, inclusive, pattern, format } of checks.map(({ _zod }) => _zod.def)) {
    if (format === 'regex' && pattern?.flags) jsonSchema['x-flags'] = pattern.flags;
    if (!isOurs || !inclusive || !/^(greater|less)_than$/.test(check)) continue;
    jsonSchema[check === 'less_than' ? 'x-max' : 'x-min'] = value instanceof Date ? value.toISOString() : String(value);
  }
}

const tagged = (type: unknown): JsonSchema | undefined =>
  type === 'date' || type === 'bigint' ? { 'x-type': type } : undefined;

/** Each library has its own way to be asked for what JSON Schema cannot say. Its refinements still run as its own. */
const LIBRARY_OPTIONS: Record<string, Record<string, unknown>> = {
  zod: { unrepresentable: 'any', override: describeZod },
  arktype: {
    fallback: {
      default: ({ base, code, domain }: { base: object; code: string; domain?: string }) => ({
        ...base,
        ...tagged(domain ?? code),
      }),
    },
  },
  valibot: {
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema }: { valibotSchema: { type: string } }) => tagged(valibotSchema.type),
    overrideAction: ({
      valibotAction,
      jsonSchema,
    }: {
      valibotAction: { requirement?: unknown };
      jsonSchema: object;
    }) =>
      valibotAction.requirement instanceof RegExp
        ? { ...jsonSchema, 'x-flags': valibotAction.requirement.flags }
        : undefined,
  },
};

export function jsonSchemaOf(schema: object): JsonSchema {
  const standard = (schema as Partial<StandardJsonSchema>)?.['~standard'];
  if (!standard) return schema;
  if (!standard.jsonSchema) {
    throw new ModelError(
      'modelFrom needs a schema that can describe itself as JSON Schema. Use Zod 4.2 or later, or for Valibot write modelFrom(toStandardJsonSchema(schema)).',
    );
  }
  return standard.jsonSchema.input({ target: 'draft-2020-12', libraryOptions: LIBRARY_OPTIONS[standard.vendor] });
}

function target(root: JsonSchema, reference: string): JsonSchema | undefined {
  const [start, ...steps] = reference
    .split('/')
    .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
  return start === '#'
    ? steps.reduce<JsonSchema | undefined>(
        (node, step) => (node as Record<string, JsonSchema> | undefined)?.[step],
        root,
      )
    : undefined;
}

/** A schema with its references followed, null taken out of its type, and a union of values made an enum. */
export function simplify(schema: JsonSchema, root: JsonSchema): JsonSchema {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  if ($ref) return simplify({ ...target(root, $ref), ...own }, root);
  if (allOf) {
    const parts = [...allOf, { ...own, anyOf, oneOf }].map((part) => simplify(part, root));
    const objects = parts.filter(({ properties }) => properties);
    const merged = objects.length > 1 && {
      properties: Object.assign({}, ...objects.map(({ properties }) => properties)),
      required: objects.flatMap(({ required }) => required ?? []),
    };
    return Object.assign(
      {},
      ...parts.map((part) => Object.fromEntries(Object.entries(part).filter(([, value]) => value !== undefined))),
      merged,
    );
  }
  const members = (anyOf ?? oneOf)?.map((member) => simplify(member, root));
  if (members) {
    const kinds = members.filter((member) => member.type !== 'null' && member.const !== null);
    const nullable = own.nullable || kinds.length < members.length || kinds.some((kind) => kind.nullable);
    if (kinds.length === 1) return { ...kinds[0], ...own, nullable };
    if (!kinds.every((kind) => kind.enum ?? 'const' in kind)) return { ...own, anyOf: kinds };
    const labels = Object.fromEntries(kinds.flatMap((kind) => (kind.title ? [[String(kind.const), kind.title]] : [])));
    return { ...own, nullable, enum: kinds.flatMap((kind) => kind.enum ?? [kind.const]), 'x-labels': labels };
  }
  const types = [own.type ?? []].flat();
  const [type, another] = types.filter((each) => each !== 'null');
  const nullable = own.nullable || (type !== undefined && types.includes('null')) || own.enum?.includes(null);
  return {
    ...own,
    type: another ? types : (type ?? types[0]),
    nullable,
    enum: own.enum?.filter((value) => value !== null),
  };
}
