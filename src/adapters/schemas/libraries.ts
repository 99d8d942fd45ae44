import { ModelError } from '../../metadata/model-error.js';
import type { JsonSchema, StandardJsonSchema } from './json-schema.js';

// Each library has its own way to be asked for what JSON Schema cannot say. Its refinements still run as its own.

/** The functions that give defaults, which JSON cannot hold. */
export type Makers = (() => unknown)[];

interface ZodNode {
  _zod: { def: { type: string; defaultValue?: unknown; checks?: { _zod: { def: ZodCheck } }[] } };
}

interface ZodCheck {
  check: string;
  value?: Date | bigint;
  inclusive?: boolean;
  format?: string;
  pattern?: RegExp;
  tx?(text: string): unknown;
}

function unlessThrown<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Zod's `trim`, `toLowerCase` and `overwrite` are all one kind of check, so they are told apart by their result. */
function changesOf(checks: readonly ZodCheck[]): JsonSchema['x-changes'] {
  const sample = 'aB e\u0301';
  const results = checks
    .flatMap(({ tx }) => (tx ? String(unlessThrown(() => tx(sample))) : []))
    .filter((result) => result !== sample);
  if (results.length === 0) return undefined;
  return results.every((result) => result.toLowerCase() === sample.toLowerCase()) ? 'case' : 'text';
}

function describeZod({ _zod: { def } }: ZodNode, jsonSchema: JsonSchema, makers: Makers): void {
  const { type } = def;
  const checks = (def.checks ?? []).map(({ _zod }) => _zod.def);
  const isOurs = type === 'date' || type === 'bigint';
  if (isOurs) jsonSchema['x-type'] = type;
  if (type === 'string') jsonSchema['x-changes'] = changesOf(checks);
  if (type === 'default' || type === 'prefault') jsonSchema['x-maker'] = makers.push(() => def.defaultValue) - 1;
  if (typeof def.defaultValue === 'bigint') jsonSchema['x-default'] = String(def.defaultValue);
  for (const { check, value, inclusive, pattern, format } of checks) {
    if (format === 'regex' && pattern?.flags) jsonSchema['x-flags'] = pattern.flags;
    if (!isOurs || !inclusive || !/^(greater|less)_than$/.test(check)) continue;
    jsonSchema[check === 'less_than' ? 'x-max' : 'x-min'] = value instanceof Date ? value.toISOString() : String(value);
  }
}

const tagged = (type: unknown): JsonSchema | undefined =>
  type === 'date' || type === 'bigint' ? { 'x-type': type } : undefined;

interface ValibotNode {
  kind: string;
  type: string;
  default?: unknown;
  requirement?: unknown;
  pipe?: ValibotNode[];
}

function describeValibotAction(
  { kind, type, requirement }: ValibotNode,
  jsonSchema: JsonSchema,
): JsonSchema | undefined {
  if (kind === 'transformation' && /^to_(lower|upper)_case$/.test(type)) return { 'x-changes': 'case', ...jsonSchema };
  if (kind === 'transformation' && /^(normalize|transform)$/.test(type)) return { ...jsonSchema, 'x-changes': 'text' };
  if (!(requirement instanceof RegExp)) return undefined;
  return {
    ...(type.startsWith('iso_') && { pattern: requirement.source }),
    ...jsonSchema,
    'x-flags': requirement.flags,
  };
}

const libraryOptions = (makers: Makers): Record<string, Record<string, unknown>> => ({
  zod: {
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonSchema }) =>
      describeZod(zodSchema, jsonSchema, makers),
  },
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
    overrideSchema: ({ valibotSchema, jsonSchema }: { valibotSchema: ValibotNode; jsonSchema: JsonSchema }) =>
      typeof valibotSchema.default === 'function'
        ? { ...jsonSchema, 'x-maker': makers.push(valibotSchema.default as () => unknown) - 1 }
        : tagged(valibotSchema.type),
    overrideAction: ({ valibotAction, jsonSchema }: { valibotAction: ValibotNode; jsonSchema: JsonSchema }) =>
      describeValibotAction(valibotAction, jsonSchema),
  },
});

interface ArkNode {
  props: { key: string; default?: unknown; value: ArkNode }[];
  get(index: number): ArkNode;
  extract(kind: string): ArkNode;
}

/** ArkType has no hook for defaults, so its properties are walked beside the JSON. */
function addArkMakers(type: ArkNode, { properties, items }: JsonSchema, makers: Makers): void {
  const row = typeof items === 'object' && items.properties && unlessThrown(() => type.get(0).extract('object'));
  if (row) addArkMakers(row, items, makers);
  // A pipe or a union has no properties to ask for, and keeps the default that the JSON has.
  const props = (properties && unlessThrown(() => type.props)) ?? [];
  for (const { key, default: given, value } of props) {
    const property = properties?.[key];
    if (property && typeof given === 'function') property['x-maker'] = makers.push(given as () => unknown) - 1;
    if (property) addArkMakers(value, property, makers);
  }
}

export function jsonSchemaOf(schema: object, makers: Makers): JsonSchema {
  const standard = (schema as Partial<StandardJsonSchema>)?.['~standard'];
  if (!standard) return schema;
  if (!standard.jsonSchema) {
    throw new ModelError(
      'modelFrom needs a schema that can describe itself as JSON Schema. Use Zod 4.2 or later, or for Valibot write modelFrom(toStandardJsonSchema(schema)).',
    );
  }
  const json = standard.jsonSchema.input({
    target: 'draft-2020-12',
    libraryOptions: libraryOptions(makers)[standard.vendor],
  });
  if (standard.vendor === 'arktype') addArkMakers(schema as ArkNode, json, makers);
  return json;
}
