import { execSync } from 'node:child_process';
import { ROOT } from './files.js';

/** The tests run `dist`, which must never be older than the source. */
export default function setup() {
  execSync('npm run -s build:code', { cwd: ROOT });
}
