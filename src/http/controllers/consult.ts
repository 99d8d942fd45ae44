import type { Request, Response } from 'express';
import { RequestError } from '../../rules/limits.js';
import { bindQuery } from '../bind-source.js';
import { type Action, contextOf, type Running, runAction, runMiddleware, running } from './action.js';
import type { ActionContext } from './decorators.js';

// One page may show what another action would, such as a related list. That action's middleware and filters must still
// have their say, but must not answer the request for the page. So they get a response that only notes that they tried.

function standInsFor(request: Request, params: Request['params'], onAnswer: () => void): [Request, Response] {
  const real = request.res as Response;
  const headers = new Map<string, unknown>();
  const answer = (): Response => {
    onAnswer();
    return response;
  };
  const response: Response = Object.assign(Object.create(real), {
    setHeader: (name: string, value: unknown) => headers.set(name.toLowerCase(), value) && response,
    getHeader: (name: string) => headers.get(name.toLowerCase()),
    removeHeader: (name: string) => void headers.delete(name.toLowerCase()),
    ...Object.fromEntries(['writeHead', 'write', 'end', 'send', 'render', 'sendFile'].map((name) => [name, answer])),
    on: real.on.bind(real),
    once: real.once.bind(real),
  });
  const standIn: Request = Object.assign(Object.create(request), {
    method: 'GET',
    params,
    res: response,
    next: answer,
  });
  return [standIn, Object.assign(response, { req: standIn })];
}

/** What a GET action returns for the same person, with its context. Undefined where it, or a guard of it, refuses. */
export function consult(
  request: Request,
  action: Action,
): Promise<{ result: unknown; context: ActionContext } | undefined> {
  const { services, action: own } = running.get(request) as Running;
  const { id: _, ...params } = request.params;
  return new Promise((resolve, reject) => {
    const [standIn, response] = standInsFor(request, params, () => resolve(undefined));
    running.set(standIn, { services, action, outer: request });
    services.urls.share(request, standIn);
    const context = contextOf(standIn, response, (subject, options) => bindQuery(services, subject, standIn, options));
    const isRefusal = (error: unknown): boolean => {
      const { status = 500, statusCode = status } = Object(error) as { status?: number; statusCode?: number };
      return error instanceof RequestError || !(error instanceof Error) || statusCode < 500;
    };
    runMiddleware(
      action.middleware.filter((each) => !own.middleware.includes(each)),
      standIn,
      response,
    )
      .then(() => runAction(action, context))
      .then(
        (result) => resolve({ result, context }),
        (error) => (isRefusal(error) ? resolve(undefined) : reject(error)),
      );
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
