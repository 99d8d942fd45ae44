import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Choices, createForms, DataType, Field, OneOf, ReadOnly, SafeHtml, UIHint } from 'express-editorfor';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { display, dom, editor, single } from '../support/html.js';

afterEach(() => vi.unstubAllEnvs());

const wrapping = (name: string) => `<i title="${name}"></i><%= html.editorFor(m => m) %>`;
const Text = single('a', Field());

describe('choosing a template', () => {
  test('goes by lock, option, hint, data type, choices and type', async () => {
    const names = ['ReadOnlyIf', 'Option', 'Hint', 'Kind', 'Select', 'Number', 'String'];
    const files = Object.fromEntries(names.map((name) => [`EditorTemplates/${name}.eta`, wrapping(name)]));
    const Model = single(1, ReadOnly(), UIHint('Hint'), DataType('Kind'), Choices([1]));
    const html = await createForms({ views: folderWith(files) }).html(new Model());
    const page = dom(html.editorFor('x', { template: 'Option', attributes: { class: 'kept' } }));
    expect(page.attributes('i', 'title')).toEqual(names.slice(0, 5));
    expect(page.$$('select.kept[disabled]')).toHaveLength(1);
  });

  test("goes by the value's class, then its bases", async () => {
    class Device {
      @Field() name = '';
    }
    class Disk extends Device {}
    const views = folderWith({
      'EditorTemplates/Disk.eta': wrapping('Disk'),
      'EditorTemplates/Device.eta': wrapping('Device'),
      'DisplayTemplates/Disk.eta': '<b>disk</b>',
    });
    const Model = single([new Disk()], OneOf({ disk: () => Disk }));
    const page = dom(await editor(new Model(), createForms({ views })));
    expect([page.attributes('i', 'title'), page.value('x[0].name')]).toEqual([['Disk', 'Device'], '']);
    expect(dom(await display(new Model(), createForms({ views }))).texts('li b')).toEqual(['disk']);
  });

  test('does not give a model called Color the colour picker', async () => {
    class Color {
      @Field() name = 'red';
    }
    expect(dom(await editor(new (single(new Color(), Field()))())).value('x.name')).toBe('red');
  });

  test("looks in the controller's folder, the views, the theme and the built-ins", async () => {
    const views = folderWith({
      'shop/page.eta': '<%= html.editorFor("x") %>',
      'shop/EditorTemplates/String.eta': wrapping('shop'),
      'EditorTemplates/String.eta': wrapping('views'),
    });
    const theme = folderWith({
      'EditorTemplates/String.eta': wrapping('theme'),
      'theme.json': '{ "classes": { "input": "own" } }',
    });
    const page = dom(await createForms({ views, theme }).renderToString('shop/page', new Text()));
    expect([page.attributes('i', 'title'), page.attributes('input', 'class')]).toEqual([
      ['shop', 'views', 'theme'],
      ['own'],
    ]);
  });

  test('throws for an editor hint with no file, listing the places, while a display falls back', async () => {
    const views = folderWith();
    const model = new (single('a', UIHint('Pasword')))();
    await expect(editor(model, createForms({ views }))).rejects.toThrow(
      `Did you mean "Password"? Tried:\n  ${join(views, 'EditorTemplates/Pasword.eta')}`,
    );
    expect(dom(await display(model)).texts('dd')).toEqual(['a']);
  });
});

test('a template sees its field, its data, and a helper scoped to the field', async () => {
  class Address {
    @Field() city = 'Bern';
  }
  const views = folderWith({
    'EditorTemplates/Address.eta': '<%= html.editorFor(m => m.city, { data: { b: 2 } }) %>',
    'EditorTemplates/String.eta':
      '<input <%= field.attributes %> value="<%= field.text %>"><p><%= [field.name, field.id, field.value, model, field.errors.length, field.metadata.displayName, field.container.constructor.name, data.a, data.b] %></p>',
  });
  const page = dom(
    (await createForms({ views }).html(new (single(new Address(), Field()))())).editorFor('x', { data: { a: 1 } }),
  );
  expect([page.value('x.city'), page.texts('p')]).toEqual(['Bern', ['x.city,x_city,Bern,Bern,0,City,Address,1,2']]);
});

test('a view prints safe markup as it is, escapes all else, and prints nothing for null', async () => {
  const views = folderWith({
    'mail.eta':
      '<% layout("frame"); data.foot = capture(() => { %><hr><% }) %><%= data.safe %>|<%= data.text %>|<%= null %><%= undefined %>|<%= include("./parts/sign", { by: 0 }) %>',
    'parts/sign.eta': '<% if (data.by) { %>no<% } %><% else { %><%= it.by %><% } %>',
    'frame.eta': '[<%= body %>]<%= data.foot %>',
  });
  expect(
    await createForms({ views }).renderToString('mail', undefined, { safe: new SafeHtml('<b>'), text: '<b>' }),
  ).toBe('[<b>|&lt;b&gt;||0]<hr>');
});

test.each([
  ['development', 'second'],
  ['production', 'first'],
])('in %s a changed template shows %s', async (mode, text) => {
  vi.stubEnv('NODE_ENV', mode);
  const views = folderWith({ 'EditorTemplates/String.eta': '<b>first</b>' });
  const forms = createForms({ views, secret: 's' });
  await editor(new Text(), forms);
  writeFiles(views, { 'EditorTemplates/String.eta': '<b>second</b>' });
  expect(dom(await editor(new Text(), forms)).texts('b')).toEqual([text]);
  rmSync(views, { recursive: true });
  expect(dom(await editor(new Text(), forms)).$$('input')).toHaveLength(mode === 'production' ? 0 : 1);
});

test.each([
  ['a\nb\n<%= model.no.such %>', 3, 'Cannot read properties'],
  ['a\n<% const x = 1;\n const = 2 %>', 3, 'Unexpected token'],
  ['a\n<%= model', 2, 'unclosed tag'],
  ['<% if (true) { %>\n<%= 1 %>', 2, 'A block is not closed'],
  ['\n<%= html.editorFor("y") %>', 2, 'Single has no field "y"'],
])('an error in %j names the file and line %d', async (source, line, reason) => {
  const views = folderWith({ 'page.eta': source });
  await expect(createForms({ views }).renderToString('page', new Text())).rejects.toThrow(
    `${join(views, 'page.eta')}:${line}: ${reason}`,
  );
});

test('a view name cannot lead out of the views', async () => {
  const views = join(folderWith({ 'secret.eta': 'secret', 'views/a.eta': '' }), 'views');
  await expect(createForms({ views }).renderToString('../secret')).rejects.toThrow('There is no view');
});

test('the bootstrap5 theme changes wrappers and classes', async () => {
  const forms = createForms({ theme: 'bootstrap5' });
  const page = dom(await editor(await forms.bind(single(1, Field()), 'x=a'), forms));
  expect(page.$$('.mb-3 > .form-label + .form-control.is-invalid + .invalid-feedback')).toHaveLength(1);
  const locked = dom(await editor(new (single(1, ReadOnly()))(), forms));
  expect(locked.$$('.form-control.bg-body-secondary[readonly]')).toHaveLength(1);
  expect(() => createForms({ theme: 'bootstrap' })).toThrow('Did you mean "bootstrap5"?');
});
