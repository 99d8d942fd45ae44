import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type ProjectConfig, type TestSpecification } from 'vitest/node';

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
  // The tests make much garbage, which a larger young space collects less often.
  execArgv: ['--max-semi-space-size=64'],
  testTimeout: 60_000,
  hookTimeout: 240_000,
  expect: { requireAssertions: true, poll: { timeout: 10_000 } },
};

/** These install the package or replace a module, so each file has a process to itself. */
const ISOLATED = ['test/package/{tarball,git}.test.ts', 'test/http/uploads.test.ts'];

/** These start a browser, a database or other processes, or try many inputs. */
const SLOW = [
  'test/{browser,cli,databases,docs,example,orms,package,types}/*.test.ts',
  'test/http/{limits,load}.test.ts',
  'test/properties/{fuzz,locales}.test.ts',
];
const SETUP = ['test/support/find-chromium.ts', 'test/support/seed-database.ts'];
const SERVERS = 'test/support/start-databases.ts';
const BROWSERS = 'test/other-browsers/*.test.ts';

/** A long file that starts last would leave the other cores idle. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId, project }: TestSpecification): number =>
      project.name === 'isolated' ? 0 : /accessibility|docs\.test/.test(moduleId) ? 1 : project.name === 'slow' ? 2 : 3;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const project = (test: ProjectConfig, aliases = {}) => ({
  resolve: { alias: { ...alias, ...aliases } },
  test: { ...shared, isolate: false, ...test },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/build.ts',
    sequence: { sequencer: LongestFirst },
    projects: [
      project({ name: 'isolated', include: ISOLATED, isolate: true }),
      project({ name: 'slow', include: SLOW, exclude: ISOLATED, globalSetup: SETUP, server }),
      project({ name: 'quick', include: ['test/**/*.test.ts'], exclude: [...ISOLATED, ...SLOW, BROWSERS], server }),
      project(
        { name: 'express 4', include: ['test/http/*.test.ts'], exclude: ['test/http/{load,uploads}.test.ts'] },
        { express: 'express4' },
      ),
      project({ name: 'databases', include: ['test/databases/*.test.ts'], globalSetup: SERVERS, server }),
      project({ name: 'browsers', include: [BROWSERS], isolate: true, server }),
    ],
  },
});
