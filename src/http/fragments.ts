import { randomBytes } from 'node:crypto';
import type { Response } from 'express';

/** A view that is sent without the layout, to join a page that the browser already has. */
export interface Fragment {
  /** The id of the Turbo Frame that asked. */
  readonly frame: string | undefined;
  readonly idPrefix: string;
}

const ASKING_HEADERS = 'HX-Request, HX-Boosted, HX-Request-Type, HX-History-Restore-Request, Turbo-Frame';

/** `layout` is what the view's caller said, and `isAutomatic` the `fragments` option. */
export function fragmentFor(
  response: Response,
  layout: boolean | undefined,
  isAutomatic = false,
): Fragment | undefined {
  if (layout ?? !isAutomatic) return undefined;
  const { headers } = response.req;
  response.vary(ASKING_HEADERS);
  const frame = headers['turbo-frame'] as string | undefined;
  const wantsPage =
    headers['hx-boosted'] === 'true' ||
    headers['hx-history-restore-request'] === 'true' ||
    headers['hx-request-type'] === 'full';
  if (layout === undefined && !frame && (!headers['hx-request'] || wantsPage)) return undefined;
  // By this the script has htmx 2 show a form that comes back with 422.
  response.set('Editorfor-Fragment', 'true');
  return { frame, idPrefix: `f${randomBytes(4).toString('hex')}_` };
}

/** With `hx-boost`, htmx 2 would drop a whole page that has an error's status, as it does a fragment. */
export function showWhenBoosted(response: Response): void {
  if (response.statusCode >= 400 && response.req.headers['hx-boosted'] === 'true')
    response.set('Editorfor-Fragment', 'true');
}
