import { createRequire } from 'node:module';
import type axe from 'axe-core';
import { HtmlValidate } from 'html-validate';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { open } from '../support/browser.js';
import { startExample } from '../support/example.js';
import { dom } from '../support/html.js';

const validator = new HtmlValidate({
  root: true,
  extends: ['html-validate:standard', 'html-validate:a11y', 'html-validate:document'],
  // The combobox pattern needs a listbox that is not a <select>.
  rules: { 'require-sri': 'off', 'prefer-native-element': ['error', { exclude: ['listbox'] }] },
});
const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

/** Markup that is the same but for its tokens is validated once. */
const validated = new Set<string>();

async function invalidIn(markup: string) {
  const key = markup.replace(/name="(_csrf|\$wizard)" value=".*?"/g, '');
  if (validated.has(key)) return [];
  validated.add(key);
  const { results } = await validator.validateString(markup);
  return results.flatMap(({ messages }) =>
    messages.map(({ ruleId, message, selector }) => `${ruleId}: ${message} at ${selector}`),
  );
}

/** A gallery page's source is the same in every state, and judging its many colours is most of the work. */
async function faultsAsSeen(page: Page, withSource: boolean) {
  const context = { exclude: withSource ? [] : ['.desk-source code'] };
  const violations: axe.Result[] = await page.evaluate(
    async ([context, runOnly]) =>
      (await (window as any).axe.run(context, { runOnly, resultTypes: ['violations'] })).violations,
    [context, WCAG],
  );
  const overflows = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  return [
    ...violations.flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    ),
    ...(overflows ? ['The page scrolls sideways.'] : []),
  ];
}

const VIEWS = {
  default: [
    ['light', 1280],
    ['dark', 360],
  ],
  bootstrap5: [['light', 768]],
} as const;

describe.each(['default', 'bootstrap5'] as const)('in the %s theme, in each scheme and width', (THEME) => {
  async function faultsOf(page: Page, withSource = false) {
    const faults = await invalidIn(await page.content());
    for (const [colorScheme, width] of VIEWS[THEME]) {
      await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize({ width, height: 800 })]);
      faults.push(...(await faultsAsSeen(page, withSource)).map((fault) => `${colorScheme}, ${width} wide: ${fault}`));
    }
    return faults;
  }

  let example: Awaited<ReturnType<typeof startExample>>;
  beforeAll(async () => {
    example = await startExample({ THEME, NODE_ENV: 'production', SECRET: 'test' });
  });
  afterAll(() => example.stop());

  test('no page has a fault: empty, in error, or with suggestions open', { timeout: 600_000 }, async () => {
    const linked = dom(await (await fetch(example.url)).text()).attributes('main a', 'href');
    const paths = [
      '/',
      ...linked,
      '/customers/1',
      '/customers/2/edit',
      '/customers/99',
      '/orders/1',
      '/orders/1/edit',
      '/customers/1/delete',
      '/cities?q=qqqq',
    ];
    const { page } = await open(example.url, { reducedMotion: 'reduce' });
    await page.addInitScript({ path: createRequire(import.meta.url).resolve('axe-core/axe.min.js') });
    const faults: string[] = [];
    const seen = { error: 0, open: 0 };
    const note = (state: string, found: string[]) =>
      faults.push(...found.map((fault) => `${page.url()} ${state}: ${fault}`));
    for (const path of paths) {
      note('as sent', await invalidIn(await (await page.goto(example.url + path))!.text()));
      note('empty', await faultsOf(page, true));
      if ((await page.locator('form').count()) === 0) continue;
      if ((await page.getByRole('combobox').and(page.locator('input')).count()) > 0) {
        await page.locator('input[role=combobox]').first().fill('s');
        await page.locator('li[role=option]').first().waitFor();
        await page.keyboard.press('ArrowDown');
        note('open', await faultsOf(page));
        seen.open++;
      }
      // Sent past the script, so that it is the server that draws the errors.
      await page
        .locator('[inputmode]:not([readonly])')
        .evaluateAll((all: any[]) => all.map((each) => Object.assign(each, { value: 'x' })));
      await Promise.all([page.waitForEvent('load'), page.evaluate(() => document.forms[0]!.submit())]);
      note('sent', await faultsOf(page));
      seen.error += Math.min(await page.locator('[aria-invalid]').count(), 1);
    }
    expect(faults).toEqual([]);
    expect([paths.length > 20, seen.error > 15, seen.open > 3]).toEqual([true, true, true]);
  });
});
