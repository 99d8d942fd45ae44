import assert from 'node:assert/strict';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { startServer } from './load.js';
import { median, printFigures, printVerdict } from './measure.js';

const [POSTS, MEGABYTES, ROUNDS] = [10, 200, 3];
const MEGABYTE = Buffer.from(Array.from({ length: 1e6 }, (_, at) => Math.imul(at, 2654435761) >>> 24));

function* body(): Generator<Buffer | string> {
  yield '--boundary-of-the-benchmark\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n';
  for (let sent = 0; sent < MEGABYTES; sent++) yield MEGABYTE;
  yield '\r\n--boundary-of-the-benchmark--\r\n';
}

function upload(url: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const headers = { 'content-type': 'multipart/form-data; boundary=boundary-of-the-benchmark' };
    pipeline(
      body,
      request(url, { method: 'POST', headers, agent: false }, (response) => resolve(text(response))),
    ).catch(reject);
  });
}

async function measure(name: 'uploads' | 'multer'): Promise<{ rate: number; added: number }> {
  const { url, stop } = await startServer(name);
  const memory = async (): Promise<{ now: number; most: number }> => (await fetch(`${url}/memory`)).json() as never;
  const before = await memory();
  const start = performance.now();
  for (const size of await Promise.all(Array.from({ length: POSTS }, () => upload(url))))
    assert.equal(Number(size), MEGABYTES * 1e6);
  const rate = (POSTS * MEGABYTES * 1000) / (performance.now() - start);
  const added = (await memory()).most - before.now;
  await stop();
  return { rate, added };
}

export async function benchUploads(): Promise<void> {
  const rounds: Record<'ours' | 'multer', { rate: number; added: number }>[] = [];
  while (rounds.length < ROUNDS) rounds.push({ ours: await measure('uploads'), multer: await measure('multer') });
  const figures = (name: 'rate' | 'added') => ({
    'express-editorfor': median(rounds.map(({ ours }) => ours[name])),
    'multer with disk storage': median(rounds.map(({ multer }) => multer[name])),
  });
  const [rates, added] = [figures('rate'), figures('added')];
  printFigures(`${POSTS} uploads of ${MEGABYTES} MB at once`, rates, 'MB/s');
  printVerdict("of multer's rate", rates['express-editorfor'] / rates['multer with disk storage'], 'at least', 0.8);
  printFigures('The most resident memory that they add', added, 'MB');
  printVerdict('MB', added['express-editorfor'], 'at most', 100);
}
