import { fileURLToPath } from 'node:url';

/** The folder that the library's code runs from. This module stands at its top, in `src` and in `dist` alike. */
export const CODE_FOLDER = new URL('.', import.meta.url);

/** A file or folder that the package ships, by its path from `package.json`. */
export const packageFile = (path: string): string => fileURLToPath(new URL(`../${path}`, CODE_FOLDER));
