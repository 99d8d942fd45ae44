import type { Request, RequestHandler, Response } from 'express';
import { RequestError } from '../../rules/limits.js';
import { bindJudged } from '../bind-source.js';
import { kindOf } from '../body/content-type.js';
import { refill } from '../expired.js';
import { type PageRequest, sendPage, sendRefusal } from '../pages.js';
import { prefersJson } from '../problem.js';
import { csrfRefusal, isSafe } from '../security/csrf.js';
import type { Services } from '../services.js';
import { type Action, contextOf, runAction, runMiddleware, running } from './action.js';
import { formPageOf, respond } from './respond.js';

/** Shows the entries of a form whose token has expired. The action itself never runs. */
async function sendExpired(services: Services, action: Action, request: Request, response: Response): Promise<void> {
  if (prefersJson(request)) throw csrfRefusal();
  const { expired } = services;
  expired.set(request, false);
  const page = await formPageOf(services, action, response);
  if (response.headersSent) return;
  const subject = page && (await refill(services, request, page.subject, { merges: page.merges, only: page.only }));
  if (!expired.get(request)) throw csrfRefusal();
  await sendPage(services, response, { ...(page as PageRequest), subject });
}

async function handle(services: Services, action: Action, request: Request, response: Response): Promise<void> {
  running.set(request, { services, action });
  // Middleware such as express-validator needs the body. Multipart waits, since multer may be among it.
  if (!isSafe(request) && kindOf(request) !== 'multipart') await services.bodies.read(request);
  if (action.middleware.length > 0) await runMiddleware(action.middleware, request, response);
  const verdict = isSafe(request) ? 'accepted' : await services.csrf.judge(request);
  if (verdict === 'forged') throw csrfRefusal();
  if (verdict === 'expired') return sendExpired(services, action, request, response);
  const context = contextOf(request, response, (subject, options) =>
    bindJudged(services, subject, request, options, verdict),
  );
  await respond(services, action, await runAction(action, context), response);
}

/** Answers a refused request, and hands any other failure to Express, which in version 4 does not await a handler. */
export function guarded(
  services: Services,
  name: string,
  run: (...args: Parameters<RequestHandler>) => Promise<unknown>,
): RequestHandler {
  return (request, response, next) => {
    run(request, response, next)
      .catch((error: unknown) =>
        error instanceof RequestError ? sendRefusal(services, response, error) : Promise.reject(error),
      )
      .catch((error: unknown) => next(error ?? new Error(`${name} threw nothing.`)));
  };
}

export function handlerOf(services: Services, action: Action): RequestHandler {
  return guarded(services, `${action.type.name}.${action.name}`, (request, response) =>
    handle(services, action, request, response),
  );
}
