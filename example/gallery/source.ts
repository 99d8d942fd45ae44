import { readFileSync } from 'node:fs';
import { SafeHtml } from 'express-editorfor';
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';

highlighter.registerLanguage('typescript', typescript);

const read = (file: string): string =>
  readFileSync(new URL(file, import.meta.url), 'utf8')
    .replace(/^import [^;]+;\n/gm, '')
    .trim();

/** Files of the gallery, highlighted and without their imports, to show beside a form. */
export function sourceOf(...files: string[]): SafeHtml {
  return new SafeHtml(highlighter.highlight(files.map(read).join('\n\n'), { language: 'typescript' }).value);
}
