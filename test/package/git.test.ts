import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { copyOfSource, expectTutorialToWork, installTutorial, succeed } from './project.js';

/** npm installs every dev dependency before it builds. That the other five hundred install is shown by `npm ci`. */
function leaveOutTestTools(file: string) {
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  const builds = ([name]: [string, unknown]) => /^(typescript7|rolldown|esbuild|@types\/.*)$/.test(name);
  manifest.devDependencies = Object.fromEntries(Object.entries(manifest.devDependencies).filter(builds));
  writeFileSync(file, JSON.stringify(manifest));
}

test('the package installs from a git URL, building itself, and the tutorial works on it', {
  timeout: 600_000,
}, async () => {
  const repository = copyOfSource('repository');
  leaveOutTestTools(`${repository}/package.json`);
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  await succeed(repository, 'git', 'init');
  await succeed(repository, 'git', 'add', '.');
  await succeed(repository, 'git', ...author, 'commit', '--no-verify', '-m', 'All');
  await installTutorial(`git+${pathToFileURL(repository)}`);
  await expectTutorialToWork();
});
