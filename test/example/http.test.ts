import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { submit } from 'express-editorfor/testing';
import Libsql from 'libsql';
import supertest from 'supertest';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { copyOfSeeded, startExample } from '../support/example.js';
import { folderWith, ROOT } from '../support/files.js';
import { dom } from '../support/html.js';
import { fillIn, post, send } from '../support/http.js';

const settings = { DATABASE: copyOfSeeded(), SECRET: 'shared' };
let example: Awaited<ReturnType<typeof startExample>>;
beforeAll(async () => {
  example = await startExample(settings);
});
afterAll(() => example.stop());

const visitor = () => supertest.agent(example.url);
const cities = async (query: object) =>
  (await visitor().get('/_forms/lookups/cities').query(query)).body.map(({ label }: any) => label);

function runSql(file: string, sql: string) {
  const database = new Libsql(file);
  database.exec(sql);
  database.close();
}

async function another(env: Record<string, string>) {
  const other = await startExample(env);
  onTestFinished(other.stop);
  return supertest.agent(other.url);
}

test.each([
  ['zur', 'Zürich'],
  ['ZÜRICH', 'Zürich'],
  ['Zu\u0308rich', 'Zürich'],
  ['lodz', 'Łódź'],
  ['"new (york', 'New York City'],
])('the cities for %s start with %s', async (term, label) => {
  expect((await cities({ term }))[0]).toBe(label);
});

test('cities are narrowed by country, and no term is query syntax', async () => {
  expect((await cities({ term: 'paris', 'parents[country]': 'US' }))[0]).toBe('Paris, TX, US');
  expect(await cities({ term: '' })).toHaveLength(10);
  for (const term of ['%', '_', '"', '(', '*', 'zur OR lodz', '\0', '\u0345'])
    expect(await cities({ term, 'parents[country]': '"' })).toEqual([]);
});

test("saving over someone else's newer edit gives a message and keeps what was typed", async () => {
  const agent = visitor();
  const stale = await agent.get('/customers/1/edit');
  await fillIn(visitor(), '/customers/1/edit', { notes: 'Theirs', phone: '+41 44 000 00 09' });
  const refused = await post(agent, '/customers/1/edit', submit(stale.text, { notes: 'Mine' }));
  expect([refused.status, dom(refused.text).texts('[data-ef-summary] li, textarea')]).toEqual([
    422,
    [expect.stringContaining('someone else changed this to “Theirs”'), 'Mine'],
  ]);
  expect((await agent.get('/customers/1')).text).toContain('Theirs');
  expect((await post(agent, '/customers/1/edit', submit(refused.text))).status).toBe(303);
  expect((await agent.get('/customers/1')).text).toMatch(/\+41 44 000 00 09.*Mine/s);
});

test('all cities are paged, searched and filtered', async () => {
  const page = async (query: string) => dom((await visitor().get(`/cities?${query}`)).text);
  expect((await page('page=2')).texts('.ef-pager p')).toEqual(['26 to 50 of 135,233']);
  expect((await page('q=zurich')).texts('td')[0]).toBe('Zürich');
  expect((await page('q=paris&filter.country.label=United+States')).texts('td')[0]).toBe('Paris, TX, US');
  expect((await page('q=%25')).texts('.ef-empty')).toEqual(['No matches']);
});

test('a customer that has orders is not deleted', async () => {
  expect((await fillIn(visitor(), '/customers/1/delete')).text).toContain('This customer has orders');
  expect((await visitor().get('/customers/1')).status).toBe(200);
});

test('an attachment survives a failed post, and holds no lock while it arrives', async () => {
  const agent = visitor();
  const page = await agent.get('/orders/1/edit');
  const headers = {
    cookie: page.headers['set-cookie']![0]!.split(';')[0],
    'x-csrf-token': dom(page.text).value('_csrf'),
    'content-type': 'multipart/form-data; boundary=b',
    'content-length': 9999,
  };
  const slow = request(`${example.url}/orders/1/edit`, { method: 'POST', headers }).on('error', () => undefined);
  await new Promise((resolve) => slow.write('--b\r\n', resolve));
  const failed = await send(
    agent,
    '/orders/1/edit',
    submit(page.text, { 'address.street': '', attachment: new File(['note'], 'note.txt') }),
  );
  expect((await post(agent, '/orders/1/edit', submit(failed.text, { 'address.street': 'Weg 2' }))).status).toBe(303);
  slow.destroy();
  expect(String((await agent.get('/orders/1/attachment')).body)).toBe('note');
});

test('a sign-up is put aside, and finished in another browser and process', async () => {
  const aside = await fillIn(
    visitor(),
    '/sign-up',
    { name: 'Late Mill', email: 'late@example.com' },
    { button: 'Save and finish later' },
  );
  const [agent, url] = [await another(settings), aside.headers.location];
  let page = await agent.get(url);
  for (const changes of [{ country: 'Spain' }, { acceptsTerms: true }, {}])
    page = await post(agent, url, submit(page.text, changes as any));
  expect((await agent.get(page.headers.location!)).text).toMatch(/Late Mill.*Spain/s);
});

test('an order that fails halfway is rolled back', async () => {
  runSql(
    settings.DATABASE,
    "CREATE TRIGGER fail BEFORE INSERT ON order_lines WHEN new.product = 'fails' BEGIN SELECT raise(ABORT, 'refused'); END",
  );
  const before = (await visitor().get('/orders/1')).text;
  expect(
    (await fillIn(visitor(), '/orders/1/edit', { 'address.street': 'Changed', 'lines[1].product': 'fails' })).status,
  ).toBe(500);
  expect((await visitor().get('/orders/1')).text).toBe(before);
});

test('the language switch is remembered, and numbers follow it', async () => {
  const agent = visitor();
  await agent.get('/?lang=de');
  const response = await agent.get('/customers/1/edit');
  const page = dom(response.text);
  expect([
    page.attributes('html', 'lang'),
    page.texts('[for=creditLimit]'),
    page.value('creditLimit'),
    page.value('country.label'),
  ]).toEqual([['de'], ['Kreditlimit'], '12.500,00', 'Schweiz']);
  expect(response.headers['content-security-policy']).toBe("default-src 'self'");
});

test("the gallery shows each model's source, each tenant's labels and each request's questions", async () => {
  const labels = async (path: string) => dom((await visitor().get(`/gallery/${path}`)).text).texts('label');
  expect(
    await Promise.all(
      ['conventions?tenant=clinic', 'conventions?tenant=school', 'questionnaire?questions=2'].map(labels),
    ),
  ).toEqual([['Patient', 'Case number'], ['Pupil', 'Class'], ['What do you order most?']]);
  const page = dom((await visitor().get('/gallery/when')).text);
  expect(page.texts('pre')[0]).toContain('export class Parcel');
  expect(page.texts('pre .hljs-keyword')).toContain('export');
});

test('of two forms on a page, only the one that was sent shows errors', async () => {
  const response = await fillIn(visitor(), '/gallery/two-forms', { 'up.name': 'Ada' });
  expect([response.status, dom(response.text).attributes('[aria-invalid]', 'name')]).toEqual([422, ['up.email']]);
});

test('another process with the same secret accepts a form, its check and its notice; its own flag hides the gallery', async () => {
  const second = await another({ ...settings, FEATURES_OFF: 'gallery' });
  const page = await visitor().get('/customers/new');
  const cookieOf = (response: any) => response.headers['set-cookie'][0].split(';')[0];
  const check = second
    .post('/_forms/checks/emailIsFree')
    .set({ Cookie: cookieOf(page), 'X-CSRF-Token': dom(page.text).value('_csrf') });
  expect((await check.send({ value: 'desk@shipping.example', with: { id: 0 } })).body).toEqual({ valid: false });
  const body = submit(page.text, { name: 'Two', email: 'two@example.com', country: 'Spain' });
  const saved = await post(second, '/customers/new', body).set('Cookie', cookieOf(page));
  expect(
    dom((await visitor().get(saved.headers.location).set('Cookie', cookieOf(saved))).text).texts('.ef-notice, h1'),
  ).toEqual(['Saved', 'Two']);
  expect((await second.get('/gallery/when')).status).toBe(404);
});

test('a database of schema version 1 opens whole', async () => {
  const DATABASE = join(folderWith(), 'desk.db');
  runSql(DATABASE, readFileSync(`${ROOT}test/example/version-1.sql`, 'utf8'));
  const agent = await another({ DATABASE });
  expect(dom((await agent.get('/customers/1')).text).texts('dd')).toEqual([
    'Café Müller',
    'cafe@example.com',
    '+41 44 000 00 01',
    'Switzerland',
    'Zürich',
    'Silver',
    'Feb 29, 2020',
    '€99.95',
    'Yes',
    'No',
    'A note',
  ]);
  expect(dom((await agent.get('/orders/1')).text).texts('dd:not(:has(dl, table)), td')).toEqual([
    'Café Müller',
    'Jan 2, 2027, 4:04 AM',
    'Yes',
    'Enjoy',
    'Weg 1',
    '8001',
    'Switzerland',
    'Zürich',
    'Beans',
    '3',
    '€1.50',
    'a.txt',
    '€4.50',
  ]);
  expect(String((await agent.get('/orders/1/attachment')).body)).toBe('hi');
});

test('a database from a newer release is refused', async () => {
  const DATABASE = join(folderWith(), 'desk.db');
  runSql(DATABASE, 'PRAGMA user_version = 99');
  await expect(startExample({ DATABASE })).rejects.toThrow('has schema version 99');
});
