import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { kindOf } from './content-type.js';

// `express.urlencoded({ extended: true })` reads `lines[0].qty` as `lines[0]`, and closes gaps between
// indices. By the time we see the request, what was typed cannot be told from its result. So the chunks of
// a urlencoded body are noted as they pass: by reference, without reading the stream, while the request lives.

const witnessed = new WeakMap<IncomingMessage, { chunks: Buffer[]; size: number }>();
let maxBytes: number | undefined;

function watch(message: unknown): void {
  const { request } = message as { request: IncomingMessage };
  if (request.method === 'GET' || kindOf(request) !== 'urlencoded' || request.headers['content-encoding']) return;
  const seen = { chunks: [] as Buffer[], size: 0 };
  const { push } = request;
  witnessed.set(request, seen);
  request.push = (chunk: Buffer | null, encoding) => {
    seen.size += chunk?.length ?? 0;
    if (seen.size > (maxBytes ?? 0)) seen.chunks.length = 0;
    else if (chunk) seen.chunks.push(chunk);
    return push.call(request, chunk, encoding);
  };
}

/** Starts noting urlencoded bodies of up to this size, for all servers of the process. */
export function witnessBodies(bytes: number): void {
  if (maxBytes === undefined) subscribe('http.server.request.start', watch);
  maxBytes = Math.max(maxBytes ?? 0, bytes);
}

export function witnessedBody(request: IncomingMessage): Buffer | undefined {
  const chunks = witnessed.get(request)?.chunks;
  return chunks?.length ? Buffer.concat(chunks) : undefined;
}
