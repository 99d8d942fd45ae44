import express, { type RequestHandler, type Router } from 'express';
import { typeOfValue } from '../metadata/fields/field-type.js';
import { ModelError, NotReadyError } from '../metadata/model-error.js';
import { noteMount, noteRouter } from './body/raw-body.js';
import { type Action, allActions, startUpChecks } from './controllers/action.js';
import { handlerOf } from './controllers/handler.js';
import { overrideTo } from './controllers/method-override.js';
import { warnOfMinifiedNames } from './controllers/minified.js';
import { lastParameter } from './controllers/route-paths.js';
import { joinPaths, routesOf } from './controllers/routes.js';
import type { Mount } from './controllers/urls.js';
import { endpointsOf } from './endpoints/endpoints.js';
import { ENDPOINTS } from './host.js';
import type { Services } from './services.js';

function actionsOf(instance: object): Action[] {
  if (typeof instance === 'function')
    throw new ModelError(`router takes instances. Write forms.router(new ${instance.name}()).`);
  return routesOf(typeOfValue(instance) ?? Object).map((route) => ({ ...route, instance, siblings: [] }));
}

function link(action: Action, all: Action[]): void {
  const twin = all.find(({ path, method }) => path === action.path && method === action.method);
  if (twin && twin !== action) {
    const names = [twin, action].map(({ type, name }) => `${type.name}.${name}`).join(' and ');
    throw new ModelError(`${names} both take ${action.method.toUpperCase()} ${action.path}. Give one another path.`);
  }
  const gets = all.filter(({ method }) => method === 'get');
  action.siblings = all;
  action.page = gets.find(({ path }) => path === action.path);
  action.takesPost = all.some(({ path, method }) => path === action.path && method === 'post');
  action.details = gets.find(({ path }) => {
    const last = lastParameter(path);
    return last && joinPaths(last.before) === action.path;
  });
}

/** A database that is opened only after its router was made is checked at the first request. */
function checkAtStartUp({ environments }: Services, controller: object, actions: readonly Action[]): void {
  try {
    startUpChecks.get(controller)?.(environments.models, actions);
  } catch (error) {
    if (!(error instanceof NotReadyError)) throw error;
  }
}

export function createRouter(services: Services, controllers: readonly object[]): Router {
  const actions = controllers.flatMap(actionsOf);
  for (const action of actions) link(action, actions);
  for (const controller of controllers) checkAtStartUp(services, controller, actions);
  allActions(services).push(...actions);
  warnOfMinifiedNames(services, actions);
  // `app.use` tells what has `set` and `emit` where it is mounted, which `urlFor` needs outside a request.
  // A real sub-application would be told too, but would bring settings and headers of its own.
  const router = Object.assign(express.Router({ mergeParams: true }), {
    set: () => undefined,
    emit: (_: 'mount', app: object) => noteMount(app),
  });
  const mount: Mount = { router: router as Mount['router'], types: new Set(actions.map(({ type }) => type)) };
  services.urls.add(mount);
  noteRouter(router);
  // Express enters a router through `handle`. Middleware could note the same, at the cost of a layer.
  const entrance = router as unknown as { handle: RequestHandler };
  const handle = entrance.handle.bind(router);
  entrance.handle = (request, response, next) => {
    services.urls.notePassing(request, mount);
    handle(request, response, next);
  };
  router.use(ENDPOINTS, endpointsOf(services));
  // `/new` is tried before `/:id`, wherever it is written.
  const parameters = ({ path }: Action): number => path.split(/[:*]/).length + (path.includes('*') ? 100 : 0);
  const isOverride = ({ method }: Action): boolean => method !== 'get' && method !== 'post';
  for (const action of actions.toSorted(
    (a, b) => parameters(a) - parameters(b) || Number(isOverride(b)) - Number(isOverride(a)),
  )) {
    if (isOverride(action)) router.post(action.path, overrideTo(services, action));
    router[action.method](action.path, handlerOf(services, action));
  }
  return router;
}
