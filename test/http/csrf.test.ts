import { createForms, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { afterEach, expect, test, vi } from 'vitest';
import { dom, single } from '../support/html.js';
import { editApp, post } from '../support/http.js';

const Note = single('old', Required());
const site = (options = {}) => editApp(() => new Note(), options);
const cookieOf = (response: any) => response.headers['set-cookie'][0].split(';')[0];

afterEach(() => vi.unstubAllEnvs());

test('the form of tab A is accepted after tab B was opened', async () => {
  const { agent } = site();
  const tabA = await agent.get('/edit');
  await agent.get('/edit');
  expect((await post(agent, '/edit', submit(tabA.text))).status).toBe(200);
});

test("a post without a token, or with another person's, is refused", async () => {
  const { app, agent, saved } = site();
  const others = await supertest(app).get('/edit');
  await agent.get('/edit');
  for (const body of ['x=new', 'x=new&_csrf=a.b', 'x=new&_csrf[a]=b', submit(others.text)])
    expect((await post(agent, '/edit', body)).status).toBe(403);
  expect((await agent.post('/edit').send({ x: 'new' })).body.status).toBe(403);
  expect(saved).toEqual([]);
});

test('a same-origin post whose cookie has gone is 403 with its entries, and can be sent again', async () => {
  const { app, agent, saved } = site();
  const body = submit((await supertest(app).get('/edit')).text, { x: 'typed' });
  const refused = await post(agent, '/edit', body).set('Sec-Fetch-Site', 'same-origin');
  expect([refused.status, dom(refused.text).value('x'), saved]).toEqual([403, 'typed', []]);
  expect(dom(refused.text).texts('[data-ef-summary] li')).toEqual([expect.stringContaining('expired')]);
  await post(agent, '/edit', submit(refused.text));
  expect(saved).toEqual([{ x: 'typed' }]);
});

test.each([
  ['Origin', 'https://elsewhere.example'],
  ['Origin', 'null'],
  ['Sec-Fetch-Site', 'cross-site'],
  ['Sec-Fetch-Site', 'same-site'],
])('a forged post with %s: %s gets no prefilled form', async (header, value) => {
  const response = await post(site().agent, '/edit', 'x=planted&_csrf=a.b').set(header, value);
  expect([response.status, response.text.includes('planted')]).toEqual([403, false]);
});

test('cookies are HttpOnly and SameSite, Secure behind HTTPS, and pages with a token are private', async () => {
  const { app } = site();
  const plain = await supertest(app).get('/edit');
  const secure = await supertest(app).get('/edit').set('X-Forwarded-Proto', 'https');
  expect(plain.headers['set-cookie']).toEqual([
    expect.stringMatching(/^ef-csrf=[\w-]+; Path=\/; HttpOnly; SameSite=Lax$/),
  ]);
  expect(secure.headers['set-cookie']).toEqual([
    expect.stringMatching(/^__Host-ef-csrf=.*; HttpOnly; SameSite=Lax; Secure$/),
  ]);
  expect(plain.headers['cache-control']).toBe('private, no-cache');
  expect(
    (
      await post(supertest(app), '/edit', submit(secure.text))
        .set('X-Forwarded-Proto', 'https')
        .set('Cookie', cookieOf(secure))
    ).status,
  ).toBe(200);
});

test('secrets can be rotated', async () => {
  const page = await site({ secret: 'old' }).agent.get('/edit');
  const statusWith = async (secret: string[]) =>
    (await post(site({ secret }).agent, '/edit', submit(page.text)).set('Cookie', cookieOf(page))).status;
  expect([await statusWith(['new', 'old']), await statusWith(['new'])]).toEqual([200, 403]);
});

test('in production a missing secret stops start-up', () => {
  vi.stubEnv('NODE_ENV', 'production');
  for (const secret of [undefined, '', []])
    expect(() => createForms({ secret })).toThrow('A secret is required in production');
});
