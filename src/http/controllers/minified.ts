import { existsSync, readdirSync } from 'node:fs';
import { ModelError } from '../../metadata/model-error.js';
import type { Services } from '../services.js';
import type { Action } from './action.js';

const SHARED = /^(EditorTemplates|DisplayTemplates|Parts|Pages)$/;

/** Views are found by class names, so a bundler that shortens those would have scaffolds drawn in their place, unnoticed. */
export function warnOfMinifiedNames({ settings: { views }, environments }: Services, actions: readonly Action[]): void {
  const short = actions.filter(({ type }) => /^[\w$]{0,2}$/.test(type.name));
  if (short.length === 0 || !existsSync(views)) return;
  const folders = readdirSync(views, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() && !SHARED.test(entry.name) ? entry.name : [],
  );
  const lost = short.find(({ folder }) => !folders.includes(folder));
  const unused = folders.filter((name) => !actions.some(({ folder }) => folder.split('/')[0] === name));
  if (!lost || unused.length === 0) return;
  const message = `The controller of ${lost.path} is called "${lost.type.name}", as if minified, so it cannot find its views in ${unused.join(' or ')}. Have the bundler keep names (esbuild: keepNames), or write @Controller(path, { views }).`;
  environments.report(new ModelError(message), undefined);
}
