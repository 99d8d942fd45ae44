import type { Application, Request } from 'express';
import type { AnyClass } from '../../metadata/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import type { RouteValues } from '../../rendering/page.js';
import { didYouMean } from '../../rules/nearest.js';
import { joinPaths, routesOf } from './routes.js';

/** One router: its controllers, and once `app.use` has mounted it, where. */
export interface Mount {
  readonly types: ReadonlySet<AnyClass>;
  readonly router: { mountpath?: unknown; parent?: Application };
}

const PARAMETER = /([:*])(\w+)/g;

const textOf = (value: RouteValues[string]): string =>
  value instanceof Date ? value.toISOString() : String(value ?? '');
// A lone surrogate would make encodeURIComponent throw.
const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '\uFFFD'));

/** Fills a route's parameters, and puts the other values in the query. */
function fillPath(pattern: string, values: RouteValues): string {
  const unused = new Map(Object.entries(values).filter(([, value]) => value !== undefined && value !== null));
  const isFilled = (part: string): boolean =>
    [...part.matchAll(PARAMETER)].every(([, , name]) => unused.has(name as string));
  const path = pattern
    .replace(/\{([^{}]*)\}|(\/:\w+)\?/g, (_, braced?: string, marked?: string) =>
      isFilled(braced ?? marked ?? '') ? (braced ?? marked ?? '') : '',
    )
    .replace(PARAMETER, (_, sign: string, name: string) => {
      const text = textOf(values[name]);
      const segments = sign === '*' ? text.split('/') : [text];
      if (segments.some((segment) => /^\.{0,2}$/.test(segment))) {
        throw new ModelError(
          `The route ${pattern} needs a value for "${name}" that is not blank or only dots. Pass { ${name} }.`,
        );
      }
      unused.delete(name);
      return segments.map(encode).join('/');
    });
  const query = [...unused].map(([name, value]) => `${encode(name)}=${encode(textOf(value))}`).join('&');
  return (path || '/') + (query && `?${query}`);
}

/** Knows where the routers are, to make URLs that lead to them. */
export class Urls {
  readonly #mounts: Mount[] = [];
  readonly #passed = new WeakMap<Request, { mount: Mount; path: string }[]>();

  constructor(private readonly basePath: string | undefined) {}

  add(mount: Mount): void {
    this.#mounts.push(mount);
  }

  /** Notes where a request met a router. That also tells of mounts with parameters, and of those inside other routers. */
  notePassing(request: Request, mount: Mount): void {
    this.#passed.set(request, [{ mount, path: request.baseUrl }, ...(this.#passed.get(request) ?? [])]);
  }

  /** Where a controller's router is; with no controller, where any router is. */
  base(request: Request | undefined, type?: AnyClass): string {
    if (this.basePath !== undefined) return joinPaths(this.basePath).replace(/\/$/, '');
    const fits = ({ types }: Mount): boolean => !type || types.has(type);
    const passed = request && this.#passed.get(request)?.find(({ mount }) => fits(mount));
    // A browser reads a leading "/\" as "//", the start of another host.
    if (passed) return passed.path.replaceAll('\\', '%5C');
    const { mountpath, parent } = this.#mounts.find((mount) => fits(mount) && mount.router.parent)?.router ?? {};
    return typeof mountpath === 'string' ? joinPaths(parent?.path() ?? '', mountpath).replace(/\/$/, '') : '';
  }

  urlFor(type: AnyClass, action: string, values: RouteValues = {}, request?: Request): string {
    const routes = routesOf(type);
    const route = routes.find(({ name }) => name === action);
    if (!route)
      throw new ModelError(
        `${type.name} has no action "${action}".${didYouMean(
          action,
          routes.map(({ name }) => name),
        )}`,
      );
    const base = this.base(request, type);
    const path = fillPath(route.path, values);
    return base + (base ? path.replace(/^\/(?=\?|$)/, '') : path);
  }
}
