import type { Request } from 'express';
import { BoundForm } from '../binding/form.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import { splitPath } from '../metadata/paths.js';
import { type BindOptions, bindJudged } from './bind-source.js';
import type { Services } from './services.js';

// While the GET of an expired post's path draws its page again, each model that it draws is bound with the very
// options that it is drawn with. So the page has the fields and names that it had before.

/** What to draw in place of a subject: the post bound to it, if the post is from its form. */
export async function refill(
  services: Services,
  request: Request,
  subject: unknown,
  options: BindOptions,
): Promise<unknown> {
  const form = subject instanceof BoundForm ? subject : undefined;
  if (form?.state.status === 403) return form;
  const model = form?.model ?? subject;
  const type = typeof model === 'function' ? (model as never) : typeOfValue(model);
  if (!type || services.environments.models.model(type).fields.length === 0) return subject;
  const given = {
    ...form?.state.given,
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
  };
  const [outer] = splitPath(given.prefix ?? '');
  if (outer !== undefined && !(await services.bodies.post(request)).root.child(outer)) return subject;
  services.expired.set(request, true);
  return bindJudged(services, model, request, given, 'expired');
}
