import { defineConfig } from 'rolldown';

/** What only some programs need. The command uses the last two without loading the rest. */
const APART = /src.(cli|testing|adapters.typeorm|storage.s3|package-files|text.nearest)\b/;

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
  logLevel: 'warn',
  // A field that is assigned once, and not first defined as undefined, keeps its type in V8.
  tsconfig: false,
  transform: { assumptions: { setPublicClassFields: true }, typescript: { removeClassFieldsWithoutInitializer: true } },
  external: (id, importer) => importer !== undefined && /^[@a-z][^:]|^node:/.test(id),
  output: {
    dir: 'dist',
    chunkFileNames: '[name].js',
    minifyInternalExports: false,
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: 'core', test: (id) => !APART.test(id) && !/src.index\.ts$/.test(id) }],
    },
  },
  preserveEntrySignatures: 'allow-extension',
});
