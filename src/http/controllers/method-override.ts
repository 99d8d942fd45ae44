import type { RequestHandler } from 'express';
import { METHOD_FIELD } from '../../rendering/controls/tags.js';
import { kindOf } from '../body/content-type.js';
import { queryOf } from '../body/reader.js';
import type { Services } from '../services.js';
import type { Action } from './action.js';
import { guarded, handlerOf } from './handler.js';

/** Takes a post that names another method, as `beginForm({ method })` has it do, to the action of that method. */
export function overrideTo(services: Services, action: Action): RequestHandler {
  const handler = handlerOf(services, action);
  const method = action.method.toUpperCase();
  return guarded(services, 'The router', async (request, response, next) => {
    const inUrl = new URLSearchParams(queryOf(request)).get(METHOD_FIELD);
    if (inUrl === null && kindOf(request) === 'urlencoded') await services.bodies.read(request);
    if (String(inUrl ?? request.body?.[METHOD_FIELD]).toUpperCase() !== method) return next();
    request.method = method;
    return handler(request, response, next);
  });
}
