/** Handlebars ends each call with an object of its own, which holds the named arguments. */
function withoutHandlebars(args: unknown[]): unknown[] {
  const last = args.at(-1) as { hash?: object; loc?: unknown } | undefined;
  if (!last?.hash || !last.loc) return args;
  return Object.keys(last.hash).length > 0 ? [...args.slice(0, -1), last.hash] : args.slice(0, -1);
}

function memberOf(helper: object, name: string | symbol): unknown {
  const member: unknown = (helper as Record<string | symbol, unknown>)[name];
  return typeof member === 'function' && name !== 'constructor'
    ? (...args: unknown[]) => member.apply(helper, withoutHandlebars(args))
    : member;
}

const DETACHING: ProxyHandler<object> = {
  get: memberOf,
  // Handlebars reads only an object's own properties.
  getOwnPropertyDescriptor: (helper, name) =>
    Reflect.getOwnPropertyDescriptor(helper, name) ??
    (name in helper && !(name in {}) ? { value: memberOf(helper, name), configurable: true } : undefined),
};

/** The helper for other view engines, whose methods work whatever `this` they are called with. */
export const detached = <Helper extends object>(helper: Helper): Helper => new Proxy<Helper>(helper, DETACHING);
