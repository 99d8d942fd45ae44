import { S3Client } from '@aws-sdk/client-s3';
import express from 'express';
import { s3Storage } from 'express-editorfor/s3';
import { submit } from 'express-editorfor/testing';
import S3rver from 's3rver';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { listen } from '../support/http.js';
import { startServer } from '../support/process.js';

test('a file that one process kept in S3 is saved by another', async () => {
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: folderWith(),
    configureBuckets: [{ name: 'shop' }],
  });
  const S3_URL = `http://127.0.0.1:${(await s3.run()).port}`;
  const [one, two] = await Promise.all(
    [0, 1].map(() =>
      startServer(['--import', 'tsx', 'test/support/s3-server.ts'], { S3_URL, AWS_EC2_METADATA_DISABLED: 'true' }),
    ),
  );
  onTestFinished(async () => {
    await Promise.all([one!.stop(), two!.stop()]);
    await s3.close();
  });
  const page = await fetch(one!.url);
  const headers = { cookie: page.headers.getSetCookie()[0]!.split(';')[0]! };
  const failed = await fetch(one!.url, {
    method: 'POST',
    headers,
    body: submit(await page.text(), { file: new File(['Findings'], 'Bericht ü.txt') }),
  });
  expect(await (await fetch(`${S3_URL}/shop`)).text()).toMatch(/<Key>uploads\/\d+-/);
  const saved = await fetch(two!.url, {
    method: 'POST',
    headers,
    body: new URLSearchParams(submit(await failed.text(), { title: 'Q1' })),
  });
  expect(await saved.json()).toEqual(['Bericht ü.txt', 'Findings']);
  expect(one!.output() + two!.output()).not.toContain('Error');
});

async function storageOver(answer: express.RequestHandler, timeout?: number) {
  const { url } = await listen(express().use(express.raw({ type: () => true }), answer));
  const credentials = { accessKeyId: 'a', secretAccessKey: 'b' };
  const client = new S3Client({
    endpoint: url,
    region: 'test',
    forcePathStyle: true,
    defaultsMode: 'standard',
    credentials,
  });
  return s3Storage(client, { bucket: 'shop', timeout });
}

test('an upload that gets a 503 is sent again, whole and with no framing', async () => {
  const bodies: string[] = [];
  const storage = await storageOver(
    (request, response) => void response.status(bodies.push(String(request.body)) > 1 ? 200 : 503).end(),
  );
  await storage.put('a', new Blob(['Findings']));
  expect(bodies).toEqual(['Findings', 'Findings']);
});

test('no call waits for ever for a server that does not answer, or that stops half-way', async () => {
  const storage = await storageOver(
    (request, response) => void (request.path.endsWith('half') && response.write('x')),
    200,
  );
  const calls = [
    storage.put('a', new Blob(['x'])),
    storage.get('a'),
    storage.get('half'),
    storage.delete('a'),
    storage.list?.(),
  ];
  const outcomes = await Promise.allSettled(calls);
  expect(outcomes.map((each: any) => each.reason?.message)).toEqual(Array(5).fill('S3 took longer than 200 ms.'));
});
