import { MergeEdits, Required, Upload } from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { Application } from '../support/application.js';
import { button, focused, gate, open, openForm, SCRIPT_ON_AND_OFF, save, texts } from '../support/browser.js';
import { folderWith } from '../support/files.js';
import { editApp, listen } from '../support/http.js';

const LETTER = `${folderWith({ 'letter.txt': 'Dear all' })}/letter.txt`;

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('two tabs edit one record', async () => {
    @MergeEdits()
    class Trip {
      @Required() name = 'Spring';
      @Required() city = 'Oslo';
      @Required() guide = 'Kim';
    }
    const site = editApp(() => site.saved.at(-1) ?? new Trip());
    const { page: mine } = await open(`${(await listen(site.app)).url}/edit`, { javaScriptEnabled: script });
    const theirs = await mine.context().newPage();
    await theirs.goto(mine.url());
    await theirs.fill('#city', 'Bergen');
    await theirs.fill('#guide', 'Lee');
    await save(theirs);
    await expect.poll(() => site.saved.length).toBe(1);
    await mine.fill('#name', 'Summer');
    await mine.fill('#guide', 'Max');
    await save(mine);
    await texts(mine, '#guide-message').toEqual([expect.stringContaining('someone else changed this to “Lee”')]);
    await save(mine);
    await expect.poll(() => site.saved[1]).toEqual({ name: 'Summer', city: 'Bergen', guide: 'Max' });
  });

  test("a wizard holds through Back, the browser's Back and a reload", async () => {
    const { page, saved } = await openForm(Application, { script });
    const at = async (step: string) => {
      await texts(page, '.ef-step-title').toEqual([step]);
      await page.waitForLoadState();
      expect(await page.title()).toContain(step);
    };
    const press = (name: string) => button(page, name).click();
    await page.fill('#email', 'ada@example.com');
    await page.fill('#password', 'hunter22');
    await page.fill('#repeat', 'hunter22');
    await page.fill('#country', 'Spain');
    await page.setInputFiles('#letter', LETTER);
    await press('Next');
    await at('Work');
    await expect.poll(() => focused(page)).toBe('Work');
    await page.reload();
    await at('Work');
    await press('Add');
    await page.getByLabel('Employer').fill('Mill');
    await press('Back');
    await at('Account');
    await press('Next');
    await at('Work');
    await press('Next');
    await at('Wishes');
    await page.goBack();
    await at('Work');
    await page.fill('#years', '4');
    await press('Next');
    await page.fill('#role', 'Baker');
    await page.keyboard.press('Enter');
    await at('Check your answers');
    await save(page);
    await expect
      .poll(() => saved)
      .toMatchObject([{ password: 'hunter22', country: 'ES', years: 4, jobs: [{ employer: 'Mill' }], role: 'Baker' }]);
    expect(await saved[0].letter.text()).toBe('Dear all');
  });
});

test('a dropped image is previewed, and a bar shows while it is sent', async () => {
  class Photo {
    @Required() @Upload({ accept: ['image/*'] }) photo: File | null = null;
  }
  const answer = gate();
  const hold = (request: any, _: any, next: any) =>
    request.method === 'POST' ? answer.opened.then(() => next()) : next();
  const { page, saved } = await openForm(Photo, { before: [hold] });
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(40, 20);
    canvas.getContext('2d');
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(
      new File([await canvas.convertToBlob(), new Uint8Array(2_000_000)], 'photo.png', { type: 'image/png' }),
    );
    document
      .querySelector('label')
      ?.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
  await page.getByRole('img', { name: 'photo.png' }).waitFor();
  const hasBar = await page.evaluate(async () => {
    document.querySelector('form')?.requestSubmit();
    while (!document.querySelector('progress')) await new Promise((resolve) => setTimeout(resolve, 50));
    return true;
  });
  answer.open();
  await expect.poll(() => [hasBar, saved[0]?.photo.name]).toEqual([true, 'photo.png']);
});
