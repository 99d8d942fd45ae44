import { createHmac, createSecretKey, type KeyObject, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Settings } from '../options.js';

/** Signs with the first secret and accepts any, so that secrets can be rotated. */
export class Signer {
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

  /** `purpose` keeps a signature made for one use from serving another. */
  sign(purpose: string, text: string, key = this.#keys[0] as KeyObject): string {
    return createHmac('sha256', key).update(`${purpose}:${text}`).digest('base64url');
  }

  verify(purpose: string, text: string, signature: string): boolean {
    const given = Buffer.from(signature);
    return this.#keys.some((key) => {
      const right = Buffer.from(this.sign(purpose, text, key));
      return right.length === given.length && timingSafeEqual(right, given);
    });
  }
}
