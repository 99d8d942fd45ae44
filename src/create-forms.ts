import type { NextFunction, Request, RequestHandler, Response, Router } from 'express';
import type { Form } from './binding/form.js';
import { type BindOptions, type BindSource, bindSource, resumeDraft } from './http/bind-source.js';
import { BodyReader } from './http/body/reader.js';
import { guarded } from './http/controllers/handler.js';
import { Urls } from './http/controllers/urls.js';
import { Environments } from './http/environments.js';
import type { ModelOptions } from './http/model-options.js';
import type { FormsOptions } from './http/options.js';
import { toSettings } from './http/options.js';
import { openPage, renderPage, sendPage, sendRedirect } from './http/pages.js';
import { createRouter } from './http/router.js';
import { Csrf, csrfRefusal } from './http/security/csrf.js';
import { Notices } from './http/security/notices.js';
import { Signer } from './http/security/signer.js';
import type { Services } from './http/services.js';
import { keepFiles } from './http/uploads.js';
import type { AnyClass, ModelClass } from './metadata/fields/field-type.js';
import { detached } from './rendering/helpers/detached.js';
import { helperFor } from './rendering/helpers/html.js';
import type { HtmlHelper } from './rendering/helpers/html-helper.js';
import type { RouteValues } from './rendering/page/page.js';
import { Renderer } from './rendering/renderer.js';
import { KeptFiles } from './storage/kept-files.js';
import { writeDraft } from './wizard/drafts.js';
import { stepOf } from './wizard/position.js';

/** Rendering, binding and routing under one set of options. */
export interface Forms {
  /** The helper for a model or a form, for any view engine or none. The request gives the token and the locale. */
  html<Model extends object>(
    subject: Form<Model> | ModelClass<Model> | Model,
    request?: Request,
    options?: ModelOptions<NoInfer<Model>>,
  ): Promise<HtmlHelper<Model>>;
  /**
   * Binds and validates. Pass the stored instance to edit it, which is never changed, or the class to create one.
   * Rejects with a `RequestError` when the request is forged, malformed or past a limit.
   */
  bind<Model extends object>(
    subject: ModelClass<Model> | Model,
    source: BindSource,
    options?: ModelOptions<NoInfer<Model>>,
  ): Promise<Form<Model>>;
  /** Gives back the form that `form.toDraft()` sealed, to be shown. The request lets it have its files. */
  resume<Model extends object>(
    subject: ModelClass<Model> | Model,
    draft: string,
    request?: Request,
  ): Promise<Form<Model>>;
  /** An Express router for these controllers, which also serves lookups, checks and assets under `/_forms/`. */
  router(...controllers: object[]): Router;
  /** Sends a view inside the layout. A form with errors gives 422, or a problem where the client prefers JSON. */
  render(response: Response, view: string, subject?: unknown, data?: Record<string, unknown>): Promise<void>;
  /** A view as text, such as for an e-mail. It has a layout only if it names one. */
  renderToString(view: string, subject?: unknown, data?: Record<string, unknown>, request?: Request): Promise<string>;
  /** Answers 303 from a plain route. The next page shows the notice once. */
  redirect(response: Response, url: string, options?: { notice?: string }): void;
  /** The URL of an action. Give the request where the router's own path has parameters. */
  urlFor<Controller>(
    controller: AnyClass<Controller>,
    action: keyof Controller & string,
    values?: RouteValues,
    request?: Request,
  ): string;
  /** Wraps a plain async route. A refused request gets its answer, and any other failure goes to Express, in version 4 too. */
  route(handler: (request: Request, response: Response, next: NextFunction) => unknown): RequestHandler;
  /** A token for the `_csrf` field or the `X-CSRF-Token` header. Sets its cookie on the response. */
  csrfToken(request: Request): string;
  /** Middleware that checks the token, for plain routes that do not call `bind`. */
  csrf(): RequestHandler;
}

function createServices(options: FormsOptions): Services {
  const settings = toSettings(options);
  const signer = new Signer(settings);
  const environments = new Environments(settings, signer);
  const bodies = new BodyReader(settings.limits, (error, request) => environments.report(error, request));
  const services: Services = {
    settings,
    bodies,
    environments,
    keptFiles: new KeptFiles(settings, (error) => environments.report(error, undefined)),
    extras: {
      stepOf,
      draftOf: async (form) =>
        writeDraft(form, await keepFiles(services, form, form.state.environment.context.request)),
    },
    renderer: new Renderer(settings),
    csrf: new Csrf(signer, settings.csrf !== false, (request) => bodies.read(request)),
    notices: new Notices(signer),
    expired: new WeakMap(),
    merging: new WeakMap(),
    urls: new Urls(settings.basePath),
  };
  return services;
}

/** The `check` command sets this, to be told of each instance that is made. */
export const creating: { traced?: Services[] } = {};

/**
 * Sets the library up. Call it once, and share the result.
 *
 * @example const forms = createForms({ views: 'views', secret: process.env.SECRET });
 */
export function createForms(options: FormsOptions = {}): Forms {
  const services = createServices(options);
  creating.traced?.push(services);
  return {
    async html(subject, request, given = {}) {
      const root = openPage(services, request, subject, services.renderer.templates(), given as BindOptions);
      return detached(helperFor(root instanceof Promise ? await root : root));
    },
    bind: (subject, source, given) => bindSource(services, subject, source, given as BindOptions) as Promise<never>,
    resume: (subject, draft, request) => resumeDraft(services, subject, draft, request) as Promise<never>,
    router: (...controllers) => createRouter(services, controllers),
    render: (response, view, subject, data) => sendPage(services, response, { view, subject, data }),
    renderToString: (view, subject, data, request) => renderPage(services, request, { view, subject, data }, false),
    redirect: (response, url, { notice } = {}) => sendRedirect(services, response, url, notice),
    urlFor: (controller, action, values, request) => services.urls.urlFor(controller, action, values, request),
    route: (handler) => guarded(services, 'A route', async (...args) => handler(...args)),
    csrfToken: (request) => services.csrf.token(request),
    csrf: () => (request, _response, next) => {
      services.csrf.judge(request).then((verdict) => next(verdict === 'accepted' ? undefined : csrfRefusal()), next);
    },
  };
}
