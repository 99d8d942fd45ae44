import type { Response } from 'express';
import { BoundForm } from '../../binding/form.js';
import { typeOfValue } from '../../metadata/fields/field-type.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import { toWords } from '../../text/text.js';
import { bindQuery } from '../bind-source.js';
import { type PageRequest, sendFormAsJson, sendPage, sendRedirect } from '../pages.js';
import { prefersJson } from '../problem.js';
import type { Services } from '../services.js';
import { type Action, contextOf, missing, runAction, runMiddleware } from './action.js';
import { ActionResult } from './results.js';
import { lastParameter } from './route-paths.js';

/** The link from a scaffolded table's row to its own page, where the model has a `Key` and there is such a page. */
export function rowLinker(
  { environments, urls }: Services,
  { details }: Action,
  response: Response,
): (row: object) => string | undefined {
  const request = response.req;
  const environment = environments.of(request);
  return (row) => {
    const [key] = environments.models.model(typeOfValue(row) ?? Object).keys;
    const token = key && tokenOf(key, (row as Record<string, unknown>)[key.name], environment);
    if (!details || !token || /^\.{1,2}$/.test(token)) return undefined;
    const values = {
      ...(request.params as Record<string, string>),
      [lastParameter(details.path)?.name as string]: token,
    };
    return urls.urlFor(details.type, details.name, values, request);
  };
}

/** A list with no title of its own is named after its controller. */
export function listTitle({ translate }: Environment, { folder }: Action, title = toWords(folder)): string {
  return translate?.(title) ?? title;
}

/** The page for a model or a form that an action gave: the action's own view, else a scaffold. */
function pageOf(services: Services, action: Action, subject: unknown, response: Response): PageRequest {
  const templates = services.renderer.templates(action.folder);
  const view = `${action.folder}/${action.name}`;
  if (templates.all(view).length > 0) return { view, subject, templates };
  if (subject instanceof BoundForm) return { view: 'Pages/Form', subject, templates };
  const type = typeOfValue(Array.isArray(subject) ? subject[0] : subject);
  const isModel = typeof subject === 'object' && type && services.environments.models.model(type).fields.length > 0;
  if (!isModel && !(Array.isArray(subject) && subject.length === 0)) {
    throw new ModelError(
      `${action.type.name}.${action.name} returned something that has no fields. Return an instance of a decorated class or json(value), or write the view ${view}.eta. For a plain row, write toModel(Model, row).`,
    );
  }
  if (!Array.isArray(subject)) return { view: action.takesPost ? 'Pages/Form' : 'Pages/Details', subject, templates };
  const data = {
    title: listTitle(services.environments.of(response.req), action),
    linkTo: rowLinker(services, action, response),
  };
  return { view: 'Pages/Table', subject, templates, data };
}

function namedPage(services: Services, action: Action, result: unknown): PageRequest | undefined {
  if (!(result instanceof ActionResult) || result.outcome.kind !== 'view') return undefined;
  const { name, model, data, layout, merges, fields, carried } = result.outcome;
  return {
    view: name,
    subject: model,
    data,
    layout,
    merges,
    only: fields,
    displayOnly: fields,
    carried,
    templates: services.renderer.templates(action.folder),
  };
}

/**
 * Runs the GET of a post's path, behind its own guards, to learn the page that the form came from: its
 * view, data and model. Undefined where that is no form's page.
 */
export async function formPageOf(
  services: Services,
  action: Action,
  response: Response,
): Promise<PageRequest | undefined> {
  const { page } = action;
  const request = response.req;
  if (!page || page === action) return undefined;
  await runMiddleware(
    page.middleware.filter((each) => !action.middleware.includes(each)),
    request,
    response,
  );
  const result = await runAction(
    page,
    contextOf(request, response, (subject, options) => bindQuery(services, subject, request, options)),
  );
  const isModel = result && !(result instanceof ActionResult) && !response.headersSent;
  const found = isModel ? pageOf(services, page, result, response) : namedPage(services, page, result);
  return Array.isArray(found?.subject) ? undefined : found;
}

async function sendForm(services: Services, action: Action, form: BoundForm, response: Response): Promise<void> {
  if (prefersJson(response.req)) return sendFormAsJson(response.vary('Accept'), form);
  let page: PageRequest | undefined;
  try {
    page = await formPageOf(services, action, response);
  } catch (error) {
    // The entries matter more than the page's data.
    if (error instanceof Error) services.environments.report(error, response.req);
    page = pageOf(services, action.page ?? action, form, response);
  }
  if (response.headersSent) return;
  page ??= pageOf(services, action, form, response);
  await sendPage(services, response, {
    ...page,
    // A page shows no more after a post than it did before.
    only: form.state.given.only ?? (page.subject instanceof BoundForm ? page.subject.state.given.only : undefined),
    view: page.view === 'Pages/Details' ? 'Pages/Form' : page.view,
    subject: form,
  });
}

export async function respond(services: Services, action: Action, result: unknown, response: Response): Promise<void> {
  if (response.headersSent || result === response) return;
  if (result === null || result === undefined) throw missing();
  if (result instanceof BoundForm) return sendForm(services, action, result, response);
  if (!(result instanceof ActionResult))
    return sendPage(services, response, pageOf(services, action, result, response));
  const { outcome } = result;
  if (outcome.kind === 'notFound') throw missing();
  if (outcome.kind === 'redirect') sendRedirect(services, response, outcome.url, outcome.notice);
  else if (outcome.kind === 'page') await outcome.send(response);
  else if (outcome.kind === 'json') response.status(outcome.status).json(outcome.value);
  else await sendPage(services, response, namedPage(services, action, result) as PageRequest);
}
