import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { CSRF_FIELD } from '../../rendering/controls/tags.js';
import { RequestError } from '../../rules/limits.js';
import { keepFromSharedCaches, readCookie, writeCookie } from './cookies.js';
import type { Signer } from './signer.js';

const COOKIE = 'ef-csrf';
const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

/** `expired` is a form of ours whose token no longer fits. Only then is it safe to show its entries again. */
export type Verdict = 'accepted' | 'expired' | 'forged';

/** The random id in the cookie of a request's browser. */
export const browserIdOf = (request: Request): string | undefined => readCookie(request, COOKIE) || undefined;

export const isSafe = (request: Request): boolean => SAFE_METHODS.has(request.method);

export function csrfRefusal(): RequestError {
  return new RequestError(
    403,
    `The CSRF token is missing or has expired. Load the form again. Scripts send the token in the X-CSRF-Token header or the ${CSRF_FIELD} field.`,
  );
}

function isFromThisOrigin(request: Request): boolean {
  const { headers } = request;
  if (headers['sec-fetch-site']) return headers['sec-fetch-site'] === 'same-origin';
  // Under `Referrer-Policy: no-referrer` a browser names no origin. It sends our cookie only from this site.
  if (headers.origin === 'null') return readCookie(request, COOKIE) !== undefined;
  const host = headers.origin?.replace(/^https?:\/\//, '');
  return host === undefined || host === headers.host || host === headers['x-forwarded-host'];
}

/** Signed double-submit tokens: a random cookie, and in the page a salted signature of it. Nothing is stored. */
export class Csrf {
  readonly #newIds = new WeakMap<Request, string>();
  readonly #tokens = new WeakMap<Request, string>();

  constructor(
    private readonly signer: Signer,
    private readonly isOn: boolean,
    /** Reads a request's body, where the token may be. */
    private readonly readBody: (request: Request) => Promise<unknown>,
  ) {}

  token(request: Request): string {
    if (!this.isOn) return '';
    const token = this.#tokens.get(request) ?? this.#issue(request);
    this.#tokens.set(request, token);
    return token;
  }

  hasIssued(request: Request): boolean {
    return this.#tokens.has(request);
  }

  async judge(request: Request): Promise<Verdict> {
    if (!this.isOn || isSafe(request)) return 'accepted';
    const { headers } = request;
    if (headers['sec-fetch-site'] === 'cross-site') return 'forged';
    if (this.#fits(headers['x-csrf-token'], request)) return 'accepted';
    await this.readBody(request);
    const sent: unknown = request.body?.[CSRF_FIELD];
    const field: unknown = Array.isArray(sent) ? sent[0] : sent;
    if (this.#fits(field, request)) return 'accepted';
    return field && isFromThisOrigin(request) ? 'expired' : 'forged';
  }

  /** The id of a request's browser, which is given one if it has none. The response is then for that browser alone. */
  identify(request: Request): string {
    const response = request.res;
    const known = browserIdOf(request) ?? this.#newIds.get(request);
    const id = known ?? randomUUID();
    if (!known) this.#newIds.set(request, id);
    if (response && !response.headersSent) {
      if (!known) writeCookie(response, COOKIE, id);
      keepFromSharedCaches(response);
    }
    return id;
  }

  #issue(request: Request): string {
    const id = this.identify(request);
    // A token that differs on every page cannot be guessed from the size of compressed responses.
    const salt = randomUUID().slice(0, 8);
    return `${salt}.${this.signer.sign('csrf', `${salt}.${id}`)}`;
  }

  #fits(token: unknown, request: Request): boolean {
    const id = typeof token === 'string' && readCookie(request, COOKIE);
    if (!id) return false;
    const [salt, signature = ''] = token.split('.', 2);
    return this.signer.verify('csrf', `${salt}.${id}`, signature);
  }
}
