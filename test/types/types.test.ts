import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { tsc } from '../support/process.js';

test('the published types accept and refuse what expectations.ts says', async () => {
  expect(await tsc(`${ROOT}test/types`)).toEqual({ code: 0, output: '' });
});
