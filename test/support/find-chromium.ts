import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

// The shell is Chromium without its windows, and runs these tests three times as fast.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

const onPath = (name: string) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
const find = () =>
  [...NAMES.map(onPath), ...USUAL_PLACES, chromium.executablePath()].find((path) => path && existsSync(path));

function install() {
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  if (process.getuid?.() === 0 && onPath('apt-get')) {
    console.log("No Chrome or Chromium was found. Installing Debian's.");
    run('apt-get', 'update', '-qq');
    const add = (name: string) =>
      run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', name, 'fonts-liberation');
    try {
      add('chromium-headless-shell');
    } catch {
      add('chromium');
    }
  } else {
    console.log("No Chrome or Chromium was found. Installing Playwright's.");
    run(process.execPath, 'node_modules/playwright-core/cli.js', 'install', 'chromium');
  }
  return find();
}

export default function setup() {
  const path = process.env.CHROME_PATH || (find() ?? install());
  if (!path || !existsSync(path))
    throw new Error('The browser tests need Chrome or Chromium. Set CHROME_PATH to its executable.');
  process.env.CHROME_PATH = path;
}
