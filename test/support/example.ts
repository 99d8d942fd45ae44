import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, SCRATCH } from './files.js';
import { startServer } from './process.js';

export const SEEDED = join(SCRATCH, 'seeded/desk.db');

export function copyOfSeeded() {
  const folder = folderWith();
  cpSync(dirname(SEEDED), folder, { recursive: true });
  return join(folder, 'desk.db');
}

export function startExample(env: Record<string, string> = {}) {
  return startServer(['--import', 'tsx', 'example/server.ts'], { ...env, DATABASE: env.DATABASE ?? copyOfSeeded() });
}
