import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Inside the package, so that code written here can import it by name. */
export const SCRATCH = join(ROOT, 'test/.scratch');

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A new folder with these files. */
export function folderWith(files: Record<string, string> = {}) {
  mkdirSync(SCRATCH, { recursive: true });
  return writeFiles(mkdtempSync(join(SCRATCH, 'files-')), files);
}
