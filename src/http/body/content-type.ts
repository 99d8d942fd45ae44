import type { IncomingMessage } from 'node:http';

export type BodyKind = 'urlencoded' | 'multipart' | 'json' | 'other';

export function kindOf({ headers }: IncomingMessage): BodyKind {
  const type = headers['content-type'] ?? '';
  if (/^application\/x-www-form-urlencoded\s*(;|$)/i.test(type)) return 'urlencoded';
  if (/^multipart\/form-data\s*(;|$)/i.test(type)) return 'multipart';
  return /^(application\/|[^;]*\+)json\s*(;|$)/i.test(type) ? 'json' : 'other';
}

export function charsetOf({ headers }: IncomingMessage): string | undefined {
  return /;\s*charset="?([\w:.-]+)/i.exec(headers['content-type'] ?? '')?.[1];
}

export function hasBody(request: IncomingMessage): boolean {
  const { headers, stream } = request as IncomingMessage & { stream?: { endAfterHeaders?: boolean } };
  // HTTP/2 frames a body by itself, and needs neither header.
  if (stream?.endAfterHeaders === false && headers['content-length'] === undefined) return true;
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}
