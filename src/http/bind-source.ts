import type { Request } from 'express';
import { bindPost, type Narrowing } from '../binding/bind.js';
import type { BoundForm } from '../binding/form.js';
import { Post } from '../binding/input/post.js';
import { REGION_FIELD } from '../rendering/page/tags.js';
import { queryOf } from './body/reader.js';
import type { RegionOptions } from './environments.js';
import { csrfRefusal, isSafe, type Verdict } from './security/csrf.js';
import type { Services } from './services.js';

/** A request, urlencoded text, `URLSearchParams`, `FormData`, or a plain object that is read as JSON. */
export type BindSource = Request | string | URLSearchParams | FormData | object;

export type BindOptions = Narrowing & RegionOptions;

// JSON cannot hold a function, so posted data cannot pass for a request.
const isRequest = (source: object): source is Request =>
  typeof (source as Request).on === 'function' && 'headers' in source;

function postOf(source: Exclude<BindSource, Request>, { settings: { limits } }: Services): Post {
  if (typeof source === 'string') return Post.fromText(source, limits);
  if (source instanceof URLSearchParams || source instanceof FormData) return Post.fromPairs(source, limits);
  if (typeof source === 'object' && source !== null && !Array.isArray(source)) return Post.fromJson(source, limits);
  throw new TypeError(
    'bind needs a source. Pass the request, urlencoded text, URLSearchParams, FormData or a plain object.',
  );
}

export function bindQuery(
  services: Services,
  subject: unknown,
  request: Request,
  options: BindOptions,
): Promise<BoundForm> {
  const { environments, settings } = services;
  return bindPost(
    subject,
    Post.fromText(queryOf(request), settings.limits),
    options,
    environments.of(request, options),
    settings,
  );
}

/** Binds a request whose token has been judged. An expired one gives a form that cannot be saved. */
export async function bindJudged(
  services: Services,
  subject: unknown,
  request: Request,
  options: BindOptions,
  verdict: Verdict,
): Promise<BoundForm> {
  if (verdict === 'forged') throw csrfRefusal();
  if (isSafe(request)) return bindQuery(services, subject, request, options);
  const post = await services.bodies.post(request);
  const environment = services.environments.of(request, options);
  const claim = post.root.children?.get(REGION_FIELD)?.values[0];
  if (typeof claim === 'string') post.region = services.environments.drawnIn(claim, environment, options);
  post.isExpired = verdict === 'expired';
  const form = await bindPost(subject, post, options, environment, services.settings);
  if (verdict === 'expired') {
    form.report('', environment.message('expired'));
    form.state.status = 403;
  }
  if (form.state.status) request.res?.status(form.state.status);
  return form;
}

export async function bindSource(
  services: Services,
  subject: unknown,
  source: BindSource,
  options: BindOptions = {},
): Promise<BoundForm> {
  if (typeof source === 'object' && source !== null && isRequest(source)) {
    return await bindJudged(services, subject, source, options, await services.csrf.judge(source));
  }
  return await bindPost(
    subject,
    postOf(source, services),
    options,
    services.environments.of(undefined, options),
    services.settings,
  );
}
