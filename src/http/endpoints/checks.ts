import type { Request } from 'express';
import { askCheck } from '../../binding/remote-check.js';
import { RequestError } from '../../rules/limits.js';
import { kindOf } from '../body/content-type.js';
import { csrfRefusal } from '../security/csrf.js';
import type { Services } from '../services.js';

const isSimple = (value: unknown): boolean => value === null || typeof value !== 'object';

/** Answers `{ value, with }` with `{ valid, message }`. It is a post so that values stay out of access logs. */
export async function runCheck(
  services: Services,
  request: Request,
  gone: AbortSignal,
): Promise<{ valid: boolean; message?: string }> {
  const name = String(request.params.name);
  if (!Object.hasOwn(services.settings.checks, name)) throw new RequestError(404, 'There is no such check.');
  if ((await services.csrf.judge(request)) !== 'accepted') throw csrfRefusal();
  await services.bodies.read(request);
  const { value, with: values = {} } =
    kindOf(request) === 'json' ? (request.body ?? {}) : ({} as Record<string, never>);
  if (
    value === undefined ||
    value === null ||
    !isSimple(value) ||
    isSimple(values) ||
    !Object.values(values).every(isSimple)
  ) {
    throw new RequestError(400, 'Send JSON such as { "value": "text", "with": { "id": 7 } }.');
  }
  const verdict = await askCheck({ name, value, values }, services.settings, services.environments.of(request), gone);
  return typeof verdict === 'string' ? { valid: false, message: verdict } : { valid: verdict };
}
