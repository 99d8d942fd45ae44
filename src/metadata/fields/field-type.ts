/** Any class, even an abstract one or one whose constructor takes arguments. */
export type AnyClass<Instance = unknown> = abstract new (...args: never[]) => Instance;

/** A class that can be made without arguments. */
export type ModelClass<Model extends object = object> = new () => Model;

/** The type of a dictionary, made by `mapOf`. */
export interface MapType {
  readonly mapOf: FieldType;
}

/** What `Field` takes: `String`, `() => Model`, a list such as `[Number]`, or `mapOf(...)`. */
export type FieldType = AnyClass | BigIntConstructor | (() => AnyClass) | readonly [FieldType] | MapType;

/**
 * The type of a dictionary with text keys. The field holds a plain object, or a `Map` if it starts as one.
 *
 * @example `@Field(mapOf(Number)) prices: Record<string, number> = {};`
 */
export function mapOf(type: FieldType): MapType {
  return { mapOf: type };
}

export const SCALAR_TYPES = new Set<unknown>([String, Number, Boolean, Date, BigInt, File]);

export function typeOfValue(value: unknown): AnyClass | undefined {
  const type = value === null || value === undefined ? undefined : Object.getPrototypeOf(value)?.constructor;
  return type === Object ? undefined : type;
}

/** The class that a type names, calling it first if it is an arrow function. */
export function classOf(type: FieldType): AnyClass | undefined {
  const named: unknown = typeof type === 'function' && !type.prototype ? (type as () => unknown)() : type;
  return typeof named === 'function' ? (named as AnyClass) : undefined;
}

export function entriesOf(dictionary: unknown): [string, unknown][] {
  return dictionary instanceof Map ? [...dictionary] : Object.entries(dictionary ?? {});
}

declare const SCHEMA: unique symbol;

/** Marks the type of an instance whose class was made from a schema. */
export interface SchemaMade {
  readonly [SCHEMA]?: never;
}
