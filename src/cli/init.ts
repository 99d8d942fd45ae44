import { constants, cpSync, existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { filesIn, manifestIn, ownVersion, PACKAGE_ROOT } from './shell.js';

const STARTER = join(PACKAGE_ROOT, 'src/cli/starter');
const SCRIPTS = { start: 'tsx server.mts', check: 'tsc && express-editorfor check forms.mts' };
const TOOLS = { '@types/express': '^5', '@types/node': '^20', tsx: '^4', typescript: '^6' };

/** Where this copy came from, so that the new application gets the same: a version, a tarball or a git URL. */
function ownSource(): string {
  const project = resolve(PACKAGE_ROOT, '../..');
  const { dependencies, devDependencies } = manifestIn(project) ?? {};
  const source = { ...devDependencies, ...dependencies }['express-editorfor'];
  if (source) return source.replace(/^file:(.*)/, (_, path: string) => `file:${resolve(project, path)}`);
  return PACKAGE_ROOT.includes('node_modules') ? `^${ownVersion()}` : `file:${PACKAGE_ROOT}`;
}

/** The commands for what a project's own `package.json` lacks. */
function installsFor(folder: string): string[] {
  const { dependencies, devDependencies } = manifestIn(folder) ?? {};
  const has = { ...devDependencies, ...dependencies };
  const tools = Object.keys(TOOLS).filter((name) => !has[name]);
  return [
    ...(has.express ? [] : ['npm install express']),
    ...(tools.length > 0 ? [`npm install --save-dev ${tools.join(' ')}`] : []),
  ];
}

export function init(folder: string): string {
  const files = filesIn(STARTER);
  const taken = files.filter((file) => existsSync(join(folder, file)));
  if (taken.length > 0)
    throw new Error(`Nothing was written, as these exist: ${taken.join(', ')}. Name an empty folder.`);
  for (const file of files) cpSync(join(STARTER, file), join(folder, file), { mode: constants.COPYFILE_EXCL });
  // Installing the package has usually made one already.
  const hasManifest = existsSync(join(folder, 'package.json'));
  if (!hasManifest) {
    const dependencies = { express: '^5', 'express-editorfor': ownSource() };
    const manifest = { private: true, type: 'module', scripts: SCRIPTS, dependencies, devDependencies: TOOLS };
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`, { flag: 'wx' });
  }
  const steps = hasManifest ? [...installsFor(folder), `npx ${SCRIPTS.start}`] : ['npm install', 'npm start'];
  const written = `Wrote ${[...files, ...(hasManifest ? [] : ['package.json'])].join(', ')}.`;
  return [`${written} Next:`, ...(folder === '.' ? [] : [`cd ${folder}`]), ...steps].join('\n  ');
}
