import assert from 'node:assert/strict';
import { FORM_HEADERS, load, type Server, startServer } from './load.js';
import { beside, printFigures, printVerdict } from './measure.js';
import { bodyOf, SAMPLES } from './work.js';

// Rounds are short, so that the servers of one round meet the machine in the same state.
const ROUND = { duration: 0.25, sampleInt: 50 };
const ROUNDS = 41;
const WARM_UP = 20;
const STATUS = { GET: 200, POST: 303 };

/** Checks that a server protects and validates its form, and gives its page and the requests to load it with. */
async function prepare(server: Server): Promise<{ server: Server; page: string; GET: object[]; POST: object[] }> {
  const response = await fetch(server.url);
  const text = await response.text();
  const token = /name="_csrf" value="([^"]+)"/.exec(text)?.[1] as string;
  const headers = { ...FORM_HEADERS, cookie: response.headers.getSetCookie()[0]?.split(';')[0] as string };
  const bodies = SAMPLES.map((values) => `_csrf=${token}&${bodyOf(values)}`);
  const statusOf = async (body: string): Promise<number> =>
    (await fetch(server.url, { method: 'POST', headers, body, redirect: 'manual' })).status;
  const [good = ''] = bodies;
  assert.deepEqual(
    await Promise.all([good, good.replace('%40', ''), good.replace(token, 'x')].map(statusOf)),
    [303, 422, 403],
  );
  return {
    server,
    page: text.replace(token, '').replace(/>\s+/g, '>').trim(),
    GET: [{ method: 'GET', headers: { cookie: headers.cookie } }],
    POST: bodies.map((body) => ({ method: 'POST', headers, body })),
  };
}

export async function benchHttp(): Promise<void> {
  const names = ['ours', 'byHand', 'noETag'] as const;
  const sides = await Promise.all(names.map(async (name) => prepare(await startServer(name))));
  for (const { page } of sides) assert.equal(page, sides[0]?.page);
  for (const method of ['GET', 'POST'] as const) {
    const rates: number[][] = sides.map(() => []);
    for (let round = 0; round < WARM_UP + ROUNDS; round++) {
      for (const [at, side] of sides.entries())
        rates[at]?.push(await load(side.server, [STATUS[method]], { ...ROUND, requests: side[method] }));
    }
    const [ours = 0, byHand = 0, noETag = 0] = rates.map((all) =>
      beside(rates[0]?.slice(WARM_UP) ?? [], all.slice(WARM_UP)),
    );
    printFigures(
      `${method} over HTTP`,
      { 'express-editorfor': ours, 'hand-written Express and Eta': byHand, '  with its ETag turned off': noETag },
      'requests/s',
    );
    printVerdict('of the hand-written rate', ours / byHand, 'at least', method === 'GET' ? 0.75 : 0.85);
  }
  for (const { server } of sides) server.stop();
}
