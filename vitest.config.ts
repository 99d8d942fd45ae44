import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = (path: string): string => fileURLToPath(new URL(`dist/${path}.js`, import.meta.url));

// The tests run the build that is shipped.
const alias = {
  'express-editorfor/s3': built('storage/s3'),
  'express-editorfor/typeorm': built('adapters/typeorm/index'),
  'express-editorfor/testing': built('testing/index'),
  'express-editorfor': built('index'),
};

/** Node loads the build by itself, except where one of its imports is replaced. */
const server = { deps: { external: [/\/dist\/.*\.js$/] } };

const shared = {
  // A zone far from UTC, so that any use of the server's own zone shows.
  env: { TZ: 'Pacific/Kiritimati' },
  testTimeout: 60_000,
  hookTimeout: 240_000,
  expect: { requireAssertions: true, poll: { timeout: 10_000 } },
};

/** These start a browser, a database or other processes, replace a module or try many inputs. Each file has a process to itself. */
const SLOW = [
  'test/{browser,cli,docs,example,orms,package,types}/*.test.ts',
  'test/http/{limits,load,uploads}.test.ts',
  'test/properties/{fuzz,locales}.test.ts',
];
const SETUP = ['test/support/find-chromium.ts', 'test/support/seed-database.ts'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/build.ts',
    projects: [
      { resolve: { alias }, test: { ...shared, name: 'slow', include: SLOW, globalSetup: SETUP } },
      {
        resolve: { alias },
        test: {
          ...shared,
          name: 'quick',
          server,
          include: ['test/**/*.test.ts'],
          exclude: [...SLOW, 'test/other-browsers/*'],
          isolate: false,
        },
      },
      {
        resolve: { alias: { ...alias, express: 'express4' } },
        test: {
          ...shared,
          name: 'express 4',
          include: ['test/http/*.test.ts'],
          exclude: ['test/http/{load,uploads}.test.ts'],
          isolate: false,
        },
      },
      { resolve: { alias }, test: { ...shared, name: 'browsers', server, include: ['test/other-browsers/*.test.ts'] } },
    ],
  },
});
