import type { RequestHandler } from 'express';
import { type Annotation, annotating, CLASS, membersOf } from '../../metadata/decorators/annotations.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import { didYouMean } from '../../text/nearest.js';
import { toWords } from '../../text/text.js';
import { Controller, Delete, type Filter, filtersByDecorator, Get, Patch, Post, Put, Use } from './decorators.js';

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

export interface Route {
  readonly type: AnyClass;
  /** The name of the method that is the action. */
  readonly name: string;
  readonly method: Method;
  readonly path: string;
  /** The folder of its controller's views. */
  readonly folder: string;
  readonly middleware: readonly RequestHandler[];
  readonly filters: readonly Filter[];
}

const METHODS = new Map<unknown, Method>([
  [Get, 'get'],
  [Post, 'post'],
  [Put, 'put'],
  [Patch, 'patch'],
  [Delete, 'delete'],
]);

export function joinPaths(...paths: string[]): string {
  return `/${paths.join('/')}`.replace(/\/+/g, '/').replace(/\/(?=\{\/)|(?<=.)\/$/g, '');
}

function readRoutes(type: AnyClass): Route[] {
  const members = membersOf(type);
  const shared = members.get(CLASS)?.annotations ?? [];
  const controller = shared.find(({ source }) => source === Controller);
  if (!controller)
    throw new ModelError(`${type.name} is not a controller. Write @Controller('/path') above the class.`);
  const [base, { views }] = controller.args as [string, { views?: string }];
  const folder =
    views ??
    toWords(type.name.replace(/Controller$/, ''))
      .toLowerCase()
      .replaceAll(' ', '-');
  return [...members].flatMap(([name, { annotations }]) => {
    const guards: Annotation[] = [...shared, ...annotations];
    const middleware = guards.flatMap(({ source, args }) => (source === Use ? (args as RequestHandler[]) : []));
    const filters = guards.flatMap(({ decorator }) => filtersByDecorator.get(decorator) ?? []);
    return annotations.flatMap(({ source, args }) => {
      const method = METHODS.get(source);
      return method && name !== CLASS
        ? [{ type, name, method, path: joinPaths(base, args[0] as string), folder, middleware, filters }]
        : [];
    });
  });
}

const known = new WeakMap<AnyClass, { revision: number; routes: Route[] }>();

export function routesOf(type: AnyClass): Route[] {
  if (known.get(type)?.revision !== annotating.revision)
    known.set(type, { revision: annotating.revision, routes: readRoutes(type) });
  return known.get(type)?.routes as Route[];
}

export function routeOf(type: AnyClass, action: string): Route {
  const routes = routesOf(type);
  const route = routes.find(({ name }) => name === action);
  if (route) return route;
  throw new ModelError(
    `${type.name} has no action "${action}".${didYouMean(
      action,
      routes.map(({ name }) => name),
    )}`,
  );
}
