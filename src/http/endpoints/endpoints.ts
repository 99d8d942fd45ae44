import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Router } from 'express';
import { TimeoutError } from '../../deadline.js';
import { NotAuthorized } from '../../lookups/client.js';
import { RequestError } from '../../rules/limits.js';
import { sendProblem } from '../problem.js';
import { keepFromSharedCaches } from '../security/cookies.js';
import type { Services } from '../services.js';
import { serveAsset } from './assets.js';
import { runCheck } from './checks.js';
import { searchLookup } from './lookups.js';

function answering(
  services: Services,
  answer: (services: Services, request: Request, gone: AbortSignal) => Promise<unknown>,
): RequestHandler {
  return (request, response, next) => {
    const gone = new AbortController();
    response.on('close', () => response.writableFinished || gone.abort());
    keepFromSharedCaches(response);
    answer(services, request, gone.signal)
      .then((value) => response.set('X-Content-Type-Options', 'nosniff').json(value))
      .catch(
        (error: unknown) => gone.signal.aborted || next(error instanceof Error ? error : new Error(String(error))),
      );
  };
}

/** No fault of the application's code reaches the client in words. */
function asProblem({ environments }: Services): ErrorRequestHandler {
  return (error, request, response, _next) => {
    if (error instanceof RequestError)
      return sendProblem(response, error.status, error.message, { limit: error.limit });
    if (error instanceof NotAuthorized) return sendProblem(response, 403, 'You may not use this lookup.');
    if (error instanceof URIError && 'status' in error)
      return sendProblem(response, 400, 'The name is not valid UTF-8.');
    environments.report(error, request);
    sendProblem(response, error instanceof TimeoutError ? 504 : 500, 'This could not be answered just now.');
  };
}

/** All that is served under `/_forms/`. */
export function endpointsOf(services: Services): Router {
  return express
    .Router()
    .get('/assets/:name', serveAsset)
    .get('/lookups/:name', answering(services, searchLookup))
    .get(
      '/progress',
      answering(services, async ({ bodies }, request) => bodies.progress(request)),
    )
    .post('/checks/:name', answering(services, runCheck))
    .use(asProblem(services));
}
