import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { button, open, SCRIPT_ON_AND_OFF, save, texts } from '../support/browser.js';
import { copyOfSeeded, startExample } from '../support/example.js';

async function start(DATABASE = copyOfSeeded()) {
  const example = await startExample({ DATABASE });
  onTestFinished(example.stop);
  return { ...example, DATABASE };
}

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, javaScriptEnabled) => {
  test('a customer is refused, corrected, saved, and found again after a restart', async () => {
    const first = await start();
    const { page } = await open(first.url, { javaScriptEnabled });
    await page.getByRole('link', { name: 'New customer' }).click();
    for (const [id, text] of Object.entries({
      name: 'Zoë <b>',
      email: 'zoe@example.com',
      country: 'switzerland',
      city: 'zurich',
      creditLimit: '12,34',
    })) {
      await page.fill(`#${id}`, text);
    }
    await save(page);
    await texts(page, '[data-ef-summary] a').toEqual(['Credit limit: Enter a number, like 1,234.5']);
    await page.fill('#creditLimit', '€1,234.50');
    await save(page);
    await texts(page, '.ef-notice').toEqual(['Saved']);
    await first.stop();

    await page.goto(`${(await start(first.DATABASE)).url}/customers`);
    await page.getByRole('link', { name: 'Zoë <b>', exact: true }).click();
    await texts(page, 'dd').toEqual(expect.arrayContaining(['Switzerland', 'Zürich', '€1,234.50']));
  });

  test('an order gains a line and an attachment', async () => {
    const { page } = await open(`${(await start()).url}/orders/1/edit`, { javaScriptEnabled });
    await button(page, 'Add a line').click();
    await page.getByLabel('Product').nth(2).fill('Yeast');
    await page.getByLabel('Unit price').nth(2).fill('0.2');
    await page.setInputFiles('#attachment', {
      name: 'Lieferschein Łódź.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('note'),
    });
    await save(page);
    await texts(page, 'td:first-child').toEqual(['Rye flour, 25 kg', 'Sea salt, 5 kg', 'Yeast']);
    await texts(page, '.ef-card > dl > dd:last-child').toEqual(['€272.00']);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Download' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe('note');
    await texts(page, 'a[href$=attachment]').toEqual(['Download: Lieferschein Łódź.txt']);
  });
});
