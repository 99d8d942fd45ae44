import type { Request, Response } from 'express';
import { keepFromSharedCaches, readCookie, writeCookie } from './cookies.js';
import type { Signer } from './signer.js';

const COOKIE = 'ef-notice';
const LIFETIME_SECONDS = 300;
// Browsers drop a cookie of more than 4 kB, and a character may take six bytes here.
const MAX_CHARACTERS = 600;

/** Carries a notice across a redirect, in a signed cookie. */
export class Notices {
  readonly #taken = new WeakSet<Request>();

  constructor(private readonly signer: Signer) {}

  leave(response: Response, notice: string): void {
    const characters = [...notice];
    const text = characters.length > MAX_CHARACTERS ? `${characters.slice(0, MAX_CHARACTERS).join('')}…` : notice;
    const payload = Buffer.from(text).toString('base64url');
    writeCookie(response, COOKIE, `${payload}.${this.signer.sign('notice', payload)}`, LIFETIME_SECONDS);
  }

  take(request: Request): string | undefined {
    const cookie = readCookie(request, COOKIE);
    if (!cookie || this.#taken.has(request)) return undefined;
    this.#taken.add(request);
    // Nobody reads the answer to a HEAD.
    if (request.res && !request.res.headersSent && request.method !== 'HEAD') {
      writeCookie(request.res, COOKIE, '', 0);
      keepFromSharedCaches(request.res);
    }
    const [payload = '', signature = ''] = cookie.split('.');
    return this.signer.verify('notice', payload, signature) ? Buffer.from(payload, 'base64url').toString() : undefined;
  }
}
