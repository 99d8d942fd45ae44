import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import { Choices, Field, mapOf, ReadOnly } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import multer from 'multer';
import { describe, expect, test } from 'vitest';
import { dom, make, single } from '../support/html.js';
import { editApp, post } from '../support/http.js';

class Line {
  @Field() qty = 1;
  @ReadOnly() price = 0;
  @Field([String]) tags = ['t'];
}
class Order {
  @Field() größe = '';
  @Field() paid = false;
  @Choices(['a', 'b']) roles = ['a'];
  @Field([() => Line]) lines = [1, 2, 3].map((price) => make(Line, { price }));
  @Field([[Number]]) grid = [[1], [2, 3]];
  @Field(mapOf(Number)) prices = { eur: 1 };
}

const PARSERS: [string, any[]][] = [
  ['no parser', []],
  ['express.urlencoded, simple', [express.urlencoded({ extended: false })]],
  ['express.urlencoded, extended', [express.urlencoded({ extended: true })]],
  ['express.json', [express.json()]],
  ['express.raw', [express.raw({ type: ['urlencoded', 'json'] })]],
  ['multer', [multer().any()]],
];

describe.each(PARSERS)('after %s', (_, before) => {
  const expected = make(Order, {
    größe: 'Zoë & co',
    paid: true,
    roles: ['a', 'b'],
    lines: [make(Line, { price: 2, qty: 5 }), make(Line, { price: 3 })],
    grid: [[1], [2, 9]],
    prices: { eur: 4 },
  });

  test.each(['urlencoded', 'multipart'])('a %s form binds alike', async (kind) => {
    const { agent, saved } = editApp(() => new Order(), {}, before);
    const changes = {
      größe: 'Zoë & co',
      paid: true,
      roles: ['a', 'b'],
      'lines[1].qty': 5,
      'grid[1][1]': 9,
      'prices[0].Value': 4,
    };
    const send = (body: string) =>
      kind === 'urlencoded'
        ? post(agent, '/edit', body)
        : [...new URLSearchParams(body)].reduce(
            (request, [name, value]) => request.field(name, value),
            agent.post('/edit'),
          );
    const draft = await send(submit((await agent.get('/edit')).text, changes, { button: 'lines[0].$remove' }));
    await send(submit(draft.text));
    expect(saved).toEqual([expected]);
  });

  test('JSON binds alike', async () => {
    const { agent, saved } = editApp(() => new Order(), { csrf: false }, before);
    await agent.post('/edit').send({ paid: true, lines: [{ qty: 5, price: 0 }], 'prices.eur': 9 });
    expect(saved).toEqual([make(Order, { paid: true, lines: [make(Line, { qty: 5, price: 1 })] })]);
  });

  test('bytes that are not UTF-8 are an error that names the encoding', async () => {
    const response = await post(
      editApp(() => new (single('', Field()))(), { csrf: false }, before).agent,
      '/edit',
      'x=Ren%E9',
    );
    expect([response.status, dom(response.text).value('x'), response.text.includes('\uFFFD')]).toEqual([
      422,
      'René',
      false,
    ]);
    expect(dom(response.text).texts('#x-message')).toEqual([expect.stringContaining('UTF-8')]);
  });
});

describe('a body', () => {
  const send = async (type: string, body: string | Buffer, headers = {}) => {
    const { agent, saved } = editApp(() => new (single('', Field()))(), { csrf: false });
    const response = await agent
      .post('/edit')
      .set({ 'Content-Type': type, Accept: 'application/json', ...headers })
      .serialize((bytes: any) => bytes)
      .send(body);
    return saved[0]?.x ?? [response.status, response.body.detail];
  };
  const FORM = 'application/x-www-form-urlencoded';
  const part = (bytes: string) =>
    Buffer.from(`--b\r\nContent-Disposition: form-data; name="x"\r\n\r\n${bytes}\r\n--b--\r\n`, 'latin1');

  test.each([
    [`${FORM}; charset=iso-8859-1`, 'x=Ren%E9', 'René'],
    [`${FORM}; charset=windows-1252`, 'x=Ren%E9+%80', 'René €'],
    [FORM, 'x=René+100%', 'René 100%'],
    ['application/json', '\uFEFF{"x":"René"}', 'René'],
    ['application/json', Buffer.from('\uFEFF{"x":"René"}', 'utf16le'), 'René'],
    ['application/merge-patch+json', '{"x":7}', '7'],
  ])('of %s binds (%#)', async (type, body, value) => {
    expect(await send(type, body)).toBe(value);
  });

  test.each([
    ['application/json', '{"x":', 400, 'not valid JSON: Unexpected end'],
    ['application/json', '[1]', 400, 'must be an object'],
    ['application/json', Buffer.from('{"x":"René"}', 'latin1'), 400, 'not valid UTF-8'],
    [`${FORM}; charset=klingon`, 'x=%E9', 415, '"klingon"'],
    ['text/plain', 'x=1', 415, 'application/json'],
    ['multipart/form-data', 'x', 400, 'Boundary'],
    ['multipart/form-data; boundary=b', part('a').subarray(0, -9), 400, 'Unexpected end'],
    ['multipart/form-data; boundary=b', part('Ren\xe9'), 422, 'not accepted'],
  ])('of %s is refused with the cause (%#)', async (type, body, status, cause) => {
    expect(await send(type, body)).toEqual([status, expect.stringContaining(cause)]);
  });

  test.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('compressed with %s binds, within the limits after inflating', async (name, compress) => {
    const headers = { 'Content-Encoding': name };
    expect(await send(FORM, compress('x=1'), headers)).toBe('1');
    expect(await send('application/json', compress('{"x":"2"}'), headers)).toBe('2');
    expect(await send('multipart/form-data; boundary=b', compress(part('3')), headers)).toBe('3');
    expect(await send(FORM, compress(`x=${'a'.repeat(3e6)}`), headers)).toEqual([
      413,
      expect.stringContaining('fieldBytes'),
    ]);
    expect(await send(FORM, 'x=1', headers)).toEqual([400, expect.stringContaining(name)]);
  });

  test('compressed in another way is refused', async () => {
    expect(await send(FORM, 'x=1', { 'Content-Encoding': 'lzma' })).toEqual([415, expect.stringContaining('lzma')]);
  });

  test.each([
    ['name="x"\r\nContent-Type: text/plain; charset=windows-1252', '\x805', '€5'],
    ['name="x"\r\nContent-Type: text/plain; charset="Shift_JIS"', '\x93\xfa\x96\x7b', '日本'],
    ['name=x', 'a\r\n--\r\r\nb', 'a\n--\n\nb'],
    ['name="x"\r\nContent-Type: text/plain; charset=klingon', 'a', [415, expect.stringContaining('klingon')]],
    [`name=x${';a="b'.repeat(16)}`, 'a', [400, expect.stringContaining('too many parameters')]],
    ['nom="x"', 'a', [400, expect.stringContaining('no name')]],
    ['name="x"\r\nnonsense', 'a', [400, expect.stringContaining('header')]],
  ])('with the part %j is read or refused, never dropped', async (header, bytes, result) => {
    const body = Buffer.from(`--b\r\nContent-Disposition: form-data; ${header}\r\n\r\n${bytes}\r\n--b--`, 'latin1');
    expect(await send('multipart/form-data; boundary=b', body)).toEqual(result);
  });
});
