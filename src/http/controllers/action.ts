import type { Request, RequestHandler, Response } from 'express';
import { lazyProperty } from '../../lazy-property.js';
import type { Registry } from '../../metadata/compile/registry.js';
import { RequestError } from '../../rules/limits.js';
import type { BindOptions } from '../bind-source.js';
import type { Services } from '../services.js';
import type { ActionContext, Filter } from './decorators.js';
import type { Route } from './routes.js';

/** A route on a controller instance, with the actions that it works with. */
export interface Action extends Route {
  readonly instance: object;
  /** The GET of the same path, whose page shows a form again. */
  page?: Action;
  /** Whether the same path takes a post, so that its scaffolded page is a form. */
  takesPost?: boolean;
  /** The GET one parameter further down, to which the rows of a scaffolded table link. */
  details?: Action;
  /** All actions of its router. */
  siblings: readonly Action[];
}

export interface Running {
  readonly services: Services;
  readonly action: Action;
  /** For an action that another's page consults: the request for that page. */
  readonly outer?: Request;
}

/** What is answering each request, for the actions that the library supplies itself. */
export const running: WeakMap<Request, Running> = new WeakMap();

/** What the library's own controllers check when their router is made. */
export const startUpChecks: WeakMap<object, (models: Registry, actions: readonly Action[]) => unknown> = new WeakMap();

/** What the library's own controllers put around their actions, inside any filters. A subclass cannot drop it. */
export const aroundActions: WeakMap<object, (name: string, context: ActionContext, run: () => unknown) => unknown> =
  new WeakMap();

const known = new WeakMap<Services, Action[]>();

/** The actions of all routers of one `createForms`. */
export const allActions = (services: Services): Action[] =>
  known.get(services) ?? (known.set(services, []).get(services) as Action[]);

export const missing = (): RequestError => new RequestError(404, 'There is nothing at this address.');

/** Express 5 parses the query on every read. */
const addQuery = lazyProperty('query');

export function contextOf(
  request: Request,
  response: Response,
  bind: (subject: object, options: BindOptions) => Promise<unknown>,
): ActionContext {
  const context: Omit<ActionContext, 'query'> = {
    request,
    response,
    params: request.params as Record<string, string>,
    bind: ((subject, options = {}) =>
      subject ? bind(subject, options as BindOptions) : Promise.reject(missing())) as ActionContext['bind'],
  };
  return addQuery(context, () => request.query);
}

/** Never settles where a middleware answers by itself. Rejects with what one passes to `next`, even `'route'`. */
export async function runMiddleware(
  middleware: readonly RequestHandler[],
  request: Request,
  response: Response,
): Promise<void> {
  for (const handler of middleware) {
    await new Promise<void>((resolve, reject) => {
      Promise.resolve(handler(request, response, (error?: unknown) => (error ? reject(error) : resolve()))).catch(
        reject,
      );
    });
  }
}

/** Runs an action inside its filters, the class's outermost. */
export async function runAction(action: Action, context: ActionContext, at = 0): Promise<unknown> {
  const filter: Filter | undefined = action.filters[at];
  if (!filter) {
    const run = (): unknown =>
      (action.instance as Record<string, (context: ActionContext) => unknown>)[action.name]?.(context);
    const around = aroundActions.get(action.instance);
    return around ? around(action.name, context, run) : run();
  }
  let inner: Promise<unknown> | undefined;
  const result = await filter(context, () => {
    inner = runAction(action, context, at + 1);
    // A filter that fails before it awaits this must not leave an unhandled rejection.
    inner.catch(() => undefined);
    return inner;
  });
  // A filter that only awaits `next()` leaves the result as it is.
  return result === undefined ? inner : result;
}
