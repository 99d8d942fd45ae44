import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { copyOfSource, expectTutorialToWork, succeed } from './project.js';

test('the package installs from a git URL, building itself, and the tutorial works on it', {
  timeout: 600_000,
}, async () => {
  const repository = copyOfSource('repository');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  await succeed(repository, 'git', 'init');
  await succeed(repository, 'git', 'add', '.');
  await succeed(repository, 'git', ...author, 'commit', '--no-verify', '-m', 'All');
  await expectTutorialToWork(`git+${pathToFileURL(repository)}`);
});
