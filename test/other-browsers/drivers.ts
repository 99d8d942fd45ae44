import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import puppeteer from 'puppeteer-core';
import { vi } from 'vitest';

/** The little that the scenarios ask of a browser. Clicks and keys are real ones. */
export interface Driver {
  open(url: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  type(selector: string, text: string): Promise<unknown>;
  press(selector: string, key: keyof typeof KEYS): Promise<unknown>;
  choose(selector: string, file: string): Promise<unknown>;
  evaluate(expression: string): Promise<any>;
  close(): Promise<unknown>;
}

const KEYS = { Enter: '\uE007', ArrowDown: '\uE015', Tab: '\uE004' };

function installed(path: string, ...packages: string[]) {
  if (existsSync(path)) return path;
  const apt = (...args: string[]) => {
    const [command = '', ...rest] = [...(process.getuid?.() === 0 ? [] : ['sudo', '-n']), 'apt-get', ...args];
    execFileSync(command, rest, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  };
  apt('update', '-qq');
  apt('install', '-y', '-qq', '--no-install-recommends', ...packages);
  return path;
}

export async function firefox(): Promise<Driver> {
  const executablePath = process.env.FIREFOX_PATH ?? installed('/usr/bin/firefox-esr', 'firefox-esr');
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: { width: 1000, height: 1600 },
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    click: (selector) => page.click(selector),
    type: (selector, text) => page.type(selector, text),
    press: async (_, key) => page.keyboard.press(key),
    choose: async (selector, file) => ((await page.$(selector)) as any).uploadFile(file),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** WebKitGTK, through its own WebDriver server and on a display of its own. */
export async function webkit(): Promise<Driver> {
  const port = await freePort();
  const command = [installed('/usr/bin/WebKitWebDriver', 'webkit2gtk-driver'), `--port=${port}`, '--host=127.0.0.1'];
  const server = spawn(
    installed('/usr/bin/xvfb-run', 'xvfb', 'xauth'),
    ['-a', '-s', '-screen 0 1200x1600x24', ...command],
    { detached: true, stdio: 'ignore' },
  );
  const stop = () => process.kill(-server.pid!);
  async function call(path: string, body?: object, method = body ? 'POST' : 'GET') {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(40_000),
    });
    const { value } = (await response.json()) as any;
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  const { sessionId } = await vi
    .waitFor(() => call('/status'), { timeout: 20_000, interval: 200 })
    .then(() => call('/session', { capabilities: {} }))
    .catch((error) => Promise.reject(stop() && error));
  const session = `/session/${sessionId}`;
  const element = async (value: string) =>
    `${session}/element/${Object.values(await call(`${session}/element`, { using: 'css selector', value }))[0]}`;
  const type = async (selector: string, text: string) => call(`${await element(selector)}/value`, { text });
  return {
    type,
    choose: type,
    open: (url) => call(`${session}/url`, { url }),
    click: async (selector) => call(`${await element(selector)}/click`, {}),
    press: (selector, key) => type(selector, KEYS[key]),
    evaluate: (expression) => call(`${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    close: () => call(session, undefined, 'DELETE').finally(stop),
  };
}
