// Bundles the script into `public`: one file that every form needs, and one for each feature.
// biome-ignore lint/style/noRestrictedImports: this file is run by the build
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const shared = {
  bundle: true,
  minify: true,
  charset: 'utf8',
  legalComments: 'none',
  target: 'es2022',
  logLevel: 'warning',
  outdir: 'public',
};
const banner = { js: "/*! MIT, with parts of validator.js by Chris O'Hara */" };
const alias = { 'validator/lib': 'validator/es/lib' };
const late = {
  'validator/lib/isURL.js': './src/browser/late/is-url.ts',
  'validator/lib/isCreditCard.js': './src/browser/late/is-credit-card.ts',
};
const entryOf = (name) => ({ in: `src/browser/entries/${name}.ts`, out: `editorfor-${name}` });

const UNUSED_OPTIONS =
  /options\.(domain_specific_validation|(allow|require)_display_name|allow_ip_domain|blacklisted_chars|host_\w+list\.length > 0)/g;

/** Leaves out what validator.js's e-mail check does only under options that `rules/formats.ts` does not give. */
const withoutUnused = {
  name: 'without-unused',
  setup(bundler) {
    bundler.onLoad({ filter: /validator.es.lib.isIP\.js$/ }, () => ({ contents: 'export default () => false' }));
    bundler.onLoad({ filter: /validator.es.lib.isEmail\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(UNUSED_OPTIONS, 'false'),
    }));
  },
};

await build({
  ...shared,
  alias: { ...alias, ...late },
  banner,
  plugins: [withoutUnused],
  entryPoints: [{ in: 'src/browser/main.ts', out: 'editorfor' }],
});
await build({ ...shared, alias, banner, entryPoints: [entryOf('formats')] });
await build({ ...shared, entryPoints: ['suggest', 'rows', 'uploads', 'leaving', 'adding'].map(entryOf) });
