import { AutoComplete, createForms, Display, Field, Length, Required, Scaffold, ShowIf, When } from 'express-editorfor';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom, editor, forms, make, single } from '../support/html.js';

const withTemplates = (files: Record<string, string>) => createForms({ cache: true, views: folderWith(files) });
const namesIn = (markup: unknown) => dom(markup).attributes('input:not([type=hidden])', 'name');

test("an object's editor follows each instance's conditions, class and narrowing", async () => {
  class Person {
    kind = '';
    @Field() name = '';
    @When({ kind: 'firm' }, Display({ group: 'Firm' })) @Field() vat = '';
    @When({ kind: 'child' }, Scaffold({ edit: false })) @Field() job = '';
  }
  class Member extends Person {
    @Field() since = '';
  }
  class Club {
    @Field(() => Person) head = new Person();
  }
  const draw = (head: Person, options = {}) => editor(make(Club, { head }), forms, options);
  for (let round = 0; round < 2; round++) {
    expect(namesIn(await draw(new Person()))).toEqual(['head.name', 'head.vat', 'head.job']);
    expect(dom(await draw(make(Person, { kind: 'firm' }))).texts('legend')).toEqual(['Head', 'Firm']);
    expect(namesIn(await draw(make(Person, { kind: 'child' })))).toEqual(['head.name', 'head.vat']);
    expect(namesIn(await draw(new Member()))).toContain('head.since');
    expect(namesIn(await draw(new Person(), { only: ['head.job'] }))).toEqual(['head.job']);
  }
});

test('an object that leads back to itself ends there, after one that did not', async () => {
  class Node {
    @Field() name = '';
    @Field(() => Node) next?: Node;
  }
  const ring = make(Node, { next: new Node() });
  (ring.next as Node).next = ring;
  const chain = make(Node, { next: make(Node, { next: new Node() }) });
  expect(namesIn(await editor(chain))).toEqual(['name', 'next.name', 'next.next.name']);
  expect(namesIn(await editor(ring))).toEqual(['name', 'next.name']);
});

test('a group whose name is a function is named for each instance', async () => {
  const Model = single('', Display({ group: (model: any) => `About ${model.x}` }));
  for (const x of ['a', 'b']) expect(dom(await editor(make(Model, { x }))).texts('legend')).toEqual([`About ${x}`]);
});

test.each([
  ['picks fields by selector', "<%= html.fieldFor(m => m.b) %><hr><%= html.editorFor('a') %>", ['b', 'a']],
  [
    'reads its fields',
    "<% for (const each of field.fields) { %><%= each.value ? html.fieldFor(each) : '' %><% } %>",
    ['a'],
  ],
  ['reaches further down', '<%= html.fieldFor(m => m.inner.x) %>', ['inner.x']],
])("a class's own template that %s shows each instance", async (_, source, names) => {
  const Inner = single('', Field());
  class Pair {
    @Field() a = '';
    @Field() b = '';
    @Field(() => Inner) inner?: object;
  }
  const own = withTemplates({ 'EditorTemplates/Pair.eta': source });
  await editor(make(Pair, { b: 'first' }), own);
  for (const prefix of ['', 'p', 'q']) {
    const markup = await editor(make(Pair, { a: 'second' }), own, { prefix });
    expect(namesIn(markup)).toEqual(names.map((name) => (prefix ? `${prefix}.${name}` : name)));
    expect(markup).not.toContain('first');
  }
});

test.each([
  ['name.toUpperCase()', ['FIRST.X', 'REST[0].X', 'REST[1].X'], undefined],
  ['id.toUpperCase()', ['FIRST_X', 'REST_0__X', 'REST_1__X'], undefined],
  ['errors.join()', ['', '', ''], ['', 'Fill in this field', 'Enter at most 1 character']],
])('a template that reads field.%s gets that of its instance', async (code, blank, posted) => {
  const Item = single('', Required(), Length({ max: 1 }));
  class Order {
    @Field(() => Item) first = new Item();
    @Field([() => Item], { fixed: true }) rest = [new Item(), new Item()];
  }
  const own = withTemplates({ 'EditorTemplates/String.eta': `<i><%= field.${code} %></i>` });
  const texts = async (subject: object) => dom(await editor(subject, own)).texts('i');
  expect(await texts(new Order())).toEqual(blank);
  expect(await texts(await own.bind(new Order(), 'first.x=a&rest[0].x=&rest[1].x=ab'))).toEqual(posted ?? blank);
});

test('options are those of each call, however many differ, and though their object is changed', async () => {
  const Model = single('', Field());
  const own = withTemplates({ 'EditorTemplates/String.eta': "<input <%= model, field.attributesFor('text') %>>" });
  const attributes: Record<string, string | number> = {};
  for (const using of [forms, own]) {
    for (const title of [...Array(120).keys(), 0, '0', 1, 'x'.repeat(300)]) {
      attributes.title = title;
      const html = await using.html(new Model());
      const page = dom(`${html.labelFor('x', { text: `${title}` })}${html.editorFor('x', { attributes })}`);
      expect([page.texts('label'), page.attributes('input', 'title')]).toEqual([[`${title}`], [`${title}`]]);
    }
    expect(String((await using.html(new Model())).editorFor('x', { attributes: { title: 0 } }))).toContain('title="0"');
  }
});

test("a label points at its own control, and a field that is not sent leaves its id to another model's", async () => {
  class Model {
    isOpen = true;
    @ShowIf((model: any) => model.isOpen) @Field() x = '';
  }
  const labelsAfter = async (first: Model) => {
    const request: any = { headers: {} };
    const draw = async (model: Model) => {
      const html = await forms.html(model, request);
      return `${html.labelFor('x')}${html.editorFor('x')}`;
    };
    const page = dom((await draw(first)) + (await draw(new Model())));
    expect(page.attributes('input', 'id')).toEqual(page.attributes('label', 'for'));
    return page.attributes('label', 'for');
  };
  expect(await labelsAfter(new Model())).toEqual(['x', 'x_2']);
  expect(await labelsAfter(make(Model, { isOpen: false }))).toEqual(['x']);
});

test.each([
  [2, []],
  [1, [expect.stringContaining('limits.rows')]],
])('two stored values of a multiple autocomplete, under a limit of %i rows', async (rows, expected) => {
  const reported: string[] = [];
  const own = createForms({
    lookups: { countries },
    limits: { rows },
    onError: (error: any) => reported.push(error.message),
  });
  await editor(new (single(['CH', 'ES'], Field([String]), AutoComplete('countries')))(), own);
  expect(reported).toEqual(expected);
});
