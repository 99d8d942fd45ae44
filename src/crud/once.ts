import { createHash } from 'node:crypto';
import { ActionResult } from '../http/controllers/results.js';
import { CSRF_FIELD } from '../rendering/controls/tags.js';
import type { CrudRequest } from './request.js';

const REMEMBERED_FOR = 30_000;

/** What tells one post from another. Each page has a CSRF token of its own, so a second blank form is another post. */
async function identityOf({ request, services }: CrudRequest): Promise<string | undefined> {
  if (!request.body?.[CSRF_FIELD]) return undefined;
  const hash = createHash('sha256').update(request.originalUrl);
  for (const [name, value] of (await services.bodies.post(request)).root.pairs(''))
    hash.update(JSON.stringify([name, value instanceof File ? [value.name, value.size] : String(value)]));
  return hash.digest('base64');
}

/** Answers a post that is sent twice as it answered the first. It knows only the posts that reached this process. */
export class Once {
  readonly #redirects = new Map<string, Promise<ActionResult | undefined>>();

  async run(crud: CrudRequest, action: () => unknown): Promise<unknown> {
    const identity = await identityOf(crud);
    if (identity === undefined) return action();
    for (let earlier = this.#redirects.get(identity); earlier; earlier = this.#redirects.get(identity)) {
      const redirect = await earlier;
      if (redirect) return redirect;
    }
    const result = (async () => action())();
    const settle = (outcome?: unknown): ActionResult | undefined => {
      if (!(outcome instanceof ActionResult) || outcome.outcome.kind !== 'redirect')
        return void this.#redirects.delete(identity);
      setTimeout(() => this.#redirects.delete(identity), REMEMBERED_FOR).unref();
      return outcome;
    };
    this.#redirects.set(
      identity,
      result.then(settle, () => settle()),
    );
    return result;
  }
}
