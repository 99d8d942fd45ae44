import { hash } from 'node:crypto';
import type { Fingerprints } from '../../metadata/instances/environment.js';
import type { Settings } from '../options.js';

function fingerprintsUnder(secret: string): Fingerprints {
  const of = (text: string): string => hash('sha256', `fingerprint:${secret}:${text}`, 'base64url').slice(0, 10);
  return { of, id: of('').slice(0, 4) };
}

/** With no secret, which production does not allow, digests are unkeyed and so outlast a restart. */
export function fingerprintsOf({ secret }: Settings): Fingerprints[] {
  const secrets = [secret].flat().filter((each): each is string => Boolean(each));
  return (secrets.length > 0 ? secrets : ['']).map(fingerprintsUnder);
}
