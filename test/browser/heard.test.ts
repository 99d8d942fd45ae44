import { AutoComplete, Required } from 'express-editorfor';
import { expect, test } from 'vitest';
import { openForm } from '../support/browser.js';

test('an autocomplete says in its description that it is required, and an optional one does not', async () => {
  class Trip {
    @Required() @AutoComplete('countries') from = '';
    @AutoComplete('countries') to = '';
  }
  const { page } = await openForm(Trip);
  const descriptions = () =>
    page.locator('[role=combobox]').evaluateAll((boxes) =>
      boxes.map((box) =>
        box
          .getAttribute('aria-describedby')
          ?.split(' ')
          .map((id) => document.getElementById(id)?.textContent)
          .join(''),
      ),
    );
  await expect.poll(descriptions).toEqual(['Required', '']);
});
