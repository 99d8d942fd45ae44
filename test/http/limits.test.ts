import { afterAll, beforeAll, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { startServer } from '../support/process.js';

const SERVER = `
import express from 'express';
import { createForms, defineModel, Field } from 'express-editorfor';
class Row { a = 1; b = 1; c = 1; d = 1; e = 1; f = 1; g = 1; h = 1; i = 1; }
defineModel(Row, Object.fromEntries(Object.keys(new Row()).map((name) => [name, Field()])));
class Sheet { text = ''; rows = []; files = []; }
defineModel(Sheet, { text: Field(), rows: Field([() => Row]), files: Field([File]) });
const forms = createForms({ csrf: false, cache: true });
const app = express().post('/', async (request, response) => {
  const form = await forms.bind(Sheet, request);
  return form.isValid ? response.json({ rows: form.model.rows.length, files: form.model.files.length }) : forms.render(response, 'Pages/Form', form);
});
app.use((error, request, response, next) => response.status(error.status ?? 500).json({ limit: error.limit, message: error.message }));
const server = app.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/'));
`;

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer(['--max-old-space-size=256', `${folderWith({ 'server.js': SERVER })}/server.js`]);
});
afterAll(() => server.stop());

const MIB = 2 ** 20;
const times = (count: number, make: (at: number) => string) => Array.from({ length: count }, (_, at) => make(at));
const form = (body: BodyInit) => ({
  body,
  headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
  duplex: 'half',
});
const json = (body: string) => ({ body, headers: { 'Content-Type': 'application/json' } });
const rows = (count: number, value: string) =>
  times(count, (at) =>
    [`rows.index=${at}`, ...[...'abcdefghi'].map((name) => `rows[${at}].${name}=${value}`)].join('&'),
  ).join('&');

function multipart(count: number, make: () => string | File, name = 'files') {
  const body = new FormData();
  for (let at = 0; at < count; at++) body.append(name, make());
  return { body };
}
const emptyParts = (count: number) => ({
  body: `${'--b\r\nContent-Disposition: form-data; name="files"\r\n\r\n\r\n'.repeat(count)}--b--`,
  headers: { 'Content-Type': 'multipart/form-data; boundary=b' },
});
const files = (count: number, bytes: number, name?: string) =>
  multipart(count, () => new File([new Uint8Array(bytes)], 'f'), name);
function chunked(init: RequestInit) {
  const { body, headers } = new Request(server.url, { ...init, method: 'POST' });
  return { body, headers, duplex: 'half' };
}
const send = (init: object) => fetch(server.url, { ...init, method: 'POST' });

test.each([
  ['fieldBytes', 413, () => form(`text=${'a'.repeat(2 * MIB)}`)],
  ['fieldBytes', 413, () => chunked(form(`text=${'a'.repeat(3 * MIB)}`))],
  ['fieldBytes', 413, () => json(`{"text":"${'a'.repeat(2 * MIB)}"}`)],
  ['fieldBytes', 413, () => multipart(1, () => 'a'.repeat(2 * MIB + 5), 'text')],
  ['values', 413, () => form('a=1&'.repeat(64_001))],
  ['values', 413, () => json(`{"a":[${times(33, () => `[${times(2000, () => '{}')}]`)}]}`)],
  ['values', 413, () => emptyParts(64_001)],
  ['rows', 413, () => form(times(2001, (at) => `rows.index=${at}`).join('&'))],
  ['rows', 413, () => json(`{"rows":[${times(2001, () => '{}')}]}`)],
  ['depth', 400, () => form(`a${'.a'.repeat(16)}=1`)],
  ['depth', 400, () => json(`{"a":${'['.repeat(500_000)}${']'.repeat(500_000)}}`)],
  ['keyLength', 400, () => form(`${'a'.repeat(513)}=1`)],
  ['fileBytes', 413, () => files(1, 10 * MIB + 1, 'unknown')],
  ['files', 413, () => files(21, 1)],
  ['requestBytes', 413, () => files(6, 9 * MIB)],
  ['requestBytes', 413, () => chunked(files(6, 9 * MIB))],
])('past %s, the answer is a %d that names it (%#)', async (limit, status, make) => {
  const response = await send(make());
  expect([response.status, await response.json()]).toEqual([
    status,
    { limit, message: expect.stringContaining(limit) },
  ]);
});

test('at the limits nothing is cut, within a 256 MB heap', async () => {
  expect(await (await send(form(rows(2000, '2')))).json()).toEqual({ rows: 2000, files: 0 });
  expect(await (await send(files(20, 2 * MIB))).json()).toEqual({ rows: 0, files: 20 });
  expect(await (await send(files(1, 10 * MIB))).json()).toEqual({ rows: 0, files: 1 });
  expect((await send(form(`${'a'.repeat(512)}=1&a${'.a'.repeat(15)}=1`))).status).toBe(200);
  expect((await send(form(times(20_000, (at) => `${at}${'.a'.repeat(15)}=1`).join('&')))).status).toBe(200);
  const refused = await send(form(rows(2000, 'x')));
  expect([refused.status, (await refused.text()).match(/aria-invalid/g)?.length]).toEqual([422, 18_000]);
});
