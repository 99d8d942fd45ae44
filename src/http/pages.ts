import { posix } from 'node:path';
import express, { type Request, type Response } from 'express';
import { BoundForm } from '../binding/form.js';
import type { MessageKey } from '../messages/messages.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { AnyClass } from '../metadata/fields/field-type.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { segmentsOf } from '../metadata/paths.js';
import { toOnly } from '../offer/only.js';
import type { TemplateContext, ViewData } from '../rendering/fields/template-context.js';
import { renderView } from '../rendering/renderer.js';
import { TemplateError } from '../rendering/templates/compile.js';
import type { TemplateSet } from '../rendering/templates/store.js';
import type { RequestError } from '../rules/limits.js';
import { toWords } from '../text/text.js';
import { isWizard } from '../wizard/decorator.js';
import { firstPage, pageAfterPost } from '../wizard/page.js';
import type { BindOptions } from './bind-source.js';
import { noteServer } from './body/raw-body.js';
import { running } from './controllers/action.js';
import type { RegionOptions } from './environments.js';
import { refill } from './expired.js';
import { fragmentFor, showWhenBoosted } from './fragments.js';
import { RequestHost } from './host.js';
import { mergesIn, prefilledIn } from './merging.js';
import { prefersJson, sendProblem } from './problem.js';
import { recordLinksFor } from './record-links.js';
import { isSafe } from './security/csrf.js';
import type { Services } from './services.js';
import { keepFiles } from './uploads.js';

export interface PageRequest extends BindOptions {
  view: string;
  subject?: unknown;
  data?: ViewData;
  /** By default, those of the view's own folder. */
  templates?: TemplateSet;
  /** False to send it as a fragment, and true never to. */
  layout?: boolean;
  idPrefix?: string;
  displayOnly?: readonly string[];
  /** Entries that a wizard's later steps start with. */
  carried?: readonly [string, string][];
  /** For a table: the names and paths of its columns. */
  columns?: readonly string[];
}

export function openPage(
  services: Services,
  request: Request | undefined,
  subject: unknown,
  templates: TemplateSet,
  options: Omit<PageRequest, 'view'>,
): TemplateContext | Promise<TemplateContext> {
  if (!request || !services.expired.has(request)) return openAsIs(services, request, subject, templates, options);
  const { prefix, only, locale, timeZone, merges } = options;
  return refill(services, request, subject, { prefix, only, locale, timeZone, merges }).then((refilled) =>
    openAsIs(services, request, refilled, templates, options),
  );
}

/** A form is drawn in the locale and zone that it was bound in, unless the request or the caller has another say. */
function regionOf(subject: unknown, request: Request | undefined, options: RegionOptions): RegionOptions {
  if (!(subject instanceof BoundForm)) return options;
  const { given, environment } = subject.state;
  const bound = request ? given : environment.context;
  return { locale: options.locale ?? bound.locale, timeZone: options.timeZone ?? bound.timeZone };
}

function openAsIs(
  services: Services,
  request: Request | undefined,
  subject: unknown,
  templates: TemplateSet,
  options: Omit<PageRequest, 'view'>,
): TemplateContext | Promise<TemplateContext> {
  if (request) noteServer(request);
  const form = subject instanceof BoundForm ? subject : undefined;
  // A form that comes back shows the choices that it was judged by.
  const bound = form && !form.isValid && !options.locale ? form.state.environment : undefined;
  const environment = services.environments.of(
    request,
    regionOf(subject, request, options),
    bound?.context.request === request ? bound?.choices : undefined,
  );
  const model =
    form?.model ?? (typeof subject === 'function' ? environment.models.model(subject as AnyClass).create() : subject);
  const merges = mergesIn(services, request, model);
  const only = options.only ?? (merges && !form ? services.merging.get(request as Request)?.fields : undefined);
  const open = (keptFiles: ReadonlyMap<File, string>): TemplateContext | Promise<TemplateContext> => {
    const step = form ? pageAfterPost(form, keptFiles) : firstStepOf(model, options, environment);
    return services.renderer.open(model, {
      form: form?.view(keptFiles),
      environment,
      host: new RequestHost(services, (request && running.get(request)?.outer) ?? request),
      templates,
      prefix: options.prefix,
      idPrefix: options.idPrefix,
      merges: options.merges || merges,
      unmerged: merges && !form ? prefilledIn(services, request as Request, model as AnyModel, environment) : undefined,
      only: step ? withinStep(step.only, only ?? form?.state.given.only) : only,
      displayOnly: step ? (options.only ?? form?.state.given.only) : options.displayOnly,
      columns: options.columns,
      links: recordLinksFor(request),
      data: step ? { ...options.data, wizard: step.wizard } : options.data,
    });
  };
  const keptFiles = form && !form.isValid ? keepFiles(services, form, request) : NO_FILES;
  return keptFiles instanceof Promise ? keptFiles.then(open) : open(keptFiles);
}

const NO_FILES: ReadonlyMap<File, string> = new Map();

function firstStepOf(
  instance: unknown,
  { prefix = '', only, carried }: Omit<PageRequest, 'view'>,
  environment: Environment,
): ReturnType<typeof firstPage> | undefined {
  const type = Array.isArray(instance) || instance instanceof Promise ? undefined : typeOfValue(instance);
  const model = type && environment.models.model(type);
  return model && isWizard(model)
    ? firstPage(model, instance as object, prefix, toOnly(only, model.root, environment.models), environment, carried)
    : undefined;
}

function withinStep(names: readonly string[], only: BindOptions['only']): BindOptions['only'] {
  return only && !only.includes('') ? only.filter((selector) => names.includes(segmentsOf(selector)[0] ?? '')) : names;
}

export async function renderPage(
  services: Services,
  request: Request | undefined,
  page: PageRequest,
  layout: string | false,
): Promise<string> {
  const templates = page.templates ?? services.renderer.templates(posix.dirname(page.view));
  const view = templates.first(page.view);
  const root = await openPage(services, request, page.subject, templates, page);
  // With no model class to name the page, the view's name does.
  if (!typeOfValue(Array.isArray(page.subject) ? page.subject[0] : page.subject))
    root.data.title ??= toWords(view.name);
  return renderView(view, root, layout, !page.idPrefix);
}

/** The posted fields in the built-in templates. Any others stay out, as the broken view may not have shown them. */
function rescue(services: Services, request: Request, form: BoundForm): Promise<string> {
  const posted = form.state.root.fields.flatMap((field) => (field?.isPosted ? [field.compiled.name] : []));
  form.report('', services.environments.of(request).message('pageFailed'));
  return renderPage(
    services,
    request,
    { view: 'Pages/Form', subject: form, only: posted, templates: services.renderer.builtInTemplates() },
    'layout',
  );
}

export function sendFormAsJson(response: Response, form: BoundForm): void {
  if (form.status === 200) response.json({ isValid: form.isValid, changed: form.changed });
  else sendProblem(response, form.status, 'Some entries were not accepted.', { errors: form.errors });
}

export async function sendPage(services: Services, response: Response, page: PageRequest): Promise<void> {
  const request = response.req;
  const form = page.subject instanceof BoundForm ? page.subject : undefined;
  if (form) response.vary('Accept');
  if (form && form.status !== 200 && prefersJson(request)) return sendFormAsJson(response, form);
  let markup: string;
  try {
    const fragment = fragmentFor(response, page.layout, services.settings.fragments);
    const drawn = fragment
      ? { ...page, idPrefix: fragment.idPrefix, data: { ...page.data, frame: fragment.frame } }
      : page;
    markup = await renderPage(services, request, drawn, fragment ? 'Parts/Fragment' : 'layout');
    if (form && form.status !== 200 && response.statusCode < 300) response.status(form.status);
  } catch (error) {
    if (!form || isSafe(request) || !(error instanceof TemplateError)) throw error;
    markup = await rescue(services, request, form).catch(() => Promise.reject(error));
    services.environments.report(error, request);
    response.status(500);
  }
  showWhenBoosted(response);
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  // A page with a token is never the same twice, so `send` would copy and hash it for an ETag that cannot
  // match. Middleware that has wrapped `send` must still see the page.
  if (!services.csrf.hasIssued(request) || response.send !== express.response.send) response.send(markup);
  else {
    // As bytes, since a slow client would keep a text on the heap.
    const bytes = Buffer.from(markup);
    response.setHeader('Content-Length', bytes.length).end(bytes);
  }
}

/** A refused request, as a page or as a problem. */
export async function sendRefusal(
  services: Services,
  response: Response,
  { status, message, limit }: RequestError,
): Promise<void> {
  if (response.headersSent || response.destroyed) return;
  response.vary('Accept');
  if (prefersJson(response.req)) return sendProblem(response, status, message, { limit });
  const { message: translated } = services.environments.of(response.req);
  const title = translated(status === 404 ? 'notFound' : 'refused');
  const advice = ADVICE[status] && translated(ADVICE[status]);
  await sendPage(services, response.status(status), {
    view: 'Pages/Error',
    data: { title, status, advice, detail: status === 404 ? '' : message },
  });
}

/** For the statuses that the library refuses with. Any other is the application's, whose own message explains it. */
const ADVICE: Partial<Record<number, MessageKey>> = {
  400: 'refusedUnreadable',
  403: 'refusedForbidden',
  413: 'refusedSize',
  415: 'refusedUnreadable',
};

export function sendRedirect(services: Services, response: Response, url: string, notice: string | undefined): void {
  if (notice) services.notices.leave(response, notice);
  response.status(303).location(url).end();
}
