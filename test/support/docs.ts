import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from './files.js';

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(`${ROOT}docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export const read = (page: string) => readFileSync(ROOT + page, 'utf8');

/** A line such as `code; // => value` states a result, and becomes an assertion. */
function runnable(code: string) {
  const asserting = code
    .replace(/^(.+); \/\/ => (.+)$/gm, 'assertSame($1, $2);')
    .replace('.listen(3000)', ".listen(0, '127.0.0.1').on('listening', announce)");
  return `${asserting}
import { deepStrictEqual } from 'node:assert';
function assertSame(actual: unknown, expected: unknown) { deepStrictEqual(actual, expected); }
function announce(this: { address(): { port: number } }) { console.log(\`http://127.0.0.1:\${this.address().port}/\`); }
`;
}

/** A page's code as files. A block may name its file in its first line; other TypeScript joins up as `page.ts`. */
export function filesOf(page: string) {
  const files: Record<string, string> = {};
  for (const [at, [, language, code]] of [...read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].entries()) {
    const usual = { ts: 'page.ts', ejs: `views/block-${at}.eta`, json: `block-${at}.json`, sh: 'commands.sh' }[
      language!
    ];
    if (!usual) throw new Error(`${page} has a block of "${language}", which no test would see.`);
    const name = /^(?:\/\/|<% \/\*) ([\w/]+\.(?:ts|eta))\b/.exec(code!)?.[1] ?? usual;
    files[name] = (files[name] ?? '') + code;
  }
  return Object.fromEntries(
    Object.entries(files).map(([name, code]) => [name, name.endsWith('.ts') ? runnable(code) : code]),
  );
}
