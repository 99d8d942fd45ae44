import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';
import type { Secrets } from '../../metadata/instances/environment.js';
import type { Settings } from '../options.js';

const SALT_BYTES = 16;
const TAG_BYTES = 16;
// Each text has a key of its own, so one nonce serves all.
const NONCE = Buffer.alloc(12);

/** Signs and seals with the first secret and accepts any, so that secrets can be rotated. */
export class Signer implements Secrets {
  readonly #keys: KeyObject[];

  constructor({ secret, isProduction }: Settings) {
    const secrets = [secret].flat().filter((each): each is string => Boolean(each));
    if (secrets.length === 0 && isProduction) {
      throw new Error(
        'A secret is required in production. Write createForms({ secret: process.env.SECRET }), and set SECRET to a long random text.',
      );
    }
    this.#keys =
      secrets.length > 0 ? secrets.map((each) => createSecretKey(each, 'utf8')) : [createSecretKey(randomBytes(32))];
  }

  sign(purpose: string, text: string, key = this.#keys[0] as KeyObject): string {
    return createHmac('sha256', key).update(`${purpose}:${text}`).digest('base64url');
  }

  /** AES-256-GCM, as salt, text and tag in base64url. Drafts are stored in this form. */
  seal(purpose: string, value: unknown): string {
    const salt = randomBytes(SALT_BYTES);
    const cipher = createCipheriv('aes-256-gcm', keyFor(this.#keys[0] as KeyObject, salt, purpose), NONCE);
    return Buffer.concat([salt, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]).toString(
      'base64url',
    );
  }

  unseal(purpose: string, sealed: string): unknown {
    const bytes = Buffer.from(sealed, 'base64url');
    if (bytes.length <= SALT_BYTES + TAG_BYTES || bytes.toString('base64url') !== sealed) return undefined;
    for (const key of this.#keys) {
      const decipher = createDecipheriv('aes-256-gcm', keyFor(key, bytes.subarray(0, SALT_BYTES), purpose), NONCE);
      const text = decipher.setAuthTag(bytes.subarray(-TAG_BYTES)).update(bytes.subarray(SALT_BYTES, -TAG_BYTES));
      try {
        return JSON.parse(Buffer.concat([text, decipher.final()]).toString());
      } catch {
        // The next secret may be the one.
      }
    }
    return undefined;
  }

  verify(purpose: string, text: string, signature: string): boolean {
    const given = Buffer.from(signature);
    return this.#keys.some((key) => {
      const right = Buffer.from(this.sign(purpose, text, key));
      return right.length === given.length && timingSafeEqual(right, given);
    });
  }
}

const keyFor = (secret: KeyObject, salt: Buffer, purpose: string): Buffer =>
  Buffer.from(hkdfSync('sha256', secret, salt, purpose, 32));
