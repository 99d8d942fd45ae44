import {
  AutoComplete,
  Choices,
  createForms,
  Display,
  Field,
  Length,
  listLookup,
  mapOf,
  Required,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';
import { display, dom, editor, forms, make, single } from '../support/html.js';

class Line {
  @Field() qty = 1.5;
}
class Order {
  @Display({ name: 'Full name', shortName: 'Who', description: 'As signed', prompt: 'Ada', group: 'Buyer' })
  @Required()
  @Length({ max: 9 })
  name = 'Grace';
  @Field() paid = true;
  @Choices(['s', 'm']) size = 'm';
  @Field([() => Line]) lines = [new Line()];
}

test('plain values come from one path', async () => {
  const html = await forms.html(new Order(), undefined, { locale: 'de' });
  const qty = (m: Order) => m.lines[0]!.qty;
  expect([html.nameFor(qty), html.idFor(qty), html.valueFor(qty)]).toEqual(['lines[0].qty', 'lines_0__qty', '1,5']);
  expect([
    html.displayNameFor('name'),
    html.shortNameFor('name'),
    html.groupNameFor('name'),
    html.promptFor('name'),
  ]).toEqual(['Full name', 'Who', 'Buyer', 'Ada']);
  expect([html.displayTextFor('paid'), html.metadataFor('name').isRequired]).toEqual(['Ja', true]);
});

test('the parts of a field refer to each other', async () => {
  const html = await forms.html(await forms.bind(Order, 'name='));
  const page = dom(
    [
      html.labelFor('name'),
      html.descriptionFor('name'),
      html.editorFor('name'),
      html.validationMessageFor('name'),
    ].join(''),
  );
  expect(page.texts('label[for=name], #name-description, #name-message')).toEqual([
    'Full name',
    'As signed',
    'Fill in this field',
  ]);
  expect(
    page.attributes('#name[required][maxlength="9"][placeholder=Ada][aria-invalid=true]', 'aria-describedby'),
  ).toEqual(['name-description name-message']);
});

test('class merges and other attributes replace', async () => {
  const html = await forms.html(new Order());
  const attributes = { class: 'wide', type: 'search', maxlength: 3, required: false, id: 'own', 'data-x': '"' };
  const page = dom(html.fieldFor('name', { attributes }));
  expect(page.attributes('#own[type=search][maxlength="3"]:not([required])', 'class')).toEqual(['ef-input wide']);
  expect([page.attributes('label', 'for'), page.attributes('input', 'data-x')]).toEqual([['own'], ['"']]);
  expect(() => html.editorFor('name', { attributes: { 'a onclick': 'x' } })).toThrow('not an attribute name');
});

test('explicit controls draw the control that they name', async () => {
  const html = await forms.html(new Order());
  expect(dom(html.textBoxFor('size')).$('input[type=text]').value).toBe('m');
  expect(dom(html.textAreaFor('name')).texts('textarea')).toEqual(['Grace']);
  expect(dom(html.passwordFor('name')).attributes('[type=password]', 'value')).toEqual([null]);
  expect(submit(html.checkBoxFor('paid'))).toBe('paid=true&paid=false');
  expect(submit(html.dropDownListFor('name', { choices: ['Ada', 'Grace'] }))).toBe('name=Grace');
  expect(dom(html.radioListFor('size')).attributes('[type=radio][checked]', 'value')).toEqual(['m']);
  expect(submit(html.hiddenFor('size'))).toBe('size=m');
  expect(
    JSON.parse(dom(html.autoCompleteFor('name', { url: '/names', param: 'q' })).$('div').dataset.efSuggest),
  ).toMatchObject({ url: '/names', param: 'q' });
  expect(() => html.autoCompleteFor('name')).toThrow("Write @AutoComplete('lookupName')");
});

test('readOnlyIfFor locks the look alone', async () => {
  const html = await forms.html(new Order());
  expect([true, false].map((flag) => dom(html.readOnlyIfFor('name', flag)).$$('[readonly]').length)).toEqual([1, 0]);
  const untouched = ['paid', 'size', 'lines'].map((path) => html.readOnlyIfFor(path as never, true)).join('');
  expect((await forms.bind(new Order(), `${submit(untouched)}&name=Ada`)).changed).toEqual(['name']);
});

test('an unknown path names the nearest field', async () => {
  const html = await forms.html(new Order());
  expect(() => html.editorFor('nmae' as never)).toThrow('Order has no field "nmae". Did you mean "name"?');
  expect(() => html.labelFor((m: any) => m.lines.qty)).toThrow('Did you mean "lines[0].qty"?');
  expect(() => html.labelFor(7 as never)).toThrow('takes a selector');
});

test('ids are unique when names collide, a field is drawn twice, or two forms share a request', async () => {
  class Clash {
    @Field() a_qty = '';
    @Field() a = new Line();
  }
  const request: any = {};
  const [first, second] = [await forms.html(new Clash(), request), await forms.html(new Clash(), request)];
  const page = dom([first.editorForModel(), first.fieldFor('a_qty'), second.editorForModel()].join(''));
  const ids = page.attributes('[id]', 'id');
  expect(new Set(ids).size).toBe(ids.length);
  expect(page.attributes('label', 'for')).toEqual(page.attributes('input', 'id'));
});

test('text stays text wherever it comes from', async () => {
  const evil = `"'><b>&amp;`;
  class Evil {
    @Display({ name: evil, description: evil, prompt: evil, group: evil }) @Length({ max: 1, message: evil }) text =
      evil;
    @Choices([{ value: evil, label: evil, group: evil }]) choice = evil;
    @AutoComplete('evil') pick = evil;
    @AutoComplete('evil') offered = '';
    @AutoComplete('evil') picks = [evil];
    @Field(mapOf(String)) map = { [evil]: evil };
    @Field([() => Line]) lines = [];
  }
  const using = createForms({ lookups: { evil: listLookup([evil]) } });
  const form = await using.bind(Evil, new URLSearchParams({ 'offered.label': '"', 'lines.index': evil }));
  const page = dom(
    (await editor(form, using)) + (await display(form, using)) + (await using.html(form)).validationSummary(),
  );
  expect(page.$$('b')).toEqual([]);
  expect(
    page.texts('[for=text], #text-description, #text-message, #choice [selected], [data-ef-matches] label'),
  ).toEqual(Array(5).fill(evil));
  expect(await using.bind(Evil, submit(await editor(make(Evil, {}), using)))).toMatchObject({ changed: [] });
});

test('beginForm posts by default, and sets the enctype that files need', async () => {
  const tag = async (Model: any, options?: object) => dom((await forms.html(new Model())).beginForm(options)).$('form');
  expect((await tag(Order)).getAttribute('enctype')).toBeNull();
  expect((await tag(Order, { method: 'get', action: '/find' })).getAttribute('action')).toBe('/find');
  expect((await tag(single([], Field([() => single(undefined, Field(File))])))).getAttribute('enctype')).toBe(
    'multipart/form-data',
  );
});
