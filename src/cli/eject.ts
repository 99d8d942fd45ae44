import { constants, cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packageFile } from '../package-files.js';
import { didYouMean } from '../text/nearest.js';
import { filesIn } from './shell.js';

export function eject(name: string, views: string): string {
  const known = filesIn(packageFile('views'))
    .filter((file) => file.endsWith('.eta') && !file.startsWith('themes/'))
    .map((file) => file.slice(0, -4));
  const wanted = name.replace(/\.eta$/, '');
  const found =
    known.find((each) => each === wanted || each === `EditorTemplates/${wanted}`) ??
    known.find((each) => basename(each) === wanted);
  if (!found) {
    throw new Error(
      `There is no built-in template "${name}".${didYouMean(wanted, wanted.includes('/') ? known : known.map((each) => basename(each)))}`,
    );
  }
  const target = join(views, `${found}.eta`);
  if (existsSync(target)) throw new Error(`${target} exists, and was left as it is.`);
  cpSync(packageFile(`views/${found}.eta`), target, { mode: constants.COPYFILE_EXCL });
  return `Wrote ${target}.`;
}
