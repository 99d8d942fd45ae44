import { submit } from 'express-editorfor/testing';
import S3rver from 's3rver';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/files.js';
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
