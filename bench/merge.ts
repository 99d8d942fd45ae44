import assert from 'node:assert/strict';
import { defineModel, MergeEdits } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { printFigures, printRatio, time } from './measure.js';
import { forms, profileWith, SAMPLES } from './work.js';

export async function benchMerge(): Promise<void> {
  const types = [profileWith(), defineModel(profileWith(), {}, [MergeEdits()])];
  const draw = async (model: object): Promise<string> => String((await forms.html(model)).editorForModel());
  const [plain, merged] = await Promise.all(
    types.map(async (Type) => {
      const stored = SAMPLES.map((values) => Object.assign(new Type(), values));
      const bodies = await Promise.all(
        stored.map(async (model) => submit(await draw(model), { textA: 'Edited', countA: 7 })),
      );
      const model = (at: number): object => stored[at % stored.length] as object;
      const bind = (at: number) => forms.bind(model(at), bodies[at % bodies.length] as string);
      assert.deepEqual((await bind(0)).changed, ['textA', 'countA']);
      return { bind, render: async (at: number) => Buffer.byteLength(await draw(model(at))) };
    }),
  );
  assert(plain && merged);
  for (const step of ['render', 'bind'] as const) {
    const times = await time({ without: plain[step], with: merged[step] });
    printFigures(`MergeEdits on 20 fields: ${step}`, times, 'µs');
    printRatio('times the time', times.with / times.without);
  }
}
