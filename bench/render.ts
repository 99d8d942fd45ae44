import assert from 'node:assert/strict';
import { printVerdict, time, type Work } from './measure.js';
import { type RenderCase, renderCases } from './render-cases.js';
import { useManyModels } from './work.js';

const withoutSpace = (markup: string): string => markup.replace(/>\s+/g, '>').trim();

export async function draw({ using, subject }: Pick<RenderCase, 'using' | 'subject'>, at: number): Promise<string> {
  return String((await using.html(subject(at))).editorForModel());
}

export async function benchRender(): Promise<void> {
  const cases = await renderCases();
  for (const using of new Set(cases.map((each) => each.using))) await useManyModels(using);
  for (const each of cases) {
    for (let at = 0; at < 64; at++)
      assert.equal(withoutSpace(await draw(each, at)), withoutSpace(each.byHand(at)), each.name);
    assert.equal(each.peer(0).match(/<(input|select) /g)?.length, 20);
  }
  console.log('\nRendering 20 fields, in µs: ours, hand-written Eta with the same markup, and the forms package');
  for (const each of cases) {
    // Joined strings are only a tree of pieces until something reads them, as sending a response does.
    const { ours, byHand, peer } = await time({
      ours: async (at) => Buffer.byteLength(String((await each.using.html(each.subject(at))).editorForModel())),
      byHand: (at) => Buffer.byteLength(each.byHand(at)),
      peer: (at) => Buffer.byteLength(each.peer(at)),
    });
    const figures = [ours, byHand, peer].map((value) => value.toFixed(1)).join(', ');
    printVerdict(`${each.name} (${figures}), times hand-written`, ours / byHand, 'at most', each.target);
  }
  const named =
    (name: string): Work =>
    async (at) =>
      Buffer.byteLength(await draw(cases.find((each) => each.name === name) as RenderCase, at));
  const { twin, schema } = await time({ twin: named('plain'), schema: named('from a Zod schema') });
  printVerdict('a model from a schema, times its decorated twin', schema / twin, 'at most', 1.1);
}
