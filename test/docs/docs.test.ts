import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { transformSync } from 'esbuild';
import * as library from 'express-editorfor';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { filesOf, PAGES, read } from '../support/docs.js';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn } from '../support/http.js';
import { node, startServer, tsc } from '../support/process.js';

// The tutorial's settings serve every page with an ORM, since TypeORM and NestJS need legacy decorators.
const LEGACY = Object.entries(filesOf('docs/tutorial.md')).find(([name]) => name.endsWith('.json'))![1];
const TSCONFIG = LEGACY.replace(/,\s*"experimentalDecorators".*true/, '');
const isLegacy = (page: string) => /typeorm|drizzle|aws-sdk|preact/.test(Object.values(filesOf(page)).join());

/** A page's files, compiled as tsx would, which takes a second longer to start. */
function projectOf(page: string) {
  const options = { loader: 'ts', target: 'es2022', tsconfigRaw: isLegacy(page) ? LEGACY : TSCONFIG } as const;
  const files = Object.entries(filesOf(page)).map(([name, text]) =>
    name.endsWith('.ts') ? [name.replace(/ts$/, 'js'), transformSync(text, options).code] : [name, text],
  );
  return folderWith(Object.fromEntries(files));
}

const check = (folder: string, module: string) => node([`${ROOT}dist/cli/main.js`, 'check', module], folder);

async function serve(folder: string, module: string) {
  const { url, stop } = await startServer([module], {}, folder);
  onTestFinished(stop);
  return supertest.agent(url);
}

test.each([false, true])('all TypeScript compiles, and all JSON parses (legacy decorators: %s)', async (legacy) => {
  const folder = folderWith({ 'tsconfig.json': legacy ? LEGACY : TSCONFIG });
  for (const page of PAGES.filter((each) => isLegacy(each) === legacy)) {
    writeFiles(join(folder, page), filesOf(page));
    for (const [name, text] of Object.entries(filesOf(page))) if (name.endsWith('.json')) JSON.parse(text);
  }
  expect(await tsc(folder)).toEqual({ code: 0, output: '' });
});

test.each(PAGES.filter((page) => filesOf(page)['page.ts']))(
  '%s gives the results that it states, and its views pass check',
  async (page) => {
    expect(await check(projectOf(page), 'page.js')).toEqual({
      code: 0,
      output: expect.stringContaining('No mistakes'),
    });
  },
);

test("the README's form is served, refused and saved", async () => {
  const agent = await serve(projectOf('README.md'), 'page.js');
  expect((await fillIn(agent, '/customers/new')).status).toBe(422);
  expect((await fillIn(agent, '/customers/new', { name: 'Ada', tier: 'Gold' })).status).toBe(303);
  expect(dom((await agent.get('/customers?filter.tier=Gold')).text).texts('td')[0]).toBe('Ada');
});

test('every link leads to a file and a heading', () => {
  const anchors = (page: string) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? posix.join(posix.dirname(page), file) : page;
      return existsSync(ROOT + target) && (!anchor || anchors(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the manual names every export and every helper', async () => {
  const helper = Object.getPrototypeOf(await library.createForms().html({}));
  const helpers = [helper, Object.getPrototypeOf(helper)].flatMap(Object.getOwnPropertyNames);
  const names = [...Object.keys(library), ...helpers.filter((name) => /(?<!call|context)For/.test(name))];
  const manual = PAGES.map(read).join('');
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});
