import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import supertest from 'supertest';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, writeFiles } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn } from '../support/http.js';
import { node, startServer } from '../support/process.js';
import {
  copyOfSource,
  expectToWork,
  expectTutorialToWork,
  installTutorial,
  OUTSIDE,
  succeed,
  TUTORIAL,
} from './project.js';

const APPS = `${ROOT}test/package/apps`;
let tarball: string;
let printed: string;

// A copy is packed, since packing builds, and other tests are using the checkout's build.
beforeAll(async () => {
  const source = copyOfSource('source');
  symlinkSync(`${ROOT}node_modules`, join(source, 'node_modules'), 'junction');
  await succeed(source, 'npm', 'pack', '--pack-destination', OUTSIDE);
  tarball = join(OUTSIDE, readdirSync(OUTSIDE).find((name) => name.endsWith('.tgz'))!);
  printed = await installTutorial(tarball);
}, 600_000);

test('it installs with no warning, and the tutorial works on it', async () => {
  expect(printed).not.toMatch(/warn.*express-editorfor/);
  await expectTutorialToWork();
});

test('it holds the library and its manual, and no example, tests or benchmarks', async () => {
  const paths = (await succeed(OUTSIDE, 'tar', '-tzf', tarball)).trim().split(/\r?\n/);
  const top = new Set(
    paths.map((path) => /^package\/(src\/cli\/starter|src\/messages\/catalogues|[^/]+)/.exec(path)?.[1]),
  );
  expect([...top].sort().join(' ')).toBe(
    'CHANGELOG.md LICENSE README.md dist docs package.json public src/cli/starter src/messages/catalogues views',
  );
});

test('publint and Are the Types Wrong pass', async () => {
  expect(await succeed(ROOT, 'npx', 'publint', 'run', '--strict', tarball)).toContain('All good');
  // `.attw.json` waives one rule: that ESM cannot be required, which has not held since Node 20.19.
  expect(await succeed(ROOT, 'npx', 'attw', tarball)).toContain('No problems found');
});

describe.each([4, 5])('with Express %d', (major) => {
  // The tutorial has installed Express 5 and TypeScript 7. The other project has the versions before, and no optional peer.
  const project = major === 5 ? TUTORIAL : join(OUTSIDE, 'express-4');

  beforeAll(async () => {
    cpSync(APPS, project, { recursive: true });
    if (major === 5) return;
    const tools = ['typescript@6', 'tsx@4', '@types/node@20', '@types/express@4'];
    await succeed(writeFiles(project, { 'package.json': '{}' }), 'npm', 'install', tarball, 'express@4', ...tools);
  });

  /** The decorated application in a package of its own. Our declaration files are checked too. */
  function configure(name: string, type: string, options: object) {
    const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, types: ['node'], ...options };
    return writeFiles(join(project, name), {
      'package.json': JSON.stringify({ type }),
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'app.ts': readFileSync(`${APPS}/decorated.ts`, 'utf8'),
    });
  }

  const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const SETUPS = [
    ['legacy', 'module', LEGACY],
    ['standard', 'module', {}],
    ['legacy', 'commonjs', LEGACY],
    ['standard', 'commonjs', {}],
  ] as const;
  const setups = major === 5 ? SETUPS : [SETUPS[2]];

  test.each(setups)('tsc with %s decorators, as %s', async (kind, type, options) => {
    const folder = configure(`tsc-${kind}-${type}`, type, { ...options, declaration: true, skipDefaultLibCheck: true });
    await succeed(folder, process.execPath, join(project, 'node_modules/typescript/bin/tsc'));
    await expectToWork([join(folder, 'app.js')]);
  });

  test.each(setups)('tsx with %s decorators, as %s, and check', async (kind, type, options) => {
    const folder = configure(`tsx-${kind}-${type}`, type, options);
    const loader = pathToFileURL(join(project, 'node_modules/tsx/dist/loader.mjs')).href;
    await expectToWork(['--import', loader, join(folder, 'app.ts')], {
      TSX_TSCONFIG_PATH: join(folder, 'tsconfig.json'),
    });
    writeFiles(folder, { 'app.ts': `${readFileSync(`${APPS}/decorated.ts`, 'utf8')}export { Account };` });
    const check = await node(
      [join(project, 'node_modules/express-editorfor/dist/cli/main.js'), 'check', 'app.ts'],
      folder,
    );
    expect(check).toEqual({ code: 0, output: expect.stringContaining('No mistakes in 1 model') });
  });

  test('plain JavaScript with defineModel, through require', () => expectToWork([join(project, 'plain.cjs')]));

  test('plain JavaScript with defineModel, through import', async () => {
    const source = readFileSync(`${APPS}/plain.cjs`, 'utf8')
      .replace("const express = require('express')", "import express from 'express'")
      .replace("const editorFor = require('express-editorfor')", "import * as editorFor from 'express-editorfor'");
    await expectToWork([join(writeFiles(project, { 'plain.mjs': source }), 'plain.mjs')]);
  });
});

test('init writes an application that installs, passes its checks and runs', { timeout: 600_000 }, async () => {
  const app = join(OUTSIDE, 'new');
  await succeed(TUTORIAL, 'npx', 'express-editorfor', 'init', app);
  await succeed(app, 'npm', 'install');
  expect(await succeed(app, 'npm', 'run', 'check')).toContain('No mistakes in 1 model and 1 view.');
  const { url, stop } = await startServer(['--import', 'tsx', 'server.mts'], {}, app);
  onTestFinished(stop);
  const agent = supertest.agent(url);
  expect((await fillIn(agent, '/', { name: 'Ada', email: 'ada@example.com', country: 'Spain' })).status).toBe(303);
  const page = dom((await agent.get('/')).text);
  expect([page.texts('[role=status]'), page.value('country')]).toEqual([['Saved Ada'], 'ES']);
});
