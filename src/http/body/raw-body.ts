import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, Server } from 'node:http';
import type { Application } from 'express';
import { kindOf } from './content-type.js';

// `express.urlencoded({ extended: true })` reads `lines[0].qty` as `lines[0]`, and closes gaps between
// indices. By the time we see the request, what was typed cannot be told from its result. So the chunks of
// a urlencoded body are noted as they pass: by reference, without reading the stream, while the request lives.
// That is done only on servers where such a parser may run before us.

interface Layer {
  name?: string;
  handle?: { stack?: Layer[]; length?: number };
  route?: { stack?: Layer[] };
}

/** What the middleware of a server's application tells. */
interface Survey {
  hasParser: boolean;
  /** Whether it has middleware that we cannot see into, which may call a parser. */
  hasOthers: boolean;
  hasOurRouter: boolean;
}

const HARMLESS = new Set(['query', 'expressInit', 'jsonParser', 'serveStatic']);

const ERROR_HANDLER_ARITY = 4;

const captured = new WeakMap<IncomingMessage, { chunks: Buffer[]; size: number }>();
const surveys = new WeakMap<object, { layers: number; survey: Survey }>();
/** Routers made by `forms.router`, the applications that hold them, and servers for which a form has been drawn or bound. */
const ours = new WeakSet<object>();
/** How many of our routers each application has mounted. Express hides those behind a function of its own. */
const mounts = new WeakMap<object, number>();
let maxBytes: number | undefined;

function look(stack: Layer[], survey: Survey, isRoute = false): Survey {
  for (const [at, { name = '', handle, route }] of stack.entries()) {
    const below = route?.stack ?? handle?.stack;
    if (handle && ours.has(handle)) survey.hasOurRouter = true;
    else if (Array.isArray(below)) look(below, survey, route !== undefined);
    else if (name === 'urlencodedParser') survey.hasParser = true;
    else if (!HARMLESS.has(name) && handle?.length !== ERROR_HANDLER_ARITY && !(isRoute && at === stack.length - 1))
      survey.hasOthers = true;
  }
  return survey;
}

function surveyOf(server: Server | undefined): Survey {
  const app = server?.listeners?.('request')[0] as
    | { _router?: Layer['handle']; router?: Layer['handle']; lazyrouter?: unknown }
    | undefined;
  // Express 4 throws when `router` is read.
  const stack = (app?.lazyrouter ? app._router : app?.router)?.stack;
  if (!app || !Array.isArray(stack)) return { hasParser: false, hasOthers: true, hasOurRouter: false };
  if (surveys.get(app)?.layers !== stack.length) {
    const open = stack.filter(({ name }) => name !== 'mounted_app');
    const hasOthers = stack.length - open.length > (mounts.get(app) ?? 0);
    surveys.set(app, {
      layers: stack.length,
      survey: look(open, { hasParser: false, hasOthers, hasOurRouter: ours.has(app) }),
    });
  }
  return surveys.get(app)?.survey as Survey;
}

const serverOf = ({ socket }: IncomingMessage): Server | undefined =>
  (socket as { server?: Server } | undefined)?.server;

function watch(message: unknown): void {
  const { request, server } = message as { request: IncomingMessage; server: Server };
  if (request.method === 'GET' || kindOf(request) !== 'urlencoded') return;
  const { hasParser, hasOthers, hasOurRouter } = surveyOf(server);
  if (!hasParser && !(hasOthers && (hasOurRouter || ours.has(server)))) return;
  const seen = { chunks: [] as Buffer[], size: 0 };
  const { push } = request;
  captured.set(request, seen);
  request.push = (chunk: Buffer | null, encoding) => {
    seen.size += chunk?.length ?? 0;
    if (seen.size > (maxBytes ?? 0)) seen.chunks.length = 0;
    else if (chunk) seen.chunks.push(chunk);
    return push.call(request, chunk, encoding);
  };
}

/** Starts noting urlencoded bodies of up to this size. */
export function keepRawBodies(bytes: number): void {
  if (maxBytes === undefined) subscribe('http.server.request.start', watch);
  maxBytes = Math.max(maxBytes ?? 0, bytes);
}

/** Notes one of our routers, or an application that holds one, and then each application that it is mounted in. */
export function noteRouter(router: object): void {
  const app = router as Partial<Application> & { parent?: object };
  ours.add(router);
  if (app.parent) noteRouter(app.parent);
  else app.once?.('mount', noteRouter);
}

export function noteMount(app: object): void {
  mounts.set(app, (mounts.get(app) ?? 0) + 1);
  if (!ours.has(app)) noteRouter(app);
}

export function noteServer(request: IncomingMessage): void {
  const server = serverOf(request);
  if (server) ours.add(server);
}

export const hasParser = (request: IncomingMessage): boolean => surveyOf(serverOf(request)).hasParser;

/** The body as it came, compressed if it was. */
export function rawBodyOf(request: IncomingMessage): Buffer | undefined {
  const chunks = captured.get(request)?.chunks;
  return chunks?.length ? Buffer.concat(chunks) : undefined;
}
