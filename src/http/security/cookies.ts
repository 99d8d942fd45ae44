import type { Request, Response } from 'express';

// Our cookies hold URL-safe characters only, so they need no encoding.

/** Believing the header without `trust proxy` is safe here: it can only make a cookie stricter. */
function isHttps(request: Request): boolean {
  return String(request.headers['x-forwarded-proto']).startsWith('https') || request.secure;
}

/** Browsers let no other host, not even a sibling subdomain, set a cookie with this prefix. */
const nameFor = (request: Request, name: string): string => (isHttps(request) ? `__Host-${name}` : name);

export function readCookie(request: Request, name: string): string | undefined {
  const { cookie: header } = request.headers;
  if (!header?.includes(name)) return undefined;
  const start = `${nameFor(request, name)}=`;
  for (const part of header.split(';')) {
    const cookie = part.trim();
    if (cookie.startsWith(start)) return cookie.slice(start.length);
  }
  return undefined;
}

export function writeCookie(response: Response, name: string, value: string, maxAgeSeconds?: number): void {
  const lifetime = maxAgeSeconds === undefined ? '' : `; Max-Age=${maxAgeSeconds}`;
  const secure = isHttps(response.req) ? '; Secure' : '';
  response.append(
    'Set-Cookie',
    `${nameFor(response.req, name)}=${value}; Path=/; HttpOnly; SameSite=Lax${secure}${lifetime}`,
  );
}

/** For a response that is meant for one person. `no-store` would make Back lose what was typed. */
export function keepFromSharedCaches(response: Response): void {
  if (!String(response.getHeader('Cache-Control')).includes('no-store'))
    response.setHeader('Cache-Control', 'private, no-cache');
}
