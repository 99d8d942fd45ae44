import assert from 'node:assert/strict';
import { printRatio, printVerdict, time, timeCases, type Work } from './measure.js';
import { type RenderCase, renderCases } from './render-cases.js';
import { useManyModels } from './work.js';

const withoutSpace = (markup: string): string => markup.replace(/>\s+/g, '>').trim();

/** Joined strings are only a tree of pieces until something reads them, as sending a response does. */
async function draw<Result>(
  { using, view, subject }: RenderCase,
  at: number,
  read: (markup: string) => Result,
): Promise<Result> {
  return read(
    view ? await using.renderToString(view, subject(at)) : String((await using.html(subject(at))).editorForModel()),
  );
}

export async function benchRender(): Promise<void> {
  const cases = await renderCases();
  for (const using of new Set(cases.map((each) => each.using))) await useManyModels(using);
  for (const each of cases) {
    for (let at = 0; at < 64; at++)
      assert.equal(await draw(each, at, withoutSpace), withoutSpace(each.byHand(at)), each.name);
    assert.equal(each.peer(0).match(/<(input|select) /g)?.length, 20);
  }
  console.log('\nRendering 20 fields, in µs: ours, hand-written Eta with the same markup, and the forms package');
  const times = await timeCases(
    cases.map((each) => ({
      ours: (at: number) => draw(each, at, Buffer.byteLength),
      byHand: (at: number) => Buffer.byteLength(each.byHand(at)),
      peer: (at: number) => Buffer.byteLength(each.peer(at)),
    })),
  );
  for (const [at, { ours, byHand, peer }] of times.entries()) {
    const each = cases[at] as RenderCase;
    const figures = [ours, byHand, peer].map((value) => value.toFixed(1)).join(', ');
    const what = `${each.name} (${figures}), times hand-written`;
    if (each.target) printVerdict(what, ours / byHand, 'at most', each.target);
    else printRatio(what, ours / byHand);
  }
  printVerdict(
    'times faster than forms, in the worst case',
    Math.min(...times.map(({ ours, peer }) => peer / ours)),
    'at least',
    3,
  );
  const named =
    (name: string): Work =>
    (at) =>
      draw(cases.find((each) => each.name === name) as RenderCase, at, Buffer.byteLength);
  const { twin, schema } = await time({ twin: named('plain'), schema: named('from a Zod schema') });
  printVerdict('a model from a schema, times its decorated twin', schema / twin, 'at most', 1.1);
}
