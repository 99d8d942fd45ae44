import { createForms, Email } from 'express-editorfor';
import fc from 'fast-check';
import validator from 'validator';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { countries, editor, outcome, single } from '../support/html.js';
import { anyInstance, anyRegion } from './models.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };

test.each(['0.1', '0.2'])(
  'the templates of release %s, as an application of its own has them, draw the same as the built-in ones',
  async (release) => {
    const views = `${ROOT}test/released/views-${release}`;
    const builtIn = createForms({ lookups: { countries }, cache: true });
    const copied = createForms({ lookups: { countries }, cache: true, views });
    const property = fc.asyncProperty(anyInstance, anyRegion, async (stored, region) => {
      const blank = new (stored.constructor as new () => object)();
      for (const [subject, prefix] of [
        [stored, ''],
        [blank, ''],
        [stored, 'a"b'],
      ] as const) {
        const options = { ...region, prefix };
        expect(await editor(subject, builtIn, options)).toBe(await editor(subject, copied, options));
      }
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
  },
);

test('the quick test for usual e-mail addresses accepts only what validator.js does', async () => {
  const Model = single('', Email());
  const part = fc.string({ unit: fc.constantFrom(...'aaaZ1_.+-'), minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(part, part, part, async (name, host, ending) => {
    const text = `${name}@${host}.${ending}`;
    expect((await outcome(Model, text)) === text, text).toBe(validator.isEmail(text));
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 10 });
});
