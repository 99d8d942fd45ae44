import { setTimeout } from 'node:timers/promises';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { editApp, listen } from './http.js';

const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];

/** One serves all the files that a process runs, and ends with it. */
let browser: Promise<Browser> | undefined;

/** Chromium now and then never answers a close that meets a navigation. */
const closing = (open: { close(): Promise<void> }) =>
  Promise.race([open.close(), setTimeout(5000, undefined, { ref: false })]);

export const SCRIPT_ON_AND_OFF = [
  ['with the script', true],
  ['without the script', false],
] as const;

/** Opens a page. The test fails if a script throws there or the Content Security Policy is broken. */
export async function open(url: string, options: BrowserContextOptions = {}) {
  browser ??= chromium.launch({ executablePath: process.env.CHROME_PATH, args });
  const context = await (await browser).newContext({ locale: 'en-US', ...options });
  const page = await context.newPage();
  const problems: string[] = [];
  const posts: string[] = [];
  context.setDefaultTimeout(15_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && problems.push(message.text()));
  page.on(
    'request',
    (request) => request.method() === 'POST' && request.isNavigationRequest() && posts.push(request.postData() ?? ''),
  );
  onTestFinished(async () => {
    await closing(context);
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return { page, posts };
}

const strictPolicy = (_: any, response: any, next: any) => {
  response.set('Content-Security-Policy', "default-src 'self'");
  next();
};

/** Serves a model's form and opens it. */
export async function openForm(
  Model: new () => object,
  { script = true, options = {}, before = [] as any[], context = {} } = {},
) {
  const site = editApp(() => new Model(), options, strictPolicy, before);
  const { url } = await listen(site.app);
  return { ...site, url, ...(await open(`${url}/edit`, { javaScriptEnabled: script, ...context })) };
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const save = (page: Page) => button(page, 'Save').click();
export const focused = (page: Page) =>
  page.evaluate(() => document.activeElement?.id || document.activeElement?.textContent?.trim());
export const texts = (page: Page, selector: string) => expect.poll(() => page.locator(selector).allTextContents());
export const values = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).evaluateAll((all: any[]) => all.map(({ value }) => value)));

/** A promise that the test settles, to hold an answer back. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
