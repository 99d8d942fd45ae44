// Bundles the script into `public`: one file that every form needs, and one for each feature.
import { build } from 'esbuild';

const shared = {
  bundle: true,
  minify: true,
  charset: 'utf8',
  legalComments: 'none',
  target: 'es2022',
  logLevel: 'warning',
  outdir: 'public',
  banner: { js: "/*! express-editorfor (MIT), with parts of validator.js (MIT, Chris O'Hara) */" },
};
const alias = { 'validator/lib': 'validator/es/lib' };
const late = {
  'validator/lib/isURL.js': './src/browser/late/is-url.ts',
  'validator/lib/isCreditCard.js': './src/browser/late/is-credit-card.ts',
};
const features = ['suggest', 'rows', 'uploads', 'formats'].map((name) => ({
  in: `src/browser/entries/${name}.ts`,
  out: `editorfor-${name}`,
}));

/** validator.js's e-mail check calls these only under options that `rules/formats.ts` does not give. */
const withoutUnused = {
  name: 'without-unused',
  setup: (bundler) =>
    bundler.onLoad({ filter: /validator.es.lib.(isIP|util.checkHost)\.js$/ }, () => ({
      contents: 'export default () => false',
    })),
};

await build({
  ...shared,
  alias: { ...alias, ...late },
  plugins: [withoutUnused],
  entryPoints: [{ in: 'src/browser/main.ts', out: 'editorfor' }],
});
await build({ ...shared, alias, entryPoints: features });
