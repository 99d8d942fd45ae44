import type { Request } from 'express';
import type { Judge } from '../binding/bind.js';
import { bindPost, type Narrowing } from '../binding/bind.js';
import type { BoundForm } from '../binding/form.js';
import { Post } from '../binding/input/post.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { AnyClass } from '../metadata/fields/field-type.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import { REGION_FIELD } from '../rendering/controls/tags.js';
import { isWizard } from '../wizard/decorator.js';
import { readDraft } from '../wizard/drafts.js';
import { joinSteps } from '../wizard/join.js';
import { queryOf } from './body/reader.js';
import type { RegionOptions } from './environments.js';
import { isStoredRecord } from './merging.js';
import { csrfRefusal, isSafe, type Verdict } from './security/csrf.js';
import type { Services } from './services.js';
import { freeWhenSaved, restoreFiles } from './uploads.js';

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

function modelOf({ environments }: Services, subject: unknown): CompiledModel | undefined {
  const type = typeof subject === 'function' ? (subject as AnyClass) : typeOfValue(subject);
  return type && environments.models.model(type);
}

/** Binds a post with all that goes with it: a wizard's other steps, kept files, and the region of its page. */
async function bindWhole(
  services: Services,
  subject: unknown,
  sent: Post,
  given: BindOptions,
  request?: Request,
  judge?: Judge,
): Promise<BoundForm> {
  const { environments, settings } = services;
  const model = modelOf(services, subject);
  const joined =
    model && isWizard(model) && !judge ? joinSteps(sent, model, given.prefix ?? '', environments) : undefined;
  const post = joined?.post ?? sent;
  const options = joined?.region.locale ? { ...given, ...joined.region } : given;
  const environment = environments.of(request, options);
  const claim = request && sent.root.children?.get(REGION_FIELD)?.values[0];
  if (typeof claim === 'string') post.region = environments.drawnIn(claim, environment, options);
  if (model && post.tokens.length > 0) await restoreFiles(services, post, model.root, request);
  const form = await bindPost(subject, post, options, environment, settings, judge ?? joined?.judge);
  form.state.extras = services.extras;
  if (request && post.tokens.length > 0) freeWhenSaved(services, form, request);
  return form;
}

export function bindQuery(
  services: Services,
  subject: unknown,
  request: Request,
  options: BindOptions,
  query = queryOf(request),
): Promise<BoundForm> {
  return bindWhole(services, subject, Post.fromText(query, services.settings.limits), options, request);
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
  post.isExpired = verdict === 'expired';
  if (!post.isExpired) services.bodies.handOver(request);
  const form = await bindWhole(
    services,
    subject,
    post,
    services.merging.has(request) && (await isStoredRecord(services, request, subject))
      ? { ...options, merges: true }
      : options,
    request,
  );
  if (post.isExpired) {
    form.report('', form.state.environment.message('expired'));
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
  return await bindWhole(services, subject, postOf(source, services), options);
}

export async function resumeDraft(
  services: Services,
  subject: unknown,
  draft: string,
  request: Request | undefined,
): Promise<BoundForm> {
  const model = modelOf(services, subject) ?? services.environments.models.model(Object);
  const { post, options, judge } = readDraft(draft, model, services.environments.secrets, services.settings.limits);
  return await bindWhole(services, subject, post, options, request, judge);
}
