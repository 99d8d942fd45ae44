import type { Request } from 'express';
import { BoundForm } from '../binding/form.js';
import { typeOfValue } from '../metadata/field-type.js';
import { splitPath } from '../metadata/paths.js';
import { type BindOptions, bindJudged } from './bind-source.js';
import type { Services } from './services.js';

/**
 * Posts whose token has expired, while the GET of their path draws its page again. Each model that it draws is
 * bound with the very options that it is drawn with, so the page has the fields and names that it had before.
 */
export class ExpiredPosts {
  readonly #refilled = new WeakMap<Request, boolean>();

  begin(request: Request): void {
    this.#refilled.set(request, false);
  }

  has(request: Request | undefined): request is Request {
    return request !== undefined && this.#refilled.has(request);
  }

  /** Whether any form has been given the post's entries. */
  hasRefilled(request: Request): boolean {
    return this.#refilled.get(request) === true;
  }

  /** What to draw in place of a subject: the post bound to it, if the post is from its form. */
  async refill(services: Services, request: Request, subject: unknown, options: BindOptions): Promise<unknown> {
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
    this.#refilled.set(request, true);
    return bindJudged(services, model, request, given, 'expired');
  }
}
