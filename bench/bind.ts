import assert from 'node:assert/strict';
import { printFigures, printVerdict, time, type Work } from './measure.js';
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
  for (const [title, texts] of Object.entries(cases)) {
    const works = Object.entries(BINDERS).map(([name, bind]): [string, Work] => [
      name,
      (at) => bind(texts[at % texts.length] as string),
    ]);
    const times = await time(Object.fromEntries(works) as Record<keyof typeof BINDERS, Work>);
    printFigures(`Urlencoded text to a validated model: ${title}`, times, 'µs');
    printVerdict(
      'of the time of Conform with Zod',
      times['express-editorfor'] / times['Conform with Zod'],
      'at most',
      0.7,
    );
  }
}
