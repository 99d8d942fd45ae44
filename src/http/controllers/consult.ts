import type { Request, Response } from 'express';
import type { RouteValues } from '../../rendering/page/page.js';
import { bindQuery } from '../bind-source.js';
import { queryOf } from '../body/reader.js';
import { type Action, contextOf, type Running, runAction, runMiddleware, running } from './action.js';
import type { ActionContext } from './decorators.js';
import { fillPath } from './route-paths.js';

// One page may show what another action would, such as a related list. That action's middleware and filters must still
// have their say, but must not answer the request for the page. So they get a response that only notes that they tried.

function standInsFor(request: Request, action: Action, onAnswer: () => void): [Request, Response] {
  const real = request.res as Response;
  const { id: _, ...params } = request.params;
  const query = queryOf(request);
  const url = fillPath(action.path, params as RouteValues).replace(/\?.*/s, '') + (query && `?${query}`);
  const headers = new Map<string, unknown>();
  const answer = (): Response => {
    onAnswer();
    return response;
  };
  const response: Response = Object.assign(Object.create(real), {
    locals: { ...real.locals },
    setHeader(name: string, value: unknown): Response {
      headers.set(name.toLowerCase(), value);
      // The page that shows the rows is to be kept no more than their own.
      if (/^cache-control$/i.test(name) && /no-store/.test(String(value))) real.setHeader(name, String(value));
      return response;
    },
    getHeader: (name: string) => headers.get(name.toLowerCase()),
    removeHeader: (name: string) => void headers.delete(name.toLowerCase()),
    ...Object.fromEntries(['writeHead', 'write', 'end', 'send', 'render', 'sendFile'].map((name) => [name, answer])),
    on: real.on.bind(real),
    once: real.once.bind(real),
  });
  const own = {
    method: 'GET',
    url,
    originalUrl: request.baseUrl + url,
    params,
    route: { ...request.route, path: action.path },
    res: response,
    next: answer,
  };
  const standIn: Request = Object.assign(Object.create(request), own);
  return [standIn, Object.assign(response, { req: standIn })];
}

/** What a GET action of the same router returns for the same person, with its context. Undefined where it or a guard refuses, or fails. */
export function consult(
  request: Request,
  action: Action,
): Promise<{ result: unknown; context: ActionContext } | undefined> {
  const { services } = running.get(request) as Running;
  return new Promise((resolve) => {
    const ask = async (): Promise<{ result: unknown; context: ActionContext }> => {
      const [standIn, response] = standInsFor(request, action, () => resolve(undefined));
      running.set(standIn, { services, action, outer: request });
      services.urls.share(request, standIn);
      const context = contextOf(standIn, response, (subject, options) =>
        bindQuery(services, subject, standIn, options),
      );
      await runMiddleware(action.middleware, standIn, response);
      return { result: await runAction(action, context), context };
    };
    ask().then(resolve, (error: unknown) => {
      if (error instanceof TypeError || error instanceof ReferenceError) services.environments.report(error, request);
      resolve(undefined);
    });
  });
}

/** Does some work behind the middleware and filters of another action of the same controller, as that action's own is done. */
export async function behindGuardsOf(action: Action, context: ActionContext, work: () => unknown): Promise<unknown> {
  const { action: own } = running.get(context.request) as Running;
  await runMiddleware(
    action.middleware.filter((each) => !own.middleware.includes(each)),
    context.request,
    context.response,
  );
  const filters = action.filters.filter((each) => !own.filters.includes(each));
  return runAction({ ...action, filters, instance: { [action.name]: work } }, context);
}
