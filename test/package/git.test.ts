import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { ROOT, writeFiles } from '../support/files.js';
import { copyOfSource, expectToWork, OUTSIDE, succeed } from './project.js';

test('the package installs from a git URL, building itself', { timeout: 600_000 }, async () => {
  const repository = copyOfSource('repository');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  await succeed(repository, 'git', 'init');
  await succeed(repository, 'git', 'add', '.');
  await succeed(repository, 'git', ...author, 'commit', '--no-verify', '-m', 'All');
  const project = writeFiles(join(OUTSIDE, 'project'), { 'package.json': '{}' });
  await succeed(project, 'npm', 'install', 'express@5', `git+${pathToFileURL(repository)}`);
  cpSync(`${ROOT}test/package/apps/plain.cjs`, join(project, 'plain.cjs'));
  await expectToWork([join(project, 'plain.cjs')]);
});
