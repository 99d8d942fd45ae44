import type { IncomingMessage } from 'node:http';

export type BodyKind = 'urlencoded' | 'multipart' | 'json' | 'other';

export function kindOf({ headers }: IncomingMessage): BodyKind {
  const type = (headers['content-type'] ?? '').split(';', 1)[0]?.trim().toLowerCase() ?? '';
  if (type === 'application/x-www-form-urlencoded') return 'urlencoded';
  if (type === 'multipart/form-data') return 'multipart';
  return type === 'application/json' || type.endsWith('+json') ? 'json' : 'other';
}

export function charsetOf({ headers }: IncomingMessage): string | undefined {
  return /;\s*charset="?([\w:.-]+)/i.exec(headers['content-type'] ?? '')?.[1];
}

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}
