import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';

const LAYERS = [
  'markup',
  'templates',
  'common',
  'page',
  'fields',
  'client',
  'controls',
  'prepared',
  'draw',
  'helpers',
  'renderer',
];
const layerOf = (file: string) => LAYERS.indexOf(file.split(/[/.]/)[0] as string);

test('the parts of rendering import only from those before them', () => {
  const folder = `${ROOT}src/rendering`;
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const upward = files.flatMap((file) =>
    [...readFileSync(join(folder, file), 'utf8').matchAll(/from '(\..*?)'/g)]
      .filter(([, path]) => layerOf(join(file, '..', path as string)) > layerOf(file))
      .map(([, path]) => `${file} imports ${path}`),
  );
  expect([upward, files.filter((file) => layerOf(file) < 0)]).toEqual([[], []]);
});
