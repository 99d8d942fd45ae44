import Big from 'decimal.js';
import {
  Choices,
  createForms,
  DataType,
  Decimal,
  DisplayFormat,
  Field,
  Key,
  listLookup,
  Percent,
  Range,
  ReadOnlyIf,
  Required,
  toModel,
  Unique,
  Upload,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, editor, forms, make, outcome, single } from '../support/html.js';
import { editApp } from '../support/http.js';

const refused = (words: string) => [expect.stringContaining(words)];
const Cents = single('', Decimal({ scale: 2 }));
const Share = single(null, Percent(), Range({ max: 0.5 }));

test.each([
  [single('12.500', Decimal()), 'de', '13,500', '13.500'],
  [single('12.500', DataType('Currency')), 'de', '13,500', '13.500'],
  [single('12.500', Decimal()), 'en', '12.5', '12.500'],
  [single('', DataType('Currency'), Decimal({ scale: 2 })), 'en', '$1,000.555', refused('2 decimal places')],
  [Cents, 'en', 'abc', refused('Enter a number')],
  [Cents, 'en', '12345678901234567.89', '12345678901234567.89'],
  [Cents, 'fr', '1 000,5', '1000.50'],
  [single('', Decimal({ precision: 4, scale: 2 })), 'en', '100', refused('2 before')],
  [single('', Decimal(), Range({ max: '0.3' })), 'en', '0.30000000000000000001', refused('0.3 or less')],
  [single(undefined, Decimal({ as: (text) => new Big(text) })), 'de', '0,1', new Big('0.1')],
  [Share, 'en', '7', 0.07],
  [Share, 'fr', '14,35 %', 0.1435],
  [Share, 'en', '51%', ['Enter 50% or less']],
])('a decimal or a percentage is read exactly (%#)', async (Model, locale, text, result) => {
  expect(await outcome(Model, text, { locale })).toEqual(result);
});

test('they are shown exactly, and in JSON have the values of the model', async () => {
  const shown = async (model: object) => {
    const html = await forms.html<any>(model, undefined, { locale: 'de' });
    return [html.valueFor('x'), html.displayTextFor('x').replace(/\s/g, ' ')];
  };
  expect(await shown(make(Share, { x: 0.07 }))).toEqual(['7', '7 %']);
  expect(await shown(make(Cents, { x: '12345678901234567.8' }))).toEqual([
    '12345678901234567,80',
    '12.345.678.901.234.567,80',
  ]);
  expect(await shown(new (single('1234.5', DataType('Currency'), DisplayFormat({ currency: 'EUR' })))())).toEqual([
    '1.234,5',
    '1.234,50 €',
  ]);
  expect((await forms.bind(Share, { x: 0.25 })).model.x).toBe(0.25);
});

describe('choices from a lookup or an async function', () => {
  const cities = listLookup([
    { value: 1, label: 'Bern', parents: { country: 'CH' } },
    { value: 2, label: 'Thun', parents: { country: 'CH' }, disabled: true },
    { value: 3, label: 'Oslo', parents: { country: 'NO' } },
  ]);
  const using = createForms({ lookups: { cities }, onError: () => {} });
  class Place {
    @Choices(async () => ['CH', 'NO']) country = 'CH';
    @Field(Number) @Choices('cities', { dependsOn: 'country' }) city?: number;
    @Choices(async (place: any) => [`${place.country}-1`]) zone = '';
  }

  test('follow the fields that they depend on', async () => {
    expect(dom(await editor(new Place(), using)).texts('option')).toEqual([
      'Choose one',
      'CH',
      'NO',
      'Not set',
      'Bern',
      'Thun',
      'Not set',
      'CH-1',
    ]);
    expect((await using.bind(Place, 'country=NO&city=3&zone=NO-1')).model).toEqual({
      country: 'NO',
      city: 3,
      zone: 'NO-1',
    });
    expect(Object.keys((await using.bind(make(Place, { city: 1 }), 'country=NO&city=1&zone=CH-1')).errors)).toEqual([
      'city',
      'zone',
    ]);
  });

  test('one that is disabled cannot be picked, and stays where it is stored', async () => {
    expect(dom(await editor(new Place(), using)).texts('option[disabled]')).toEqual(['Thun']);
    expect((await using.bind(Place, 'city=2')).isValid).toBe(false);
    const stored = make(Place, { city: 2 });
    expect(await using.bind(stored, submit(await editor(stored, using)))).toMatchObject({ isValid: true, changed: [] });
  });

  test('come from search where there is no list, throw past 1,000, and survive a failure', async () => {
    const Model = single('a', Choices('items'));
    const over = (search: any) => createForms({ onError: () => {}, lookups: { items: { search, resolve: () => [] } } });
    const many = listLookup(Array.from({ length: 1001 }, (_, at) => String(at)));
    expect((await over(listLookup(['b']).search).bind(Model, 'x=b')).model.x).toBe('b');
    await expect(over(many.search).html(Model)).rejects.toThrow("@AutoComplete('items')");
    const failing = over(() => Promise.reject(new Error('down')));
    expect((await failing.bind(Model, submit(await editor(new Model(), failing)))).isValid).toBe(true);
    expect((await failing.bind(Model, 'x=b')).errors.x).toEqual(refused('could not be checked'));
  });
});

test('a natural key is typed while its row is new, is then locked, and is unique', async () => {
  class Item {
    @Key({ editable: 'new' }) code = '';
    @Field() name = '';
  }
  const Model = single([make(Item, { code: 'A' })], Field([() => Item]));
  const page = await editor(await forms.bind(new Model(), submit(await editor(new Model()), {}, { button: 'Add' })));
  expect(dom(page).attributes('[readonly]', 'name')).toEqual(['x[0].code']);
  expect((await forms.bind(new Model(), submit(page, { 'x[1].code': 'B' }))).model.x).toEqual([
    { code: 'A', name: '' },
    { code: 'B', name: '' },
  ]);
  expect((await forms.bind(new Model(), submit(page, { 'x[1].code': 'A' }))).errors).toEqual({
    'x[1].code': refused('earlier row'),
  });
  expect((await forms.bind(make(Item, { code: 'A' }), 'code=B')).model.code).toBe('A');
  expect((await forms.bind(Item, 'code=B')).changes).toEqual({ code: 'B', name: '' });
});

test('Unique puts its error on the later row', async () => {
  class Line {
    @Field() product = '';
    @Field() size = 1;
  }
  const Model = single([], Field([() => Line]), Unique('product', 'size'));
  const body = 'x[0].product=a&x[1].product=a&x[1].size=2&x[2].product=a';
  expect(Object.keys((await forms.bind(Model, body)).errors)).toEqual(['x[2].product']);
  expect(Object.keys((await forms.bind(single([], Field([String]), Unique()), 'x=a&x=b&x=a')).errors)).toEqual([
    'x[2]',
  ]);
  await expect(forms.bind(single([], Field([() => Line]), Unique('prodct')), '')).rejects.toThrow(
    'did you mean "product"',
  );
});

test('a plain row becomes a model with toModel, and its changes a plain object', async () => {
  class Line {
    @Key() id = 0;
    @Field() qty = 1;
  }
  class Order {
    isClosed = false;
    @ReadOnlyIf('isClosed') name = '';
    @Field() isGift = false;
    @Field(Number) discount?: number;
    @Field([() => Line]) lines: Line[] = [];
  }
  const row = {
    isClosed: true,
    name: 'a',
    isGift: 1,
    discount: 5,
    lines: [
      { id: 1, qty: 1, cost: 3 },
      { id: 2, qty: 2 },
    ],
  };
  await expect(forms.bind(row, '')).rejects.toThrow('toModel(Model, row)');
  expect([toModel(Order, null), toModel(Order, undefined)]).toEqual([null, undefined]);
  const form = await forms.bind(
    toModel(Order, row),
    'name=b&isGift=true&discount=&lines[0].id=2&lines[1].id=1&lines[1].qty=4',
  );
  expect(form.changes).toEqual({
    discount: null,
    lines: [
      { id: 2, qty: 2 },
      { id: 1, qty: 4, cost: 3 },
    ],
  });
  const [first, second] = row.lines;
  expect(form.applyTo(row)).toMatchObject({ name: 'a', discount: null });
  expect([row.lines[0] === second, row.lines[1] === first, first!.qty]).toEqual([true, true, 4]);
});

test('a file that a session store has turned into {} does not pass Required', async () => {
  const stored = make(single(undefined, Required(), Upload({ accept: '.pdf' })), { x: {} });
  expect([(await forms.bind(stored, '')).errors, dom(await editor(stored)).$$('[required]').length]).toEqual([
    { x: ['Choose a file'] },
    1,
  ]);
});

test("a button's value comes back, and views see Express's locals", async () => {
  const views = folderWith({
    'edit/show.eta':
      '<h1><%= locals.site %> <%= locals.user %></h1><%= html.submitButton("Publish <now>", { value: "publish" }) %>',
  });
  const { app, agent } = editApp(
    () => new Cents(),
    { views },
    (_: any, response: any, next: any) => next(void Object.assign(response.locals, { user: 'u' })),
  );
  app.locals.site = 's';
  const { text } = await agent.get('/edit');
  expect(dom(text).texts('h1')).toEqual(['s u']);
  expect([
    (await forms.bind(Cents, submit(text, {}, { button: 'Publish <now>' }))).button,
    (await forms.bind(Cents, '')).button,
  ]).toEqual(['publish', undefined]);
});
