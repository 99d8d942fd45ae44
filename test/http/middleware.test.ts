import { once } from 'node:events';
import { createServer } from 'node:http';
import http2 from 'node:http2';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { createForms, Field, ReadOnly, Upload } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { body } from 'express-validator';
import serverless from 'serverless-http';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test } from 'vitest';
import { editor, make } from '../support/html.js';
import { editApp, post } from '../support/http.js';

class Line {
  @Field() qty = 1;
  @Field() note = '';
  @ReadOnly() price = 0;
}
class Address {
  @Field() city = '';
}
class Order {
  @Field() name = '';
  @Field([String]) roles: string[] = [];
  @Field() address = new Address();
  @Field([() => Line]) lines = [new Line()];
  @Upload() scan?: File;
}

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=b';
const PARTS =
  '--b\r\nContent-Disposition: form-data; name="name"\r\n\r\nx\r\n--b\r\nContent-Disposition: form-data; name="scan"; filename="a\\"\r\n\r\nhi\r\n--b--\r\n';
const extended = () => express.urlencoded({ extended: true });
const step = (change: (request: any) => unknown) => (request: any, _: any, next: any) => {
  change(request);
  next();
};
const mapLeaves = (value: any, change: (text: string) => string): any =>
  typeof value === 'string'
    ? change(value)
    : Object.assign(
        Array.isArray(value) ? [] : {},
        Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapLeaves(each, change)])),
      );

function site(...before: any[]) {
  const made = editApp(() => new Order(), { csrf: false }, ...before);
  const errors: string[] = [];
  made.app.use((error: Error, _request: any, response: any, _next: any) =>
    response.status(500).end(String(errors.push(error.message))),
  );
  return { ...made, errors };
}

describe.each([true, false])('after express.urlencoded({ extended: %s })', (isExtended) => {
  const bound = async (text: string, ...middleware: any[]) => {
    const { agent, saved, errors } = site(express.urlencoded({ extended: isExtended }), middleware);
    await post(agent, '/edit', text);
    return saved[0] ?? errors[0];
  };

  test('what middleware removed stays removed', async () => {
    const only = step((request) => Object.assign(request, { body: { name: request.body.name } }));
    expect(await bound('name=x&roles[0]=admin&lines[0].qty=2&address[city]=%E9', only)).toEqual(
      make(Order, { name: 'x' }),
    );
  });

  test('what it changed stays changed, under the name that was sent', async () => {
    const shout = step((request) =>
      Object.assign(request, { body: mapLeaves(request.body, (text) => text.replace(/<.*>/, '')) }),
    );
    const page = submit(await editor(new Order()), {
      'address.city': '<b>Bern',
      'lines[0].note': 'a<i>',
      'lines[0].qty': 2,
    });
    expect(await bound(`${page}&roles[3]=r<b>`, shout)).toMatchObject({
      address: { city: 'Bern' },
      roles: ['r'],
      lines: [{ qty: 2, note: 'a' }],
    });
  });
});

test("express-validator's sanitizer on a nested name is kept, and so is a value that middleware adds", async () => {
  const { agent, saved } = site(
    extended(),
    body('address.city').toUpperCase(),
    step((request) => request.body.roles.pop()),
  );
  await post(agent, '/edit', 'address[city]=bern&roles[0]=a&roles[1]=admin');
  expect(saved).toMatchObject([{ address: { city: 'BERN' }, roles: ['a'] }]);
});

test('names are recovered from a compressed body, and from behind a wrapped parser', async () => {
  const parser = extended();
  const { agent, saved } = site((...args: [any, any, any]) => parser(...args));
  await agent
    .post('/edit')
    .set({ 'Content-Type': FORM, 'Content-Encoding': 'gzip' })
    .serialize((bytes: any) => bytes)
    .send(gzipSync('lines[0].qty=2'));
  expect(saved).toMatchObject([{ lines: [{ qty: 2 }] }]);
});

test.each([
  ['reshaped what the parser mangled', [extended(), step((request) => request.body.lines.pop())], 'extended: false'],
  [
    'read the body and left nothing',
    [
      (request: any, _: any, next: any) =>
        request.resume().on('end', () => next(void Object.assign(request, { body: {} }))),
    ],
    'left no request.body',
  ],
])('where middleware has %s, the programmer is told', async (_, before, advice) => {
  const { agent, saved, errors } = site(before);
  await post(agent, '/edit', 'lines[0].qty=2&lines[1].qty=3');
  expect([saved, errors]).toEqual([[], [expect.stringContaining(advice)]]);
});

test('a multipart body that express.raw has read binds, with a file whose name ends in a backslash', async () => {
  const { agent, saved } = site(express.raw({ type: '*/*' }));
  await agent.post('/edit').set('Content-Type', MULTIPART).send(PARTS);
  expect([saved[0].name, await saved[0].scan.text()]).toEqual(['x', 'hi']);
});

describe('under serverless-http', () => {
  const invoke = async (type: string, text: string | Buffer, before: any[] = [], headers = {}) => {
    const { app, saved, errors } = site(before);
    const event = {
      httpMethod: 'POST',
      path: '/edit',
      headers: { 'content-type': type, ...headers },
      body: Buffer.from(text).toString('base64'),
      isBase64Encoded: true,
    };
    await serverless(app)(event, {});
    return saved[0] ?? errors[0];
  };

  test('multipart and compressed bodies bind', async () => {
    expect((await invoke(MULTIPART, PARTS)).name).toBe('x');
    expect((await invoke(FORM, gzipSync('name=x'), [], { 'content-encoding': 'gzip' })).name).toBe('x');
  });

  test.each(['lines[0].qty=2', 'lines[0].qty=2&lines[0].note=a', 'lines=&lines.index=0&lines[0].qty=2'])(
    '%s binds after the extended parser, or the programmer is told',
    async (text) => {
      const result = await invoke(FORM, text, [extended()]);
      expect(typeof result === 'string' ? result.includes('extended: false') : result.lines[0].qty === 2).toBe(true);
    },
  );
});

test('an HTTP/2 body with no length binds', async () => {
  const forms = createForms({ csrf: false });
  const server = http2.createServer(async (request, response) =>
    response.end((await forms.bind(Order, request)).model.name),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = http2.connect(`http://127.0.0.1:${(server.address() as any).port}`);
  onTestFinished(() => void client.close(() => server.close()));
  const stream = client.request({ ':method': 'POST', 'content-type': FORM });
  stream.end('name=x');
  expect((await stream.toArray()).join()).toBe('x');
});

test('requests are left alone where no parser can run before us', async () => {
  const report = (request: any, response: any) => response.end(String(Object.hasOwn(request, 'push')));
  const servers = [
    createServer(report),
    express().use(
      step(() => {}),
      report,
    ),
    site().app.post('/other', report),
    site(extended()).app.post('/other', report),
  ];
  const patched = await Promise.all(
    servers.map(async (server) => (await post(supertest(server), '/other', 'a=1')).text),
  );
  expect(patched).toEqual(['false', 'false', 'false', 'true']);
});
