import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterAll, expect } from 'vitest';
import { filesOf } from '../support/docs.js';
import { ROOT, writeFiles } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn } from '../support/http.js';
import { run, startServer } from '../support/process.js';

/** Outside the checkout, so that nothing there can be found by chance. The space is on purpose. */
export const OUTSIDE = mkdtempSync(join(tmpdir(), 'editorfor test-'));
afterAll(() => rmSync(OUTSIDE, { recursive: true, force: true }));

export async function succeed(cwd: string, command: string, ...args: string[]) {
  const settings = {
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_update_notifier: 'false',
  };
  // `npm test` tells its children where its own project is.
  const { code, output } = await run(command, args, cwd, { ...settings, npm_config_local_prefix: undefined });
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${output}`);
  return output;
}

/** The checkout without what git ignores, so with nothing built or installed. */
export function copyOfSource(name: string) {
  const ignored = ['.git', ...readFileSync(`${ROOT}.gitignore`, 'utf8').split(/\s+/).filter(Boolean)];
  const filter = (path: string) =>
    !ignored.some((each) => path === join(ROOT, each)) && !/public.editorfor.*\.js$/.test(path);
  cpSync(ROOT, join(OUTSIDE, name), { recursive: true, filter });
  return join(OUTSIDE, name);
}

/** Runs one of `apps/` in production from another working directory, and uses it as a person would. */
export async function expectToWork(args: string[], env = {}) {
  const { url, stop } = await startServer(args, { NODE_ENV: 'production', ...env }, OUTSIDE);
  try {
    const agent = supertest.agent(url);
    const page = dom((await agent.get('/admin/account')).text);
    expect(page.texts('label')).toEqual(['Name', 'Shout', 'Country', 'Visits']);
    const assets = [...page.attributes('link', 'href'), ...page.attributes('script', 'src')];
    const types = await Promise.all(assets.map(async (path) => (await agent.get(path).expect(200)).type));
    expect(types).toEqual(['text/css', 'text/css', 'text/javascript']);
    const lookup = JSON.parse(page.$('[data-ef-suggest]').getAttribute('data-ef-suggest')).url;
    expect((await agent.get(`${lookup}?term=sp`)).body).toEqual([{ value: 'ES', label: 'Spain' }]);
    expect((await fillIn(agent, '/admin/account', { visits: 'many' })).status).toBe(422);
    expect((await agent.post('/admin/account').type('form').send('name=A')).status).toBe(403);
    const saved = await fillIn(agent, '/admin/account', { name: 'Ada', country: 'spain', visits: '1,200' });
    expect(saved.body).toEqual({ name: 'Ada', country: 'ES', visits: 1200 });
  } finally {
    await stop();
  }
}

export const TUTORIAL = join(OUTSIDE, 'tutorial');

/** Runs the tutorial's commands in an empty folder, with the package from a tarball or a git URL. Gives what they printed. */
export function installTutorial(source: string) {
  const { 'commands.sh': commands, 'block-1.json': tsconfig, ...files } = filesOf('docs/tutorial.md');
  writeFiles(TUTORIAL, { ...files, 'tsconfig.json': tsconfig! });
  return succeed(TUTORIAL, 'sh', '-ec', commands!.replace(/path\/to\/\S+/, `'${source}'`));
}

export async function expectTutorialToWork() {
  expect(await succeed(TUTORIAL, 'npx', 'express-editorfor', 'check', 'forms.ts')).toBe(
    'No mistakes in 1 model and 2 views.\n',
  );
  const { url, stop } = await startServer(['--import', 'tsx', 'server.ts'], {}, TUTORIAL);
  try {
    const agent = supertest.agent(url);
    const refused = dom((await fillIn(agent, '/meetups/new')).text);
    expect(refused.texts('h1, .ef-note')).toEqual(['Plan a meetup', 'You can change this later']);
    expect(refused.attributes('[aria-invalid]', 'name')).toEqual(['name', 'day', 'city.label']);
    const add = () => fillIn(agent, '/meetups/new', { name: 'Spring', day: '2027-04-01', city: 'lodz' });
    expect([(await add()).status, (await add()).status]).toEqual([303, 422]);
    expect(
      dom((await agent.get('/meetups?q=spr&filter.day.from=2027-01-01')).text).texts('td:not(:last-child)'),
    ).toEqual(['Spring', 'Apr 1, 2027', 'Łódź', '40']);
  } finally {
    await stop();
  }
}
