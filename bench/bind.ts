import assert from 'node:assert/strict';
import { printFigures, printVerdict, timeCases, type Work } from './measure.js';
import { type Binder, classValidator, conform, expressValidator, formsBinder } from './peers.js';
import { bodyOf, forms, MISTAKES, Profile, SAMPLES, useManyModels } from './work.js';

const BINDERS = {
  'express-editorfor': async (text) => {
    const form = await forms.bind(Profile, text);
    return form.isValid ? form.model : undefined;
  },
  'Conform with Zod': conform,
  'class-validator': classValidator,
  forms: formsBinder,
  'express-validator': expressValidator,
} satisfies Record<string, Binder>;

const SINGLE_MISTAKES = [
  { textA: '' },
  { textB: 'x'.repeat(51) },
  { mailA: 'nobody' },
  { countA: 1001 },
  { countB: '1.5' },
];

export async function benchBind(): Promise<void> {
  await useManyModels(forms);
  const bodies = SAMPLES.map(bodyOf);
  for (const [name, bind] of Object.entries(BINDERS)) {
    for (const [at, body] of bodies.entries())
      assert.deepEqual({ isClosed: false, ...(await bind(body)) }, { ...SAMPLES[at], isClosed: false }, name);
    for (const mistake of SINGLE_MISTAKES)
      assert.equal(await bind(bodyOf(Object.assign({}, SAMPLES[0], mistake))), undefined, name);
  }
  const cases = { valid: bodies, 'all in error': [bodyOf(MISTAKES)] };
  const worksFor = (texts: string[]): Record<keyof typeof BINDERS, Work> =>
    Object.fromEntries(
      Object.entries(BINDERS).map(([name, bind]) => [name, (at: number) => bind(texts[at % texts.length] as string)]),
    ) as never;
  for (const [at, times] of (await timeCases(Object.values(cases).map(worksFor))).entries()) {
    const title = Object.keys(cases)[at];
    printFigures(`Urlencoded text to a validated model: ${title}`, times, 'µs');
    printVerdict(
      'of the time of Conform with Zod',
      times['express-editorfor'] / times['Conform with Zod'],
      'at most',
      0.7,
    );
  }
}
