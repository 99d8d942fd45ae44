import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createForms, Field } from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { editor, single } from '../support/html.js';
import { node } from '../support/process.js';

const cli = (cwd: string, ...args: string[]) => node([`${ROOT}dist/cli/main.js`, ...args], cwd);

test.each([
  [['--help'], 0, 'Usage: express-editorfor'],
  [['check', '--help'], 0, 'Exit codes'],
  [['--version'], 0, JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).version],
  [[], 2, 'Name a command'],
  [['chek'], 2, 'Did you mean "check"?'],
  [['eject'], 2, 'needs the name of a template'],
  [['init', '--force'], 2, "Unknown option '--force'"],
  [['eject', 'Strng'], 1, 'Did you mean "String"?'],
  [['check', 'nothing.js'], 1, 'There is no file'],
])('%j exits with %d', async (args, code, text) => {
  expect(await cli(folderWith(), ...args)).toEqual({ code, output: expect.stringContaining(text) });
});

test('init overwrites nothing', async () => {
  const taken = folderWith({ 'server.mts': 'mine' });
  expect([(await cli(taken, 'init')).code, readdirSync(taken)]).toEqual([1, ['server.mts']]);
  const installed = folderWith({ 'package.json': '{}' });
  expect(await cli(installed, 'init')).toEqual({ code: 0, output: expect.stringContaining('npx tsx server.mts') });
  expect(readFileSync(join(installed, 'package.json'), 'utf8')).toBe('{}');
});

test('eject copies a template that draws the same, once', async () => {
  const folder = folderWith();
  for (const name of ['String', 'Field', 'DisplayTemplates/Url'])
    expect((await cli(folder, 'eject', name, '--views', 'v')).code).toBe(0);
  expect(
    ['EditorTemplates/String', 'Parts/Field', 'DisplayTemplates/Url'].every((name) =>
      existsSync(join(folder, `v/${name}.eta`)),
    ),
  ).toBe(true);
  const model = new (single('a', Field()))();
  expect(await editor(model, createForms({ views: join(folder, 'v') }))).toBe(await editor(model));
  expect(await cli(folder, 'eject', 'String', '--views', 'v')).toEqual({
    code: 1,
    output: expect.stringContaining('left as it is'),
  });
});

describe('check', () => {
  const MODELS = `import { AutoComplete, createForms, Field, listLookup, ReadOnlyIf, Remote, Required, UIHint } from 'express-editorfor';
class Line {
  @Field() quantity = 1;
  @Required() total?: number;
}
export class Order {
  @Required()
  @UIHint('Strs') stars = 1;
  @AutoComplete('contries') country = '';
  @Remote('fre') name = '';
  @ReadOnlyIf('isLokked') note = '';
  @Field([() => Line]) lines = [];
  isLocked = false;
}
class Forgotten {
  @Field() x = '';
}
createForms({ lookups: { countries: listLookup([]) }, checks: { free: () => true } });
setInterval(() => Forgotten, 1000);
`;
  const VIEWS = {
    'views/orders/EditorTemplates/Stars.eta': '<%= field.text %>',
    'views/broken.eta': 'a\n<% if ( %>\n<% } %>',
    'views/other.eta': '<% /* @model Ordr */ %>',
    'views/orders/edit.eta': `<% /* @model Order */ %>
<%= html.editorFor(m => m.lines[i].quantity) %><%= html.fieldFor('country') %><%= html.labelFor((m) => m.lines?.[0]?.quantity) %>
<%= html.editorFor(m => m.lines[i].quantty) %>
<%= html.labelFor('strs') %>`,
  };

  test('prints file, line and the nearest name of each mistake', async () => {
    const { code, output } = await cli(
      folderWith({ ...VIEWS, 'app.ts': MODELS, 'tsconfig.json': '{ "compilerOptions": { "target": "ES2022" } }' }),
      'check',
      'app.ts',
    );
    expect(output.trim().split('\n').sort()).toEqual([
      'Mistakes: 9, in 2 models and 4 views.',
      expect.stringMatching(/^app.ts:10: .*unknown check "fre".* Did you mean "free"\?$/),
      expect.stringMatching(/^app.ts:11: .*"isLokked".* Did you mean "isLocked"\?$/),
      expect.stringMatching(/^app.ts:16: note: this model was not checked/),
      expect.stringMatching(/^app.ts:4: Line.total has no type/),
      expect.stringMatching(/^app.ts:8: .*template "Strs".* Did you mean "Stars"\?$/),
      expect.stringMatching(/^app.ts:9: .*unknown lookup "contries".* Did you mean "countries"\?$/),
      expect.stringMatching(/^views\/broken.eta:[23]: /),
      expect.stringMatching(/^views\/orders\/edit.eta:3: Line has no field "quantty". Did you mean "quantity"\?/),
      expect.stringMatching(/^views\/orders\/edit.eta:4: .* Did you mean "stars"\?/),
      expect.stringMatching(/^views\/other.eta:1: .* Did you mean "Order"\?$/),
    ]);
    expect(code).toBe(1);
  });

  test('reads plain JavaScript, exported or not', async () => {
    const source = `import { createForms, defineModel, Field } from 'express-editorfor';\ndefineModel(class Hidden { a; }, { a: Field() });\ncreateForms();`;
    expect(await cli(folderWith({ 'app.js': source }), 'check', 'app.js')).toEqual({
      code: 1,
      output: expect.stringMatching(/^app.js:2: Hidden.a has no type/),
    });
  });

  test('finds nothing in the example', async () => {
    expect(await cli(ROOT, 'check', 'example/check.ts')).toEqual({
      code: 0,
      output: expect.stringMatching(/^No mistakes in \d\d models and \d\d views/),
    });
  });
});

test('init names only what is still to install', async () => {
  const { output } = await cli(
    folderWith({ 'package.json': '{ "dependencies": { "express": "5", "tsx": "4" } }' }),
    'init',
  );
  expect(output.match(/npm install.*/g)).toEqual(['npm install --save-dev @types/express @types/node typescript']);
});

test("check finds an autocomplete's unknown action", async () => {
  const folder = folderWith({
    'forms.ts': `import { AutoComplete, Controller, createForms, Get } from 'express-editorfor';
@Controller('/') class Places { @Get() search() {} }
export class Trip { @AutoComplete({ action: () => [Places, 'serch'] }) place = ''; }
createForms();`,
    'tsconfig.json': '{ "compilerOptions": { "target": "ES2022" } }',
  });
  expect(await cli(folder, 'check', 'forms.ts')).toEqual({
    code: 1,
    output: expect.stringMatching(/forms.ts:3: .*Did you mean "search"/),
  });
});

test('importing the package loads nothing that only a rule, a file, testing or the command needs', async () => {
  const hooks =
    "import { writeSync } from 'node:fs'; export const load = (url, context, next) => (writeSync(1, url + ' '), next(url, context));";
  const folder = folderWith({
    'hooks.mjs': hooks,
    'main.mjs':
      "(await import('node:module')).register('./hooks.mjs', import.meta.url); await import('express-editorfor');",
  });
  const { output } = await node(['main.mjs'], folder);
  expect([
    output.includes('/eta/'),
    output.match(/validator|internationalized|parse5|file-type|csv-stringify|typeorm|aws-sdk|dist\/(cli|testing)/),
  ]).toEqual([true, null]);
});

test("check finds a crud's unknown column, and its missing key", async () => {
  const folder = folderWith({
    'forms.mjs': `import { createForms, crud, defineModel, Field } from 'express-editorfor';
const Shop = defineModel(class Shop { name = ''; }, { name: Field() });
crud(Shop, { columns: ['nmae'] });
crud(Shop, { filters: ['name.size'] });
crud(Shop);
createForms();`,
  });
  expect(await cli(folder, 'check', 'forms.mjs')).toEqual({
    code: 1,
    output: expect.stringMatching(/Did you mean "name".*not a relation.*needs a key/s),
  });
});
