import { existsSync, readFileSync } from 'node:fs';
import { en } from '../messages/catalogues/en.js';
import type { Catalogue } from '../messages/messages.js';

/** The package ships this folder as it is, so the path is the same from `src` and from `dist`. */
const FOLDER = new URL('../../src/messages/catalogues/', import.meta.url);

/** The built-in messages for a locale, read when it is first used. English stands in where there are none. */
export function catalogueOf(locale: string): Catalogue {
  const file = new URL(`${new Intl.Locale(locale).language}.json`, FOLDER);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : en;
}
