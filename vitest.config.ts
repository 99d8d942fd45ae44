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

export default defineConfig({
  test: {
    globalSetup: ['test/support/find-chromium.ts', 'test/support/seed-database.ts'],
    projects: [
      { resolve: { alias }, test: { ...shared, name: 'express 5', include: ['test/**/*.test.ts'] } },
      {
        resolve: { alias: { ...alias, express: 'express4' } },
        test: { ...shared, name: 'express 4', include: ['test/http/*.test.ts'], exclude: ['**/load.test.ts'] },
      },
    ],
  },
});
