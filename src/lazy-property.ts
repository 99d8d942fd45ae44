/**
 * Makes a function that gives an object a property whose value is worked out when it is read. All such objects share
 * one getter: one written in an object literal would keep all that it can reach until V8's next full collection.
 */
export function lazyProperty<Name extends string>(
  name: Name,
): <Target extends object, Value>(target: Target, read: () => Value) => Target & Record<Name, Value> {
  const READ = Symbol(name);
  const shared: PropertyDescriptor & ThisType<{ [READ]: () => unknown }> = {
    get() {
      return this[READ]();
    },
    enumerable: true,
    configurable: true,
  };
  return <Target extends object, Value>(target: Target, read: () => Value) => {
    Object.defineProperty(target, READ, { value: read });
    return Object.defineProperty(target, name, shared) as Target & Record<Name, Value>;
  };
}
