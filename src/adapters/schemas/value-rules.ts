import { setting } from '../../metadata/decorators/annotations.js';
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
import { spellingsOf } from '../../text/converters/dates.js';
import { decimalOf, shift } from '../../text/number-text.js';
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

type Chain = Parameters<Parameters<typeof Check>[0]>[0];

/** The formats that have no editor of their own. Any other is only a note, as the standard has it. */
const CHECKED_FORMATS: Record<string, (chain: Chain) => Chain> = {
  email: (chain) => chain.isEmail(),
  uuid: (chain) => chain.matches(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i),
  ipv4: (chain) => chain.isIP(4),
  ipv6: (chain) => chain.isIP(6),
  hostname: (chain) => chain.isFQDN({ require_tld: false }),
};

const own = <Value>(table: Record<string, Value>, name = ''): Value | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

/** One `Check` for all that has no rule of ours. */
function checkOf(steps: ((chain: Chain) => Chain)[]): Decorator[] {
  return steps.length > 0 ? [Check((chain) => steps.reduce((each, step) => step(each).bail(), chain))] : [];
}

const passing =
  (test: (value: string) => boolean) =>
  (chain: Chain): Chain =>
    chain.custom((value) => test(String(value)));

/** A date is held as the pattern spells it. One whose pattern takes no zone is a clock reading. */
function dateRules(schema: JsonSchema, look: () => Decorator): Decorator[] {
  const pattern = toRegExp(schema);
  const takes = (time: string): boolean => spellingsOf(time).some((text) => pattern.test(text));
  const hasZone = takes('2027-01-01T09:30:00.000Z') || !takes('2027-01-01T09:30');
  return [
    schema.format === 'date-time' && !hasZone ? DataType('LocalDateTime') : look(),
    setting((field) => Object.assign(field, { spelling: pattern })),
  ];
}

/** `hasValidator` says that the schema's own library will check what no rule of ours can. */
function textRules(schema: JsonSchema, hasValidator: boolean): Decorator[] {
  const { minLength = 0, maxLength: max, pattern, 'x-changes': changes, 'x-also': also = [] } = schema;
  const format = own(FORMATS, schema.writeOnly ? 'password' : schema.format);
  if (changes === 'text') return format ? [format()] : [];
  // That one character is needed is what Required says, and in better words.
  const min = minLength > 1 ? minLength : undefined;
  const length = setting((field) => field.rules.push({ kind: 'length', min, max, ofCharacters: true }));
  const isPatterned = pattern !== undefined && !changes && !(format && hasValidator);
  const steps = [schema, ...also].flatMap((part) => [
    ...(part !== schema && part.pattern ? [passing((text) => toRegExp(part).test(text))] : []),
    ...((part !== schema || !format) && own(CHECKED_FORMATS, part.format)
      ? [own(CHECKED_FORMATS, part.format) as (chain: Chain) => Chain]
      : []),
    ...(part === schema && min ? [passing((text) => [...text].length >= min)] : []),
  ]);
  return [
    ...((min ?? max) === undefined ? [] : [length]),
    ...(format && pattern && /date|time/.test(schema.format ?? '')
      ? dateRules(schema, format)
      : format
        ? [format()]
        : []),
    ...(isPatterned ? [Pattern(toRegExp(schema))] : []),
    ...(hasValidator ? [] : checkOf(steps)),
  ];
}

/** In decimal digits, since 1234567.89 / 0.01 is no whole number in floating point. */
function isMultiple(value: string, step: number): boolean {
  const decimals = [value, step].map((each) => decimalOf(each) ?? '0');
  const places = Math.max(...decimals.map((each) => each.split('.')[1]?.length ?? 0));
  const [dividend = 0n, divisor = 1n] = decimals.map((each) => BigInt(shift(each, places)));
  return dividend % divisor === 0n;
}

function numberRules(schema: JsonSchema, hasValidator: boolean): Decorator[] {
  const [above, below] = [schema.exclusiveMinimum, schema.exclusiveMaximum] as (number | undefined)[];
  const isWhole = schema.type === 'integer';
  const strictest = (pick: typeof Math.max, ...bounds: (number | undefined)[]): number | undefined => {
    // Zod gives every integer the bounds of a safe one.
    const meant = bounds.filter(
      (bound) => bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER,
    ) as number[];
    return meant.length > 0 ? pick(...meant) : undefined;
  };
  const min = strictest(Math.max, schema.minimum, isWhole && above !== undefined ? Math.floor(above) + 1 : above);
  const max = strictest(Math.min, schema.maximum, isWhole && below !== undefined ? Math.ceil(below) - 1 : below);
  const steps = [
    ...((above ?? below) === undefined ? [] : [passing((text) => Number(text) !== above && Number(text) !== below)]),
    ...[schema, ...(schema['x-also'] ?? [])].flatMap(({ multipleOf: step }) =>
      step ? passing((text) => isMultiple(text, step)) : [],
    ),
  ];
  return [...(isWhole ? [Integer()] : []), ...bounded(Range, min, max), ...(hasValidator ? [] : checkOf(steps))];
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
  if (schema.type === 'string')
    return schema.format === 'binary' ? [File, [Upload()]] : [String, textRules(schema, hasValidator)];
  return schema.type === 'number' || schema.type === 'integer'
    ? [Number, numberRules(schema, hasValidator)]
    : undefined;
}

export function listRules(schema: JsonSchema): Decorator[] {
  const { minItems = schema.minProperties, maxItems = schema.maxProperties, uniqueItems } = schema;
  return [...bounded(Length, minItems || undefined, maxItems), ...(uniqueItems ? [Unique()] : [])];
}
