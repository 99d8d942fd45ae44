import { AutoComplete, Email, Field, Required, Url } from 'express-editorfor';
import { expect, test } from 'vitest';
import { openForm, texts } from '../support/browser.js';

class Plain {
  @Required() @Email() email = '';
}

class Later {
  @AutoComplete('countries') country = '';
  @Url() site = '';
  @Field([String]) tags = [];
}

test('a plain form loads one script, and markup that arrives later loads what it needs', async () => {
  const { page, forms } = await openForm(Plain);
  const scripts = () =>
    expect.poll(() =>
      page.evaluate(() =>
        performance
          .getEntriesByType('resource')
          .flatMap(({ name }) => /[\w-]+\.js/.exec(name)?.[0] ?? [])
          .sort(),
      ),
    );
  await scripts().toEqual(['editorfor.js']);
  await page
    .locator('form')
    .evaluate(
      (form, markup) => form.insertAdjacentHTML('beforeend', markup),
      String((await forms.html(Later)).editorForModel()),
    );
  await scripts().toEqual(['editorfor-formats.js', 'editorfor-rows.js', 'editorfor-suggest.js', 'editorfor.js']);
  await page.locator('#country[role=combobox]').fill('sp');
  await texts(page, '[role=option]').toEqual(['Spain']);
});
