import { existsSync, readFileSync } from 'node:fs';
import { en } from '../messages/catalogues/en.js';
import type { Catalogue } from '../messages/messages.js';
import { packageFile } from '../package-files.js';

/** The built-in messages for a locale, read when it is first used. English stands in where there are none. */
export function catalogueOf(locale: string): Catalogue {
  const file = packageFile(`src/messages/catalogues/${new Intl.Locale(locale).language}.json`);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : en;
}
