import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { createForms, type Forms } from 'express-editorfor';
import { compileByHand, FIELDS } from './by-hand.js';
import { printFigures, printVerdict, time, type Work } from './measure.js';
import { formsPackage } from './peers.js';
import { forms, PROFILES, type Profile, SAMPLES } from './work.js';

export async function benchRender(): Promise<void> {
  const template = compileByHand(FIELDS);
  const profile = (at: number): Profile => PROFILES[at % PROFILES.length] as Profile;
  const draw = async (using: Forms, at: number): Promise<string> =>
    String((await using.html(profile(at))).editorForModel());
  const ours =
    (using: Forms): Work =>
    async (at) =>
      Buffer.byteLength(String((await using.html(profile(at))).editorForModel()));
  const overridden = createForms({ cache: true, views: fileURLToPath(new URL('views', import.meta.url)) });
  const translated = createForms({ cache: true, translate: (text) => text });
  const byHand = (at: number): string => template({ model: profile(at), errors: {} });
  const peer = (at: number): string => formsPackage.bind(SAMPLES[at % SAMPLES.length]).toHTML();
  for (const at of PROFILES.keys()) {
    for (const using of [forms, overridden, translated])
      assert.equal((await draw(using, at)).replaceAll('\n', ''), byHand(at).replaceAll('\n', ''));
    assert.equal(peer(at).match(/<input /g)?.length, 20);
    assert.ok(peer(at).includes(`value="${profile(at).mailA}"`));
  }
  // Joined strings are only a tree of pieces until something reads them, as sending a response does.
  const times = await time({
    'express-editorfor': ours(forms),
    '  with String.eta overridden': ours(overridden),
    '  with a translate option': ours(translated),
    'hand-written Eta': (at) => Buffer.byteLength(byHand(at)),
    forms: (at) => Buffer.byteLength(peer(at)),
  });
  printFigures('Rendering 20 fields', times, 'µs');
  printVerdict(
    'times the cost of hand-written Eta',
    times['express-editorfor'] / times['hand-written Eta'],
    'at most',
    2.5,
  );
  printVerdict('times faster than forms', times.forms / times['express-editorfor'], 'at least', 8);
}
