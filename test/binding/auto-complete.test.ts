import { AutoComplete, Binder, createForms, Field, InputError, listLookup, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test, vi } from 'vitest';
import { countries, display, dom, editor, make, single } from '../support/html.js';

const cities = listLookup([
  { value: 7, label: 'Zürich', parents: { country: 'CH' } },
  { value: 8, label: 'Madrid', parents: { country: 'ES' } },
  { value: 9, label: 'Buchs', parents: { country: 'CH' } },
  { value: 10, label: 'Buchs', parents: { country: 'CH' } },
]);
const forms = createForms({ lookups: { countries, cities } });

class Place {
  @AutoComplete('countries') country = '';
  @Field(Number) @AutoComplete('cities', { dependsOn: 'country' }) city: number | null = null;
}
const zurich = () => make(Place, { country: 'CH', city: 7 });

describe('an autocomplete', () => {
  test('shows the label of a stored id, and an untouched form changes nothing', async () => {
    const page = await editor(zurich(), forms);
    expect([dom(page).value('city'), dom(page).value('city.label')]).toEqual(['7', 'Zürich']);
    expect(dom(await display(zurich(), forms)).texts('dd')).toEqual(['Switzerland', 'Zürich']);
    expect(await forms.bind(zurich(), submit(page))).toMatchObject({ isValid: true, changed: [] });
  });

  test.each(['city=99', 'city=abc', 'city=99&city.label=', 'city=99&city.label=Nowhere'])(
    'refuses %s',
    async (body) => {
      const form = await forms.bind(Place, body);
      expect([Object.keys(form.errors), form.model.city]).toEqual([['city'], null]);
    },
  );

  test("does not save Spain's id beside other text, and shows that text again", async () => {
    const form = await forms.bind(Place, 'country=ES&country.label=zzz');
    expect([form.isValid, form.model.country]).toEqual([false, '']);
    expect(dom(await editor(form, forms)).value('country.label')).toBe('zzz');
  });

  test('binds the one exact match of typed text, and is emptied by blank text', async () => {
    expect((await forms.bind(Place, 'country=ES&country.label=SWITZERLAND&city=&city.label=zurich')).model).toEqual(
      zurich(),
    );
    expect((await forms.bind(zurich(), 'city=7&city.label=')).model.city).toBeNull();
  });

  test.each([
    ['country', 'sw', ['Switzerland', 'Sweden'], 'SE', 'SE'],
    ['city', 'Buchs', ['Buchs', 'Buchs'], '10', 10],
  ])('offers the matches for %s "%s" to choose from without a script', async (name, text, labels, choice, value) => {
    const page = await editor(await forms.bind(Place, `${name}.label=${text}`), forms);
    expect(dom(page).texts('[data-ef-matches] label')).toEqual(labels);
    expect((await forms.bind(Place, submit(page, { [`${name}.choice`]: choice }))).model).toMatchObject({
      [name]: value,
    });
  });

  test.each([['country=ES&city=7&city.label=Zürich'], [{ country: 'ES' }], ['city=8']])(
    'enforces dependsOn against %j',
    async (source) => {
      expect(Object.keys((await forms.bind(zurich(), source)).errors)).toEqual(['city']);
    },
  );

  test('keeps a stored id that the lookup has forgotten', async () => {
    const stored = make(Place, { country: 'YU' });
    expect(await forms.bind(stored, submit(await editor(stored, forms)))).toMatchObject({ isValid: true, changed: [] });
  });

  test('with free text is one box that takes anything', async () => {
    const Model = single('', AutoComplete('countries', { freeText: true }));
    expect(dom(await editor(new Model(), forms)).attributes('input', 'name')).toEqual(['x']);
    expect((await forms.bind(Model, 'x=Atlantis')).model.x).toBe('Atlantis');
  });

  test('on a list adds by text and removes by unticking', async () => {
    const Model = single(['CH', 'ES'], AutoComplete('countries'));
    const page = await editor(new Model(), forms);
    expect((await forms.bind(Model, submit(page))).changed).toEqual([]);
    expect((await forms.bind(Model, submit(page, { x: ['ES'], 'x.label': 'sweden' }))).model.x).toEqual(['ES', 'SE']);
    const refused = await forms.bind(Model, submit(page, { 'x.label': 'zzz' }));
    expect([Object.keys(refused.errors), dom(await editor(refused, forms)).value('x.label')]).toEqual([['x'], 'zzz']);
  });

  test('asks a lookup once for a thousand rows, in rendering and in binding', async () => {
    const resolve = vi.fn(countries.resolve);
    const counted = createForms({ lookups: { countries: { ...countries, resolve } } });
    const Stop = single('', AutoComplete('countries'));
    const trip = make(single([], Field([() => Stop])), {
      x: Array.from({ length: 1000 }, (_, at) => make(Stop, { x: at % 2 ? 'CH' : 'ES' })),
    });
    const page = await editor(trip, counted);
    expect((await counted.bind(trip, submit(page))).isValid).toBe(true);
    expect(resolve.mock.calls.map(([values]) => values)).toEqual([
      ['ES', 'CH'],
      ['ES', 'CH'],
    ]);
  });

  test('reveals and binds nothing that authorize refuses', async () => {
    const guarded = createForms({ lookups: { countries: { ...countries, authorize: () => false } } });
    const Model = single('CH', AutoComplete('countries'));
    const page = await editor(new Model(), guarded);
    expect(page).not.toContain('Switzerland');
    expect((await guarded.bind(Model, submit(page))).isValid).toBe(true);
    for (const body of ['x=ES', 'x.label=Spain', 'x.label=S'])
      expect((await guarded.bind(Model, body)).errors.x?.join()).toMatch(/^Nothing matches/);
  });
});

describe('a Binder', () => {
  const load = vi.fn(async (text: string) => {
    if (text !== '1') throw new InputError('No such product');
    return { id: 1, name: 'Salt' };
  });
  const Model = single(undefined, Required(), Binder({ parse: load, format: ({ id }) => String(id) }));

  test('loads a record once, and not at all for an untouched id', async () => {
    const { model } = await forms.bind(Model, 'x=1');
    expect(model.x).toEqual({ id: 1, name: 'Salt' });
    expect((await forms.bind(model, 'x=1')).changed).toEqual([]);
    expect(load).toHaveBeenCalledTimes(1);
  });

  test('keeps an id that was not found', async () => {
    const form = await forms.bind(Model, 'x=42');
    expect([form.errors, dom(await editor(form)).value('x')]).toEqual([{ x: ['No such product'] }, '42']);
  });

  test('on a class serves every field and list of that type', async () => {
    @Binder<Color>({
      parse: (text) => (/^\d+$/.test(text) ? make(Color, { code: Number(text) }) : undefined),
      format: ({ code }) => `${code}`,
    })
    class Color {
      code = 0;
    }
    class Paint {
      @Field() main = new Color();
      @Field([() => Color]) others: Color[] = [];
    }
    const form = await forms.bind(Paint, 'main=5&others=6&others=x');
    expect([form.model.main, form.model.others[0], Object.keys(form.errors)]).toEqual([
      { code: 5 },
      { code: 6 },
      ['others[1]'],
    ]);
    expect(dom(await editor(form)).$('#main').type).toBe('text');
  });
});
