import { Field, Required, Upload } from 'express-editorfor';
import multer from 'multer';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, make } from '../support/html.js';
import { editApp, listen } from '../support/http.js';

class Doc {
  @Required() title = '';
  @Upload({ accept: 'text/*,.pdf', maxBytes: 10 }) file: File | null = null;
  @Field([File]) extras: File[] = [];
}

async function send(
  entries: [string, string | File][],
  { stored = new Doc(), before = [] as any[], limits = {} } = {},
) {
  const { app, saved } = editApp(() => stored, { csrf: false, limits }, before);
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  const response = await fetch(`${(await listen(app)).url}/edit`, { method: 'POST', body });
  return { status: response.status, page: dom(await response.text()), model: saved[0] };
}
const text = (name: string, content = 'hello') => new File([content], name, { type: 'text/plain' });
const TITLE: [string, string] = ['title', 'Kept'];

describe.each([
  ['read by us', () => []],
  ['read by multer into memory', () => [multer().any()]],
  ['read by multer onto disk', () => [multer({ dest: folderWith() }).fields([{ name: 'file' }, { name: 'extras' }])]],
])('files %s', (_, parsers) => {
  test('bind to File values, one or many, with their names and without their folders', async () => {
    const files: [string, File][] = [
      ['file', text('Łódź "日本".txt', '0123456789')],
      ['extras', text('../../etc/x.txt')],
      ['extras', text('C:\\a\\b.txt', '')],
    ];
    const { model } = await send([TITLE, ...files], { before: parsers() });
    expect([model.file, ...model.extras].map(({ name }) => name)).toEqual(['Łódź "日本".txt', 'x.txt', 'b.txt']);
    expect([model.file instanceof File, model.file.type, await model.file.text()]).toEqual([
      true,
      'text/plain',
      '0123456789',
    ]);
  });

  test('left empty keep the stored file', async () => {
    const stored = make(Doc, { file: text('old.txt'), extras: [text('a')] });
    const { model } = await send([TITLE, ['file', new File([], '')], ['extras', new File([], '')]], {
      stored,
      before: parsers(),
    });
    expect([model.file, model.extras]).toEqual([stored.file, stored.extras]);
  });
});

test.each([
  ['past its own limit', 'file', text('a.txt', 'x'.repeat(11)), 422, 'Choose a file of at most 10 B'],
  ['past both limits', 'file', text('a.txt', 'x'.repeat(3000)), 422, 'Choose a file of at most 10 B'],
  ['past the limit of all files', 'extras', text('a.txt', 'x'.repeat(3000)), 413, 'Choose a file of at most 2 KiB'],
  ['of another type', 'file', new File(['x'], 'a.exe'), 422, 'Choose a file of this type: text/*, .pdf'],
])('a file %s is a field error, and the other entries are kept', async (_, name, file, status, message) => {
  const result = await send([[name, file], TITLE], { limits: { fileBytes: 2048 } });
  expect([result.status, result.page.texts(`#${name}-message`), result.page.value('title')]).toEqual([
    status,
    [message],
    'Kept',
  ]);
});

test('a valid file beside a blank title is kept, and the page says so', async () => {
  const { page } = await send(
    [
      ['title', ''],
      ['file', text('new.txt')],
    ],
    { stored: make(Doc, { file: text('old.txt') }) },
  );
  expect([page.texts('.ef-warning, .ef-note'), page.texts('label')]).toEqual([
    ['Stored: old.txt'],
    expect.arrayContaining(['Attached: new.txt']),
  ]);
});

test('the stored file can be removed', async () => {
  expect(
    (await send([TITLE, ['file.remove', 'true']], { stored: make(Doc, { file: text('old.txt') }) })).model.file,
  ).toBeNull();
});
