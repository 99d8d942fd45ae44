import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterAll, expect } from 'vitest';
import { ROOT } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn } from '../support/http.js';
import { run, startServer } from '../support/process.js';

/** Outside the checkout, so that nothing there can be found by chance. The space is on purpose. */
export const OUTSIDE = mkdtempSync(join(tmpdir(), 'editorfor test-'));
afterAll(() => rmSync(OUTSIDE, { recursive: true, force: true }));

export async function succeed(cwd: string, command: string, ...args: string[]) {
  const settings = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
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
