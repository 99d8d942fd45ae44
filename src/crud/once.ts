import { createHash } from 'node:crypto';
import { ActionResult } from '../http/controllers/results.js';
import { CSRF_FIELD } from '../rendering/controls/tags.js';
import { watchBinding } from './overrides.js';
import type { CrudRequest } from './request.js';

const REMEMBERED_FOR = 30_000;

/** What tells one post from another. Each page has a CSRF token of its own, so a second blank form is another post. */
async function identityOf({ request, services }: CrudRequest): Promise<string | undefined> {
  if (!request.body?.[CSRF_FIELD]) return undefined;
  const hash = createHash('sha256').update(request.originalUrl);
  for (const [name, value] of (await services.bodies.post(request)).root.pairs('')) {
    hash.update(JSON.stringify([name, value instanceof File ? [value.name, value.size] : String(value)]));
    if (value instanceof File) for await (const chunk of value.stream()) hash.update(chunk);
  }
  return hash.digest('base64');
}

/** How a post that saved was answered. */
interface Answer {
  readonly redirect: ActionResult;
  readonly cookies: readonly string[];
}

/** Answers a post that is sent twice as it answered the first. It knows only the posts that reached this process. */
export class Once {
  readonly #answers = new Map<string, Promise<Answer | undefined>>();

  async run(crud: CrudRequest, action: () => unknown): Promise<unknown> {
    const { response } = crud.context;
    const identity = await identityOf(crud);
    if (identity === undefined) return action();
    for (let earlier = this.#answers.get(identity); earlier; earlier = this.#answers.get(identity)) {
      const answer = await earlier;
      if (!answer) continue;
      await crud.demand('create');
      response.append('Set-Cookie', [...answer.cookies]);
      return answer.redirect;
    }
    const boundForm = watchBinding(crud.context);
    const result = (async () => action())();
    const settle = (redirect?: unknown): Answer | undefined => {
      // A redirect with no valid form, as to a sign-in page, has saved nothing.
      const isSaved = redirect instanceof ActionResult && redirect.kind === 'redirect' && boundForm()?.isValid;
      if (!isSaved) return void this.#answers.delete(identity);
      setTimeout(() => this.#answers.delete(identity), REMEMBERED_FOR).unref();
      return { redirect, cookies: [response.getHeader('Set-Cookie') ?? []].flat().map(String) };
    };
    this.#answers.set(
      identity,
      result.then(settle, () => settle()),
    );
    return result;
  }
}
