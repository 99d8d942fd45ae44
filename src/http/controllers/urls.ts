import type { Application, Request } from 'express';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import type { RouteValues } from '../../rendering/page/page.js';
import { didYouMean } from '../../text/nearest.js';
import { fillPath } from './route-paths.js';
import { joinPaths, routeOf, routesOf } from './routes.js';

/** One router: its controllers, and once `app.use` has mounted it, where. */
export interface Mount {
  readonly types: ReadonlySet<AnyClass>;
  readonly router: { mountpath?: unknown; parent?: Application };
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

  /** Gives a request that stands in for another the same mounts. */
  share(request: Request, standIn: Request): void {
    this.#passed.set(standIn, this.#passed.get(request) ?? []);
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

  /** A request's URL as the browser knows it. It never starts with two slashes, which would name another host. */
  ownUrl(request: Request): string {
    const url = (request.originalUrl ?? request.url).replace(/^\w+:\/\/[^/]*/, '').replaceAll('\\', '%5C');
    const mount = this.#passed.get(request)?.[0]?.path ?? '';
    const base = this.basePath === undefined ? mount : this.base(request);
    const own = url.startsWith(mount) ? base + url.slice(mount.length) : url;
    return own.startsWith('//') ? `/.${own}` : own;
  }

  #named(name: string): AnyClass {
    const types = [...new Set(this.#mounts.flatMap((mount) => [...mount.types]))];
    const [type, another] = types.filter((each) =>
      [each.name, each.name.replace(/Controller$/, ''), routesOf(each)[0]?.folder].includes(name),
    );
    if (type && !another) return type;
    throw new ModelError(
      type
        ? `Two controllers are called "${name}". Pass the class.`
        : `No router has a controller "${name}".${didYouMean(
            name,
            types.map((each) => each.name),
          )}`,
    );
  }

  urlFor(controller: AnyClass | string, action: string, values: RouteValues = {}, request?: Request): string {
    const type = typeof controller === 'string' ? this.#named(controller) : controller;
    if (typeof type !== 'function')
      throw new TypeError(
        `urlFor needs a controller's class or name, and was given ${type === undefined ? 'undefined' : `a value of type ${typeof type}`}. In a view, write html.urlFor('Customers', 'edit'). In a module, look for a circular import.`,
      );
    const route = routeOf(type, action);
    const base = this.base(request, type);
    const path = fillPath(route.path, values);
    return base + (base ? path.replace(/^\/(?=\?|$)/, '') : path);
  }
}
