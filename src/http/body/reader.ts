import type { Request } from 'express';
import { Post } from '../../binding/input/post.js';
import { assertWithin, type Limits, RequestError } from '../../rules/limits.js';
import { isExpress4 } from '../express-version.js';
import { browserIdOf } from '../security/csrf.js';
import { type BodyKind, charsetOf, hasBody, kindOf } from './content-type.js';
import { Fields } from './fields.js';
import { parseJson } from './json.js';
import type { Incoming } from './multipart.js';
import { readMultipart } from './multipart.js';
import { addParsed, fromMulter } from './other-parsers.js';
import { hasParser, keepRawBodies, noteServer } from './raw-body.js';
import { type BodySource, readBytes, sourceFrom, sourceOf } from './stream.js';

const isRaw = (body: unknown): body is string | Buffer => typeof body === 'string' || Buffer.isBuffer(body);

/** Express 4's parsers set `body` to `{}` even on requests that they pass over. */
function isParsed(request: Request): boolean {
  return request.readableEnded || request.readableDidRead || Object.keys(request.body ?? {}).length > 0;
}

/** Whether middleware has read the stream, and left in `body` nothing of what it held. */
function isSwallowed(request: Request, kind: BodyKind): boolean {
  const { body, _body: isParsedByExpress4, file, files } = request as Request & Record<string, unknown>;
  if (body === undefined || body === null) return true;
  if (isParsedByExpress4 || Object.keys(body).length > 0) return false;
  if (kind === 'multipart') return !file && !files && Object.getPrototypeOf(body) !== null;
  return kind === 'json' ? isExpress4 : !hasParser(request);
}

/** The bytes that middleware such as `express.raw` has left. What reads the stream inflates it too; serverless-http does neither. */
function rawSource(request: Request, kind: BodyKind): BodySource | undefined {
  const { body, headers } = request;
  if (!isRaw(body)) return undefined;
  if (kind === 'multipart' && typeof body === 'string' && body.includes('\uFFFD'))
    throw new Error(
      'Other middleware has read a multipart body as text, which spoils its files. Write express.raw, or leave it unread.',
    );
  return sourceFrom(Buffer.from(body as string), request.readableDidRead ? undefined : headers['content-encoding']);
}

export function queryOf(request: Request): string {
  const url = request.originalUrl ?? request.url;
  return url.includes('?') ? url.slice(url.indexOf('?') + 1) : '';
}

/** Reads each request's body once, or takes it over from the middleware that did. */
export class BodyReader {
  readonly #readings = new WeakMap<Request, Promise<Fields | undefined>>();

  readonly #uploads = new WeakMap<Request, Incoming>();
  /** The uploads that are arriving, by their browsers' ids. */
  readonly #arriving = new Map<string, { incoming: Incoming; total: number }>();

  constructor(
    private readonly limits: Limits,
    private readonly report: (error: unknown, request: Request) => void,
  ) {
    keepRawBodies(limits.fieldBytes);
  }

  /** Makes sure that `request.body` is filled. Gives the fields where it was we who read a form. */
  read(request: Request): Promise<Fields | undefined> {
    const reading = this.#readings.get(request) ?? this.#read(request);
    this.#readings.set(request, reading);
    return reading;
  }

  async post(request: Request): Promise<Post> {
    const { limits } = this;
    const own = await this.read(request);
    noteServer(request);
    const kind = kindOf(request);
    const { body } = request;
    if (
      hasBody(request) &&
      (kind === 'other' ? isRaw(body) || !isParsed(request) : !own && isSwallowed(request, kind))
    ) {
      if (kind !== 'other')
        throw new Error(
          'Other middleware has read the body and left no request.body. Let it parse the body, or leave it unread.',
        );
      throw new RequestError(
        415,
        'Send the body as application/x-www-form-urlencoded, multipart/form-data or application/json.',
      );
    }
    if (kind !== 'multipart') assertWithin('fieldBytes', Number(request.headers['content-length'] ?? 0), limits);
    if (kind === 'json' || kind === 'other') {
      if (body === undefined || (typeof body === 'object' && body !== null && !Array.isArray(body)))
        return Post.fromJson(body ?? {}, limits);
      throw new RequestError(400, 'The JSON body must be an object, with a member for each field.');
    }
    const post = new Post(limits);
    if (own) post.addAll(own.over(body ?? {}));
    else if (body && kind === 'multipart') post.addAll(await fromMulter(request, limits));
    else if (body) await addParsed(post, request);
    return post;
  }

  /** Leaves a request's files to the program. Any others are removed when the request ends. */
  handOver(request: Request): void {
    this.#uploads.get(request)?.files.splice(0);
  }

  /** How much of the upload from a request's browser has arrived at this process. */
  progress(request: Request): { received?: number; total?: number } {
    const { incoming, total } = this.#arriving.get(browserIdOf(request) ?? '') ?? {};
    return { received: incoming?.received, total };
  }

  async #readUpload(request: Request, source: BodySource): Promise<Fields> {
    const incoming: Incoming = { files: [], received: 0, report: (error) => this.report(error, request) };
    const discard = (): unknown => incoming.files.splice(0).map((file) => file.discard());
    const browser = browserIdOf(request);
    this.#uploads.set(request, incoming);
    if (browser) this.#arriving.set(browser, { incoming, total: source.length });
    request.res?.once('close', discard);
    try {
      return await readMultipart(source, request.headers['content-type'] as string, this.limits, incoming);
    } catch (error) {
      discard();
      throw error;
    } finally {
      if (browser) this.#arriving.delete(browser);
    }
  }

  async #read(request: Request): Promise<Fields | undefined> {
    const kind = kindOf(request);
    const raw = rawSource(request, kind);
    if (kind === 'other' || (!raw && (!hasBody(request) || isParsed(request)))) return undefined;
    // Tells Express 4's parsers, should they come later, that the stream is spent.
    (request as { _body?: boolean })._body = true;
    const charset = typeof request.body === 'string' ? undefined : charsetOf(request);
    const source = raw ?? sourceOf(request);
    if (kind === 'json') {
      request.body = parseJson(await readBytes(source, this.limits), charset);
      return undefined;
    }
    const fields =
      kind === 'multipart'
        ? await this.#readUpload(request, source)
        : Fields.fromUrlencoded(await readBytes(source, this.limits), charset, this.limits);
    request.body = fields.body;
    return fields;
  }
}
