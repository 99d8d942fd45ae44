import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageFile } from '../../package-files.js';
import { didYouMean } from '../../text/nearest.js';

export const BUILT_IN_VIEWS = packageFile('views');
const THEMES = join(BUILT_IN_VIEWS, 'themes');

/** The class attribute of each part of a form, such as `input` or `label`. */
export type Classes = Readonly<Record<string, string>>;

export interface Theme {
  readonly classes: Classes;
  /** Whether `html.assets()` links the default look. */
  readonly defaultStyles: boolean;
}

/** The folder of a built-in theme or of the application's own, or undefined for the default theme. */
export function themeFolder(name: string | undefined): string | undefined {
  if (name === undefined || name === 'default') return undefined;
  const builtIn = readdirSync(THEMES);
  if (builtIn.includes(name)) return join(THEMES, name);
  if (existsSync(name)) return resolve(name);
  throw new Error(`The theme "${name}" is neither built in nor a folder.${didYouMean(name, ['default', ...builtIn])}`);
}

function readSettings(folder: string | undefined): Partial<Theme> {
  const file = folder && join(folder, 'theme.json');
  try {
    return file && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : {};
  } catch (error) {
    throw new Error(`${file} cannot be read: ${(error as Error).message}`, { cause: error });
  }
}

export function readTheme(folder: string | undefined): Theme {
  const own = readSettings(folder);
  return {
    classes: { ...readSettings(BUILT_IN_VIEWS).classes, ...own.classes },
    defaultStyles: own.defaultStyles ?? true,
  };
}
