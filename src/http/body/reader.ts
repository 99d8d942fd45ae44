import type { Request } from 'express';
import { assertWithin, type Limits, RequestError } from '../../binding/input/limits.js';
import { Post } from '../../binding/input/post.js';
import { charsetOf, hasBody, kindOf } from './content-type.js';
import { Fields } from './fields.js';
import { parseJson } from './json.js';
import { readMultipart } from './multipart.js';
import { fromMulter, fromUrlencodedParser } from './other-parsers.js';
import { readBytes } from './stream.js';
import { witnessBodies } from './witness.js';

const isRaw = (body: unknown): body is string | Buffer => typeof body === 'string' || Buffer.isBuffer(body);

/** Express 4's parsers set `body` to `{}` even on requests that they pass over. */
function isParsed(request: Request): boolean {
  return request.readableEnded || request.readableDidRead || Object.keys(request.body ?? {}).length > 0;
}

export function queryOf(request: Request): string {
  const url = request.originalUrl ?? request.url;
  return url.includes('?') ? url.slice(url.indexOf('?') + 1) : '';
}

/** Reads each request's body once, or takes it over from the middleware that did. */
export class BodyReader {
  readonly #readings = new WeakMap<Request, Promise<Fields | undefined>>();

  constructor(private readonly limits: Limits) {
    witnessBodies(limits.fieldBytes);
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
    const kind = kindOf(request);
    const { body } = request;
    if (hasBody(request) && (kind === 'other' ? isRaw(body) || !isParsed(request) : body === undefined)) {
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
    if (own) post.addAll(own.special ? { ...body, ...own.special } : body);
    else if (body)
      post.addAll(kind === 'multipart' ? await fromMulter(request, limits) : fromUrlencodedParser(request, limits));
    return post;
  }

  async #read(request: Request): Promise<Fields | undefined> {
    const kind = kindOf(request);
    const raw = kind !== 'multipart' && isRaw(request.body) ? Buffer.from(request.body) : undefined;
    if (kind === 'other' || (!raw && (!hasBody(request) || isParsed(request)))) return undefined;
    // Tells Express 4's parsers, should they come later, that the stream is spent.
    (request as { _body?: boolean })._body = true;
    const charset = typeof request.body === 'string' ? undefined : charsetOf(request);
    if (kind === 'json') {
      request.body = parseJson(raw ?? (await readBytes(request, this.limits)), charset);
      return undefined;
    }
    const fields =
      kind === 'multipart'
        ? await readMultipart(request, this.limits)
        : Fields.fromUrlencoded(raw ?? (await readBytes(request, this.limits)), charset, this.limits);
    request.body = fields.body;
    return fields;
  }
}
