import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: { 'express-editorfor/testing': source('testing/index.ts'), 'express-editorfor': source('index.ts') },
  },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/find-chromium.ts', 'test/support/seed-database.ts'],
    // A zone far from UTC, so that any use of the server's own zone shows.
    env: { TZ: 'Pacific/Kiritimati' },
    testTimeout: 60_000,
    hookTimeout: 300_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000 } },
  },
});
