import type { Request, RequestHandler, Response } from 'express';
import { BoundForm } from '../../binding/form.js';
import { RequestError } from '../../binding/input/limits.js';
import { typeOfValue } from '../../metadata/field-type.js';
import { bindJudged } from '../bind-source.js';
import { kindOf } from '../body/content-type.js';
import { sendPage, sendRefusal } from '../pages.js';
import { prefersJson } from '../problem.js';
import { csrfRefusal, isSafe } from '../security/csrf.js';
import type { Services } from '../services.js';
import { type Action, contextOf, runAction, runMiddleware } from './action.js';
import { formPageOf, respond } from './respond.js';

/** Shows the entries of a form whose token has expired. The action itself never runs. */
async function sendExpired(services: Services, action: Action, request: Request, response: Response): Promise<void> {
  const page = prefersJson(request) ? undefined : await formPageOf(services, action, response);
  const model = page?.subject instanceof BoundForm ? page.subject.model : page?.subject;
  const type = typeOfValue(model);
  if (!page || !type || services.environments.models.model(type).fields.length === 0) throw csrfRefusal();
  await sendPage(services, response, { ...page, subject: await bindJudged(services, model, request, {}, 'expired') });
}

async function handle(services: Services, action: Action, request: Request, response: Response): Promise<void> {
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

export function handlerOf(services: Services, action: Action): RequestHandler {
  return (request, response, next) => {
    handle(services, action, request, response)
      .catch((error: unknown) =>
        error instanceof RequestError ? sendRefusal(services, response, error) : Promise.reject(error),
      )
      .catch((error: unknown) => next(error ?? new Error(`${action.type.name}.${action.name} threw nothing.`)));
  };
}
