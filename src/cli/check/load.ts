import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { manifestIn } from '../shell.js';

function isInModulePackage(folder: string): boolean {
  const manifest = manifestIn(folder);
  return manifest ? manifest.type === 'module' : dirname(folder) !== folder && isInModulePackage(dirname(folder));
}

/** TypeScript is run by the project's own tsx, as the project's server would be. */
async function registerTsx(file: string): Promise<void> {
  try {
    await import(pathToFileURL(createRequire(file).resolve('tsx')).href);
  } catch (error) {
    throw new Error('A TypeScript module needs tsx. Run npm install --save-dev tsx, or name the compiled file.', {
      cause: error,
    });
  }
}

export async function check(module: string): Promise<string> {
  const file = resolve(module);
  if (!existsSync(file)) throw new Error(`There is no file ${module}.`);
  process.setSourceMapsEnabled(true);
  if (/\.[cm]?ts$/.test(file)) await registerTsx(file);
  // Under CommonJS tsx makes its own copy of this package. The checker must be the copy that the models use.
  const isRequired = file.endsWith('.cts') || (file.endsWith('.ts') && !isInModulePackage(dirname(file)));
  const require = createRequire(import.meta.url);
  const { checkModule }: typeof import('./report.js') = isRequired
    ? require('./report.js')
    : await import('./report.js');
  return checkModule(module, async () => (isRequired ? require(file) : import(pathToFileURL(file).href)));
}
