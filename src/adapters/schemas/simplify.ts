import type { JsonSchema } from './json-schema.js';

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

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'] as const;

const bothOf = <Part>(a: Part, b: Part): Part =>
  typeof a === 'object' && typeof b === 'object' ? ({ allOf: [a, b] } as Part) : typeof a === 'object' ? a : (b ?? a);

function propertiesOf({ properties: a }: JsonSchema, { properties: b }: JsonSchema): JsonSchema['properties'] {
  if (!a || !b) return a ?? b;
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((name) => [name, bothOf(a[name], b[name]) as JsonSchema]));
}

/** A schema that demands all that two do. Of titles and other notes, the second's win. */
function intersect(a: JsonSchema, b: JsonSchema): JsonSchema {
  const both: JsonSchema = {
    ...a,
    ...Object.fromEntries(Object.entries(b).filter(([, value]) => value !== undefined)),
  };
  const isInBoth = (keyword: keyof JsonSchema): boolean => a[keyword] !== undefined && b[keyword] !== undefined;
  for (const keyword of LOWER_BOUNDS.filter(isInBoth)) both[keyword] = Math.max(Number(a[keyword]), Number(b[keyword]));
  for (const keyword of UPPER_BOUNDS.filter(isInBoth)) both[keyword] = Math.min(Number(a[keyword]), Number(b[keyword]));
  const displaced = (['pattern', 'multipleOf', 'format'] as const)
    .filter(isInBoth)
    .map((keyword) => ({ [keyword]: a[keyword] }));
  return {
    ...both,
    type: a.type === 'integer' && b.type === 'number' ? a.type : both.type,
    enum: a.enum && b.enum ? a.enum.filter((value) => b.enum?.includes(value)) : both.enum,
    uniqueItems: a.uniqueItems || b.uniqueItems,
    required: [...(a.required ?? []), ...(b.required ?? [])],
    properties: propertiesOf(a, b),
    items: bothOf(a.items, b.items),
    additionalProperties: bothOf(a.additionalProperties, b.additionalProperties),
    'x-also': [...(a['x-also'] ?? []), ...(b['x-also'] ?? []), ...displaced],
  };
}

/** Draft 4 and OpenAPI 3.0 mark a bound as exclusive with `true`. */
const exclusive = (mark: number | boolean | undefined, bound: number | undefined): number | undefined =>
  typeof mark === 'boolean' ? (mark ? bound : undefined) : mark;

/** Gives the same object for the same schema, so that one that refers to itself is known again. */
export function simplifier(root: JsonSchema): (schema: JsonSchema) => JsonSchema {
  const known = new Map<JsonSchema, JsonSchema>();
  const cached = (schema: JsonSchema): JsonSchema =>
    known.get(schema) ?? (known.set(schema, simplify(schema, root, cached)).get(schema) as JsonSchema);
  return cached;
}

/** A schema with its references followed, null taken out of its type, and a union of values made an enum. */
function simplify(schema: JsonSchema, root: JsonSchema, inner: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  const referred = $ref === undefined ? [] : (target(root, $ref) ?? { unresolvedRef: $ref });
  if ($ref !== undefined || allOf)
    return [referred as JsonSchema, allOf ?? [], { ...own, anyOf, oneOf }].flat().map(inner).reduce(intersect);
  const members = (anyOf ?? oneOf)?.map(inner);
  if (members) {
    const kinds = members.filter((member) => member.type !== 'null' && member.const !== null);
    const nullable = own.nullable || kinds.length < members.length || kinds.some((kind) => kind.nullable);
    if (kinds.length === 1) return { ...intersect(kinds[0] as JsonSchema, own), nullable };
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
    exclusiveMinimum: exclusive(own.exclusiveMinimum, own.minimum),
    exclusiveMaximum: exclusive(own.exclusiveMaximum, own.maximum),
    enum: own.enum?.filter((value) => value !== null),
  };
}
