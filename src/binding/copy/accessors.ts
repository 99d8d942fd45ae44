import { isDeepStrictEqual } from 'node:util';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { isInstance, isOpaque } from './data.js';

/** The instances through which a model's getters reach their values. Its setters will write to those. */
export function backingOf(model: CompiledModel, source: object): Set<unknown> {
  const found = new Set<unknown>();
  const watch = (target: object): AnyModel =>
    new Proxy(target as AnyModel, {
      set: () => true,
      get(_, name, receiver) {
        const value: unknown = Reflect.get(target, name, receiver);
        if (isInstance(value)) found.add(value);
        const isWatched = isInstance(value)
          ? !isOpaque(value)
          : value?.constructor === Object && !Object.isFrozen(target);
        return isWatched ? watch(value as object) : value;
      },
    });
  for (const name of model.settable) {
    const known = found.size;
    try {
      Reflect.get(source, name, watch(source));
    } catch {
      // A getter over a private member refuses a proxy. The copy has a private member of its own.
    }
    // The value itself, such as an amount of money, is replaced and not written to.
    if (found.size > known && model.field(name).shape === 'scalar') found.delete(read(source, name));
  }
  return found;
}

function read(instance: object, name: string): unknown {
  try {
    return (instance as AnyModel)[name];
  } catch {
    return undefined;
  }
}

/** Gives a copy the values that its accessors did not get from copied properties: those in private members. */
export function matchAccessors(model: CompiledModel, source: object, copy: AnyModel): void {
  const differs = (name: string): boolean => !isDeepStrictEqual(read(copy, name), read(source, name));
  for (const name of model.settable) if (differs(name)) copy[name] = read(source, name);
  for (const name of model.computed) {
    const isLost = differs(name) && (source instanceof model.type || name in source);
    if (isLost) Object.defineProperty(copy, name, { value: read(source, name), configurable: true });
  }
}
