import { gzipSync } from 'node:zlib';
import { Field, listLookup } from 'express-editorfor';
import { describe, expect, test, vi } from 'vitest';
import { countries, dom, single } from '../support/html.js';
import { editApp, listen } from '../support/http.js';

const Model = single('', Field());
const appWith = (options: object) => editApp(() => new Model(), options);

describe('the lookup endpoint', () => {
  const numbers = listLookup(Array.from({ length: 200 }, (_, at) => `n${at}`));
  const { agent } = appWith({ lookups: { numbers } });

  test('answers 10 items by default, 100 at most, from an offset', async () => {
    const get = async (query: string) => (await agent.get(`/_forms/lookups/numbers?${query}`)).body;
    expect([(await get('term=n')).length, (await get('limit=500')).length]).toEqual([10, 100]);
    expect(await get('term=n&limit=1&offset=3')).toEqual([{ value: 'n3', label: 'n3' }]);
  });

  test.each([
    ['nothing', 404],
    ['constructor', 404],
    ['%E9', 400],
    ...[
      'limit=0',
      'limit=x',
      'limit=1.5',
      'offset=-1',
      'term=a&term=b',
      'term[x]=a',
      'term=%E9',
      `term=${'a'.repeat(201)}`,
    ].map((query) => [`numbers?${query}`, 400]),
  ])('answers %s with a problem %d', async (path, status) => {
    const response = await agent.get(`/_forms/lookups/${path}`);
    expect([response.status, response.type, response.body.status]).toEqual([
      status,
      'application/problem+json',
      status,
    ]);
  });

  test('passes parents on, and gives out values and labels only', async () => {
    const search = vi.fn(() => [{ value: 1, label: 'a', passwordHash: 'x' }]);
    const response = await appWith({ lookups: { own: { search, resolve: search } } }).agent.get(
      '/_forms/lookups/own?term=+a&parents[country]=CH',
    );
    expect(search).toHaveBeenCalledWith(
      expect.objectContaining({ term: 'a', limit: 10, offset: 0, parents: { country: 'CH' } }),
    );
    expect([response.body, response.headers['cache-control']]).toEqual([
      [{ value: 1, label: 'a' }],
      'private, no-cache',
    ]);
  });

  test('asks authorize', async () => {
    const guarded = appWith({
      lookups: { own: { ...countries, authorize: async (request: any) => request.get('X-Staff') === 'yes' } },
    }).agent;
    expect((await guarded.get('/_forms/lookups/own')).status).toBe(403);
    expect((await guarded.get('/_forms/lookups/own').set('X-Staff', 'yes')).status).toBe(200);
  });

  test('tells onError of a lookup that throws, and the client nothing', async () => {
    const broken = appWith({
      lookups: { own: { ...countries, search: () => Promise.reject(new Error('db.internal refused')) } },
    });
    const response = await broken.agent.get('/_forms/lookups/own');
    expect([response.status, response.text.includes('internal '), broken.faults[0].message]).toEqual([
      500,
      false,
      'db.internal refused',
    ]);
  });

  test('aborts a search that hangs, and one whose client has gone', async () => {
    const signals: AbortSignal[] = [];
    const own = { ...countries, search: ({ signal }: any) => new Promise<never>(() => signals.push(signal)) };
    expect((await appWith({ lookups: { own }, timeout: 20 }).agent.get('/_forms/lookups/own')).status).toBe(504);
    const { url } = await listen(appWith({ lookups: { own }, timeout: 600_000 }).app);
    const leaving = new AbortController();
    fetch(`${url}/_forms/lookups/own`, { signal: leaving.signal }).catch(() => undefined);
    await expect.poll(() => signals.length).toBe(2);
    leaving.abort();
    await expect.poll(() => signals.map(({ aborted }) => aborted)).toEqual([true, true]);
  });
});

test('the check endpoint answers a verdict, behind the token', async () => {
  const { agent } = appWith({ checks: { free: (name: string, { values }: any) => name === values.own || 'Taken' } });
  const token = dom((await agent.get('/edit')).text).value('_csrf');
  const ask = (name: string, body: object) =>
    agent.post(`/_forms/checks/${name}`).set('X-CSRF-Token', token).send(body);
  expect((await ask('free', { value: 'a', with: { own: 'a' } })).body).toEqual({ valid: true });
  expect((await ask('free', { value: 'b' })).body).toEqual({ valid: false, message: 'Taken' });
  const refused = [
    ask('free', { value: { $ne: 1 } }),
    ask('other', { value: 'a' }),
    agent.post('/_forms/checks/free').send({ value: 'a' }),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([400, 404, 403]);
});

test('assets are cached for good under their version, and the script is at most 8 kB gzipped, or 19 with every feature', async () => {
  const { agent } = appWith({});
  const page = dom((await agent.get('/edit')).text);
  const urls = [...page.attributes('link', 'href'), ...page.attributes('script', 'src')];
  const responses = await Promise.all(urls.map((url) => agent.get(url).buffer()));
  expect(responses.map(({ type, headers }) => [type, headers['cache-control']])).toEqual(
    ['text/css', 'text/css', 'text/javascript'].map((type) => [type, 'public, max-age=31536000, immutable']),
  );
  expect(gzipSync(responses[2]!.text).length).toBeLessThanOrEqual(8000);
  const features = await Promise.all(
    ['suggest', 'rows', 'uploads', 'formats', 'leaving', 'adding'].map((name) =>
      agent
        .get(urls[2].replace('.js', `-${name}.js`))
        .buffer()
        .expect('Cache-Control', /immutable/),
    ),
  );
  expect([responses[2]!, ...features].reduce((sum, { text }) => sum + gzipSync(text).length, 0)).toBeLessThanOrEqual(
    19_000,
  );
  expect((await agent.get('/_forms/assets/editorfor.js?v=other')).headers['cache-control']).toBe('no-cache');
  expect((await agent.get('/_forms/assets/..%2Fpackage.json')).status).toBe(404);
});
