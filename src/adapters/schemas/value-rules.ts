import { DataType } from '../../metadata/decorators/look.js';
import {
  Check,
  Email,
  Integer,
  Length,
  MustBeTrue,
  Pattern,
  Range,
  Unique,
  Upload,
  Url,
} from '../../metadata/decorators/rules.js';
import { Choices } from '../../metadata/decorators/shape.js';
import type { Decorator } from '../../metadata/fields/field-options.js';
import type { FieldType } from '../../metadata/fields/field-type.js';
import type { JsonSchema } from './json-schema.js';

const FORMATS: Record<string, () => Decorator> = {
  email: Email,
  uri: Url,
  url: Url,
  date: () => DataType('Date'),
  'date-time': () => DataType('DateTime'),
  time: () => DataType('Time'),
  password: () => DataType('Password'),
};

function toRegExp({ pattern = '', 'x-flags': flags }: JsonSchema): RegExp {
  try {
    return new RegExp(pattern, flags ?? 'u');
  } catch {
    return new RegExp(pattern);
  }
}

const bounded = <Value>(
  make: (bounds: { min?: Value; max?: Value }) => Decorator,
  min?: Value,
  max?: Value,
): Decorator[] => (min === undefined && max === undefined ? [] : [make({ min, max })]);

function textRules(schema: JsonSchema): Decorator[] {
  const format = Object.hasOwn(FORMATS, schema.format ?? '') ? FORMATS[schema.format as string] : undefined;
  // That one character is needed is what Required says, and in better words.
  const length = bounded(Length, (schema.minLength ?? 0) > 1 ? schema.minLength : undefined, schema.maxLength);
  return [...length, ...(format ? [format()] : schema.pattern ? [Pattern(toRegExp(schema))] : [])];
}

/** `hasValidator` says that the schema's own library will check what no rule of ours can. */
function numberRules(schema: JsonSchema, hasValidator: boolean): Decorator[] {
  const { exclusiveMinimum: above, exclusiveMaximum: below, multipleOf: step } = schema;
  const isWhole = schema.type === 'integer';
  // Zod gives every integer the bounds of a safe one.
  const meant = (bound: number | undefined): number | undefined =>
    Math.abs(bound ?? 0) >= Number.MAX_SAFE_INTEGER ? undefined : bound;
  const min = above === undefined ? meant(schema.minimum) : isWhole ? Math.floor(above) + 1 : above;
  const max = below === undefined ? meant(schema.maximum) : isWhole ? Math.ceil(below) - 1 : below;
  const fits = (value: number): boolean =>
    value !== above && value !== below && (!step || Math.abs(value / step - Math.round(value / step)) < 1e-9);
  const needsCheck = !hasValidator && (step ?? above ?? below) !== undefined;
  return [
    ...(isWhole ? [Integer()] : []),
    ...bounded(Range, min, max),
    ...(needsCheck ? [Check((chain) => chain.custom((value) => fits(Number(value))))] : []),
  ];
}

/** The type and the decorators for a schema of a single value, or undefined where it is not one. */
export function valueRules(
  schema: JsonSchema,
  hasValidator: boolean,
): [type: FieldType, decorators: Decorator[]] | undefined {
  const { 'x-min': min, 'x-max': max } = schema;
  if (schema['x-type'] === 'date') return [Date, bounded(Range, min, max)];
  if (schema['x-type'] === 'bigint')
    return [BigInt, bounded(Range, min === undefined ? min : BigInt(min), max === undefined ? max : BigInt(max))];
  if (schema.const === true) return [Boolean, [MustBeTrue()]];
  const values = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  const [kind, another] = new Set(values?.map((value) => typeof value));
  if (schema.type === 'boolean' || (kind === 'boolean' && !another)) return [Boolean, []];
  if (values)
    return another || (kind !== 'string' && kind !== 'number')
      ? undefined
      : [kind === 'string' ? String : Number, [Choices(values as string[], { labels: schema['x-labels'] })]];
  if (schema.type === 'string') return schema.format === 'binary' ? [File, [Upload()]] : [String, textRules(schema)];
  return schema.type === 'number' || schema.type === 'integer'
    ? [Number, numberRules(schema, hasValidator)]
    : undefined;
}

export function listRules({ minItems, maxItems, uniqueItems }: JsonSchema): Decorator[] {
  return [...bounded(Length, minItems || undefined, maxItems), ...(uniqueItems ? [Unique()] : [])];
}
