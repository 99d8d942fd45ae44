import { rmSync } from 'node:fs';
import { SEEDED, startExample } from './example.js';
import { SCRATCH } from './files.js';

/** Seeding takes seconds, so the example does it once, on its first start, and each test gets a copy. */
export default async function setup() {
  const clear = () => rmSync(SCRATCH, { recursive: true, force: true });
  clear();
  await (await startExample({ DATABASE: SEEDED })).stop();
  return clear;
}
