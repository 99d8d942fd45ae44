import { existsSync, readdirSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import express from 'express';
import {
  type ActionContext,
  Controller,
  createForms,
  Field,
  type FormsOptions,
  folderStorage,
  Get,
  Post,
  Required,
  redirect,
  Upload,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, make } from '../support/html.js';
import { editApp, listen, send } from '../support/http.js';

const disk = vi.hoisted(() => ({ isFull: false }));
vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>();
  const writev = () => Promise.reject(Object.assign(new Error('No space left on device'), { code: 'ENOSPC' }));
  return {
    ...fs,
    open: async (...args: [string]) => Object.assign(await fs.open(...args), disk.isFull ? { writev } : {}),
  };
});

class Report {
  @Required() title = '';
  @Upload({ accept: ['.txt'] }) file: File | null = null;
  @Upload() other: File | null = null;
  @Upload({ accept: ['image/png', '.txt'], verify: true }) checked: File | null = null;
}

const secret = 's'.repeat(32);
const text = (content = 'Findings', name = 'report.txt') => new File([content], name, { type: 'text/plain' });
// A temporary file goes whenever its `File` is collected, which may be just after it is listed.
const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });
const filesUnder = (folder: string) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true })
        .map((name) => join(folder, String(name)))
        .filter((path) => statOf(path)?.isFile())
    : [];

const temporary = folderWith();
beforeEach(() => void vi.stubEnv('TMPDIR', temporary));
afterEach(() => {
  disk.isFull = false;
});

function start(options: FormsOptions = {}, stored = new Report(), folder = folderWith()) {
  const site = editApp(() => stored, { secret, storage: folderStorage(folder), ...options });
  const answer = (page: any, changes = {}) => send(site.agent, '/edit', submit(page.text, changes));
  return { ...site, folder, answer, fill: async (changes: any) => answer(await site.agent.get('/edit'), changes) };
}

test('a valid file survives failed posts, under a private name of our own', async () => {
  const { fill, answer, saved, folder } = start();
  const failed = await answer(await fill({ file: text('Findings', '../<b>.txt') }));
  expect([failed.status, failed.text.includes('Attached: &lt;b&gt;.txt')]).toEqual([422, true]);
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/^[\da-f-]+$/)]);
  expect(
    [...filesUnder(folder), ...filesUnder(temporary)].map((path) => (statOf(path)?.mode ?? 0) & 0o077),
  ).not.toContainEqual(expect.toSatisfy((mode: number) => mode > 0));
  await answer(failed, { title: 'Q1' });
  expect([saved[0].file.name, saved[0].file.type, await saved[0].file.text()]).toEqual([
    '<b>.txt',
    'text/plain',
    'Findings',
  ]);
});

test('a new choice replaces a kept file, and a file that is not valid is not kept', async () => {
  const { fill, answer, saved, folder } = start();
  await fill({ file: text('x', 'run.exe') });
  expect(readdirSync(folder)).toEqual([]);
  await answer(await fill({ file: text() }), { title: 'Q1', file: text('Second') });
  expect(await saved[0].file.text()).toBe('Second');
});

test('an abandoned replacement is swept, and the stored file is whole; its token then asks again', async () => {
  const stored = make(Report, { file: text('Stored') });
  const { fill, answer, folder } = start({ keepUploadsFor: 200 }, stored);
  const failed = await fill({ file: text('Replacement') });
  await expect.poll(() => readdirSync(folder), { timeout: 5000 }).toEqual([]);
  expect(await stored.file?.text()).toBe('Stored');
  const lapsed = await answer(failed, { title: 'Q1' });
  expect([lapsed.status, dom(lapsed.text).texts('#file-message')[0]]).toEqual([
    422,
    expect.stringContaining('Choose the file again'),
  ]);
});

test('a token on another field, in another browser or altered asks for the file again', async () => {
  const { fill, app, agent, saved } = start();
  const token = dom((await fill({ file: text() })).text).value('file.$kept');
  for (const [who, field, sent] of [
    [agent, 'other', token],
    [supertest.agent(app), 'file', token],
    [agent, 'file', `A${token}`],
  ] as const) {
    const response = await send(
      who,
      '/edit',
      `${submit((await who.get('/edit')).text, { title: 'Q1' })}&${field}.$kept=${encodeURIComponent(sent)}`,
    );
    expect(dom(response.text).texts(`#${field}-message`)[0]).toContain('Choose the file again');
  }
  expect(saved).toEqual([]);
});

test('a kept file outlasts a restart', async () => {
  const first = start();
  const page = await first.agent.get('/edit');
  const failed = await first.answer(page, { file: text() });
  const second = start({}, undefined, first.folder);
  await supertest(second.app)
    .post('/edit')
    .set('Cookie', page.headers['set-cookie'] as any)
    .type('form')
    .send(submit(failed.text, { title: 'Q1' }));
  expect(await second.saved[0].file.text()).toBe('Findings');
});

const broken = () => Promise.reject(new Error('Storage is down'));
test.each([
  ['past the cap', { limits: { keptBytes: 4 } }, 0],
  ['where the storage throws', { storage: { put: broken, get: broken, delete: broken } }, 1],
  ['where the folder cannot be made', { storage: folderStorage(join(folderWith({ file: '' }), 'file/under')) }, 2],
])('%s, the page asks again and keeps the other entries', async (_, options, reported) => {
  const { fill, faults, folder } = start(options);
  const { text: page } = await fill({ title: 'Q1', file: text(), checked: text('x', 'a.exe') });
  expect([
    page.includes('Choose report.txt again'),
    dom(page).value('title'),
    readdirSync(folder),
    faults.length,
  ]).toEqual([true, 'Q1', [], reported]);
});

test('a full disk is an error at the field, with the other entries kept and no stray file', async () => {
  const { fill, faults } = start();
  const before = filesUnder(temporary);
  disk.isFull = true;
  const page = dom((await fill({ file: text('x'.repeat(2_000_000)), title: 'Q1' })).text);
  expect([page.texts('#file-message')[0], page.value('title'), faults[0]?.code]).toEqual([
    expect.stringContaining('again'),
    'Q1',
    'ENOSPC',
  ]);
  await expect.poll(() => filesUnder(temporary).filter((path) => !before.includes(path))).toEqual([]);
});

test('a hang-up and a bad token leave nothing', async () => {
  const { app, agent, folder } = start();
  const before = filesUnder(temporary);
  const added = () =>
    expect.poll(() => filesUnder(temporary).filter((path) => !before.includes(path)).length, { timeout: 5000 });
  const socket = connect((await listen(app)).port, '127.0.0.1');
  socket.write(
    `POST /edit HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 5000000\r\n\r\n--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n${'x'.repeat(2_000_000)}`,
  );
  await added().toBe(1);
  socket.destroy();
  await added().toBe(0);

  const body = submit((await agent.get('/edit')).text, { file: text('x'.repeat(2_000_000)) });
  body.set('_csrf', 'wrong');
  expect((await send(agent, '/edit', body)).status).toBe(403);
  expect(readdirSync(folder)).toEqual([]);
  await added().toBe(0);
});

test('verify judges a file by its content', async () => {
  const { forms } = start();
  const png = Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
    'base64',
  );
  const passes = async (content: any, name: string, type: string) => {
    const body = new FormData();
    body.set('title', 'Q1');
    body.set('checked', new File([content], name, { type }));
    return (await forms.bind(Report, body)).isValid;
  };
  expect([await passes(png, 'a.png', 'image/png'), await passes('Plain words', 'a.txt', 'text/plain')]).toEqual([
    true,
    true,
  ]);
  expect([await passes('<script>', 'a.png', 'image/png'), await passes('%PDF-1.7\n', 'a.txt', 'text/plain')]).toEqual([
    false,
    false,
  ]);
});

test("a kept file's token counts once, however often a post has it", async () => {
  class Album {
    @Required() title = '';
    @Field([File]) @Upload() files: File[] = [];
  }
  const { fill, agent, saved } = start({}, new Album() as any);
  const body = new URLSearchParams(submit((await fill({ files: [text()] })).text, { title: 'A' }));
  const [name, token] = [...body].find(([each, value]) => each.startsWith('files') && value.length > 40) as string[];
  for (let count = 0; count < 4; count++) body.append(name as string, token as string);
  await send(agent, '/edit', String(body));
  expect(saved[0].files).toHaveLength(1);
});

test('a file stays in a draft that is saved, resumed and saved again', async () => {
  const forms = createForms({ secret, storage: folderStorage(folderWith()) });
  let draft = '';
  @Controller('/report')
  class Reports {
    @Get() show({ request }: ActionContext) {
      return draft ? forms.resume(Report, draft, request) : new Report();
    }
    @Post() async save({ bind }: ActionContext) {
      draft = await (await bind(Report)).toDraft();
      return redirect('/report');
    }
  }
  const agent = supertest.agent(express().use(forms.router(new Reports())));
  for (const changes of [{ file: text() }, { title: 'Q1' }, {}])
    await send(agent, '/report', submit((await agent.get('/report')).text, changes));
  expect((await agent.get('/report')).text).toContain('Attached: report.txt');
});
