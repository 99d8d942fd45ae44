import { readFileSync } from 'node:fs';

/** A file of the gallery, without its imports, to show beside its form. */
export function sourceOf(file: string): string {
  return readFileSync(new URL(file, import.meta.url), 'utf8')
    .replace(/^import [^;]+;\n/gm, '')
    .trim();
}
