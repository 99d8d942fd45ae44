import { relative } from 'node:path';
import { defineConfig } from 'rolldown';

/** The entry points, and what the command uses without loading the rest. */
const APART = /^src.(index|cli|testing|adapters.typeorm|storage.s3|package-files|text.nearest)\b/;

const CHECK = /^validator\/lib\//;

/** `rules/formats.ts` imports validator.js's checks plainly, for the browser. A server loads each when it is first called. */
const checksOnDemand = {
  name: 'checks-on-demand',
  resolveId: (id) => (CHECK.test(id) ? `\0${id}` : null),
  load: (id) =>
    id.startsWith('\0validator')
      ? `import { createRequire } from 'node:module';
        let check;
        export default (text, options) => (check ??= createRequire(import.meta.url)('${id.slice(1)}'))(text, options);`
      : null,
};

// The library ships as one module, which Node loads in half the time that its hundreds of files take.
export default defineConfig({
  input: {
    index: 'src/index.ts',
    'testing/index': 'src/testing/index.ts',
    'adapters/typeorm/index': 'src/adapters/typeorm/index.ts',
    'storage/s3': 'src/storage/s3.ts',
    'cli/main': 'src/cli/main.ts',
    'cli/report': 'src/cli/check/report.ts',
  },
  platform: 'node',
  // A field that is assigned once, and not first defined as undefined, keeps its type in V8.
  tsconfig: false,
  transform: { assumptions: { setPublicClassFields: true }, typescript: { removeClassFieldsWithoutInitializer: true } },
  external: (id, importer) => importer !== undefined && /^[@a-z][^:]/.test(id) && !CHECK.test(id),
  plugins: [checksOnDemand],
  output: {
    dir: 'dist',
    chunkFileNames: '[name].js',
    minifyInternalExports: false,
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: 'core', test: (id) => !APART.test(relative('.', id)) }],
    },
  },
  preserveEntrySignatures: 'allow-extension',
});
