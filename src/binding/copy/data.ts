import { lineageOf } from '../../metadata/decorators/annotations.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { typeOfValue } from '../../metadata/fields/field-type.js';

/** What has been copied so far, so that two ways to one object, and cycles, stay as they are. */
export type Copies = Map<unknown, unknown>;

const KINDS = new Set<unknown>([undefined, Array, Map, Set, Date]);

/** An instance of some class other than the language's containers. */
export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !KINDS.has(typeOfValue(value));
}

/** Whether an instance has state that copying its properties would miss. */
export function isOpaque(instance: object): boolean {
  return lineageOf(instance.constructor as never).some((type) =>
    /\.#\w|\[native code\]|__private/.test(Function.prototype.toString.call(type)),
  );
}

/**
 * Copies plain objects, arrays, maps, sets and dates to any depth. An instance of a class may be a connection
 * or a service, so it is shared, unless it is among the `wanted`.
 */
export function copyData(value: unknown, copies: Copies, wanted?: ReadonlySet<unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (isInstance(value) && !wanted?.has(value)) return value;
  if (value instanceof Date) return new Date(value);
  const inner = (each: unknown): unknown => copyData(each, copies, wanted);
  const start = <Copy>(copy: Copy): Copy => {
    copies.set(value, copy);
    return copy;
  };
  if (value instanceof Set) return start(new Set(value));
  if (value instanceof Map) {
    const map = start(new Map());
    for (const [key, each] of value) map.set(key, inner(each));
    return map;
  }
  const copy = start(
    Array.isArray(value) ? [...value] : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value)),
  );
  for (const name of Reflect.ownKeys(copy)) {
    const each = (copy as AnyModel)[name as string];
    if (typeof each === 'object' && each !== null) copy[name] = inner(each);
  }
  return copy;
}
