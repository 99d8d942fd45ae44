import { createForms } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countries, display, editor } from '../support/html.js';
import { anyInstance, anyRegion } from './models.js';

const forms = createForms({ lookups: { countries }, cache: true });

test('any model, in any locale and zone, comes back equal from an untouched form, twice over', async () => {
  const property = fc.asyncProperty(anyInstance, anyRegion, async (stored, region) => {
    let subject = stored;
    for (const _round of [1, 2]) {
      const body = submit(await editor(subject, forms, region));
      const form = await forms.bind(stored, body, region);
      expect([form.errors, form.changed], body).toEqual([{}, []]);
      expect(form.model).toStrictEqual(stored);
      subject = form;
    }
    expect(await display(stored, forms, region)).toEqual(expect.any(String));
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) });
});
