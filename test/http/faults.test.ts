import { connect } from 'node:net';
import { AutoComplete, Binder, Check, Field, Remote, Validate } from 'express-editorfor';
import { describe, expect, test, vi } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom, single } from '../support/html.js';
import { editApp, fillIn, listen, post } from '../support/http.js';

describe.each([
  ['throws', () => Promise.reject(new Error('secret detail'))],
  ['hangs', () => new Promise<never>(() => undefined)],
])('code that %s', (how, fault) => {
  const signals: AbortSignal[] = [];
  const failing = (...args: any[]) => {
    signals.push({ ...args.at(-1) }.signal);
    return fault();
  };
  const options = {
    csrf: false,
    timeout: 20,
    lookups: { bad: { search: failing, resolve: failing } },
    checks: { bad: failing },
  };
  class SelfChecking {
    @Field() x = '';
    validate = failing;
  }

  test.each([
    ['a check', single('', Remote('bad')), 'x=typed'],
    ["a lookup's search", single('', AutoComplete('bad')), 'x.label=typed'],
    ["a lookup's resolve", single('', AutoComplete('bad')), 'x=CH&x.label=typed'],
    ['a binder', single('', Binder({ parse: failing, format: String })), 'x=typed'],
    ['validate', SelfChecking, 'x=typed'],
  ])('in %s never passes, leaks nothing and keeps the entry', async (_, Model, body) => {
    const { agent, saved, faults } = editApp(() => new Model(), options);
    const response = await post(agent, '/edit', body);
    expect([response.status, saved, dom(response.text).$('[type=text]').value]).toEqual([422, [], 'typed']);
    expect([response.text.includes('could not be checked'), response.text.includes('secret'), faults.length]).toEqual([
      true,
      false,
      1,
    ]);
    expect(signals.at(-1)?.aborted).toBe(how === 'hangs');
  });

  test('in a schema or a chain never passes', async () => {
    const Schema = single('', Field());
    Validate({ '~standard': { validate: fault } })(Schema);
    for (const Model of [
      Schema,
      single(
        '',
        Check((chain) => chain.custom(fault)),
      ),
    ]) {
      expect((await post(editApp(() => new Model(), options).agent, '/edit', 'x=a')).status).toBe(422);
    }
  });

  test('in a lookup still lets a stored value be shown and saved', async () => {
    const { agent, saved } = editApp(() => new (single('CH', AutoComplete('bad')))(), options);
    await fillIn(agent, '/edit');
    expect(saved).toEqual([{ x: 'CH' }]);
  });
});

test('an onError that throws takes nothing down', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const { agent } = editApp(() => ({}), {
    lookups: { bad: { ...countries, search: () => null as never } },
    onError: () => Promise.reject(new Error('no')),
  });
  expect((await agent.get('/_forms/lookups/bad')).status).toBe(500);
  expect(String(log.mock.calls[0]?.[0])).toContain('must return an array of { value, label }');
  log.mockRestore();
});

test('when a view throws, the posted entries come back in the built-in templates, and no other field', async () => {
  class Pay {
    @Field() amount = 1;
    @Field() internal = 'not for this page';
  }
  const views = folderWith({ 'edit/show.eta': '<%= model.no.such %>' });
  const { agent, faults } = editApp(() => new Pay(), { views, csrf: false });
  const response = await post(agent, '/edit', 'amount=abc');
  expect([
    response.status,
    dom(response.text).attributes('input', 'value'),
    response.text.includes('show.eta'),
  ]).toEqual([500, ['abc'], false]);
  expect(faults[0].message).toContain('show.eta:1');
});

test.each([
  ['multipart/form-data; boundary=b', '--b\r\nContent-Disposition: form-data; name="x"; filename="a"\r\n\r\npart'],
  ['application/x-www-form-urlencoded', 'x=part'],
])('a client that hangs up in the middle of %s saves nothing, and its request ends', async (type, start) => {
  const requests: any[] = [];
  const note = (request: any, _: any, next: any) => {
    requests.push(request);
    next();
  };
  const { app, agent, saved, faults } = editApp(() => new (single(null, Field(File)))(), { csrf: false }, note);
  const socket = connect((await listen(app)).port, '127.0.0.1');
  socket.write(
    `POST /edit HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\nContent-Length: 9999\r\n\r\n${start}`,
  );
  await expect.poll(() => requests[0]?.listenerCount('data')).toBe(1);
  socket.destroy();
  await expect.poll(() => requests[0].listenerCount('data')).toBe(0);
  expect([saved, faults, (await agent.get('/edit')).status]).toEqual([[], [], 200]);
});
