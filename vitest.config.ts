import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

const alias = {
  'express-editorfor/s3': source('storage/s3.ts'),
  'express-editorfor/typeorm': source('adapters/typeorm/index.ts'),
  'express-editorfor/testing': source('testing/index.ts'),
  'express-editorfor': source('index.ts'),
};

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
    projects: [
      { resolve: { alias }, test: { ...shared, name: 'slow', include: SLOW, globalSetup: SETUP } },
      {
        resolve: { alias },
        test: {
          ...shared,
          name: 'quick',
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
      { resolve: { alias }, test: { ...shared, name: 'browsers', include: ['test/other-browsers/*.test.ts'] } },
    ],
  },
});
