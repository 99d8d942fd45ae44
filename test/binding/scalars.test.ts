import { Alias, Choices, DataType, Field, Length, MustBeTrue, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { dom, editor, forms, make, outcome, single } from '../support/html.js';

describe('a boolean', () => {
  class Switch {
    @Field() ok?: boolean;
  }
  test.each([
    ['ok=true&ok=false', true],
    ['ok=false&ok=true', true],
    ['ok=on', true],
    ['ok=false', false],
    ['ok=False', false],
  ])('%s binds %s', async (body, value) => {
    expect((await forms.bind(Switch, body)).model.ok).toBe(value);
  });

  test('stays true when its key is absent', async () => {
    expect((await forms.bind(make(Switch, { ok: true }), 'other=1')).model.ok).toBe(true);
  });

  test('has three states when it is nullable', async () => {
    const Model = single(true, Field(Boolean, { nullable: true }));
    expect(dom(await editor(new Model())).attributes('option', 'value')).toEqual(['', 'true', 'false']);
    expect([await outcome(Model, ''), await outcome(Model, 'maybe')]).toEqual([null, ['Choose yes or no']]);
  });

  test('that must be true is an error unticked', async () => {
    const Model = single(false, MustBeTrue());
    expect((await forms.bind(Model, submit(await editor(new Model())))).errors).toEqual({
      x: ['Tick this box to continue'],
    });
  });
});

describe('a number', () => {
  class Person {
    @Field() age = 20;
  }
  test.each(['age=3&age=1', 'age=abc', 'age=NaN', 'age=0x10', 'age=Infinity', 'age='])(
    '%s is a field error',
    async (body) => {
      const form = await forms.bind(Person, body);
      expect(Object.keys(form.errors)).toEqual(['age']);
      expect(form.model.age).toBe(20);
    },
  );

  test('that did not parse is shown as typed, unless the handler sets one', async () => {
    const form = await forms.bind(Person, 'age=abc');
    expect(dom(await editor(form)).value('age')).toBe('abc');
    form.model.age = 5;
    expect(dom(await editor(form)).value('age')).toBe('5');
  });

  test.each([[{ age: [1] }], [{ age: {} }], [{ age: true }], [{ age: '1,5' }], [{ age: 2 ** 53 }]])(
    'in JSON %j is an error',
    async (body) => {
      expect(Object.keys((await forms.bind(Person, body, { locale: 'de' })).errors)).toEqual(['age']);
    },
  );
});

describe('text', () => {
  test('is trimmed and its line ends count as one character', async () => {
    expect(await outcome(single('', Length({ max: 5 })), ' ab\r\ncd ')).toBe('ab\ncd');
  });

  test('of a password is taken as it is, and blank keeps the stored one', async () => {
    const Model = single('stored', DataType('Password'));
    expect([await outcome(Model, ' a '), await outcome(Model, '')]).toEqual([' a ', 'stored']);
  });

  test.each([
    ['\nfirst', DataType('MultilineText')],
    ['a\r\nb\r', DataType('MultilineText')],
    ['  padded ', Field()],
    ['two\nlines', Field()],
    [' a@b.org ', DataType('EmailAddress')],
    ['nul\0', Field()],
    ['', DataType('Color')],
    ['#ABC', DataType('Color')],
    ['soon', DataType('Date')],
  ])('stored as %j survives an untouched form', async (text, decorator) => {
    const stored = make(single('', decorator), { x: text });
    expect(await forms.bind(stored, submit(await editor(stored)))).toMatchObject({
      isValid: true,
      changed: [],
      model: { x: text },
    });
  });
});

test.each([
  ['a string', single('a', Field()), ''],
  ['null', single(null, Field(Number)), null],
  ['a nullable number', single(1, Field(Number, { nullable: true })), null],
  ['undefined', single(undefined, Field(String)), undefined],
  ['a number', single(1, Field()), ['Fill in this field']],
  ['a date', single(new Date(0), Field()), ['Fill in this field']],
  ['an enum', single('a', Choices(['a'])), ['Choose an option']],
])('blank, where the field starts as %s', async (_, Model, expected) => {
  const form = await forms.bind(make(Model, { x: new Model().x ?? 7 }), 'x=+');
  expect(form.errors.x ?? form.model.x).toEqual(expected);
});

describe('an enum', () => {
  enum Sort {
    None,
    Rating,
    Date,
  }
  const Model = single(Sort.None, Choices(Sort));
  test.each(['Rating', 'rating', '1'])('binds %s', async (text) => {
    expect(await outcome(Model, text)).toBe(Sort.Rating);
  });
  test.each(['7', 'constructor'])('refuses %s', async (text) => {
    expect(await outcome(Model, text)).toEqual(['Choose one of the options listed']);
  });
});

describe('choices', () => {
  class Place {
    @Choices((place: Place) => (place.country === 'CH' ? ['ZH', 'BE'] : ['Madrid'])) region = 'ZH';
    @Field() country = 'CH';
  }
  test('from a function see the bound values', async () => {
    expect((await forms.bind(Place, 'country=ES&region=Madrid')).isValid).toBe(true);
    expect(Object.keys((await forms.bind(Place, 'country=ES&region=ZH')).errors)).toEqual(['region']);
  });

  test('keep a stored value that is no longer listed', async () => {
    const stored = make(Place, { region: 'retired' });
    expect(await forms.bind(stored, submit(await editor(stored)))).toMatchObject({ isValid: true, changed: [] });
  });
});

describe('a form', () => {
  class User {
    @Required() name = '';
    @Alias('q') step = 0;
    isAdmin = false;
  }
  const data = new FormData();
  data.set('name', 'Ada');
  data.set('isAdmin', 'true');

  test.each([
    ['name=Ada&isAdmin=true'],
    [new URLSearchParams('NAME=Ada&isAdmin=true')],
    [data],
    [{ name: 'Ada', isAdmin: true }],
  ])('binds only declared fields, to a real copy (source %#)', async (source) => {
    const stored = Object.freeze(new User());
    const form = await forms.bind(stored, source);
    expect(form.model).toStrictEqual(make(User, { name: 'Ada' }));
    expect(form.changed).toEqual(['name']);
  });

  test('changes no prototype', async () => {
    const json = JSON.parse('{"name":"a","__proto__":{"x":1},"constructor":{"prototype":{"x":1}}}');
    for (const source of ['name=a&__proto__.x=1&constructor[prototype][x]=1', json]) {
      const { model, isValid } = await forms.bind(User, source);
      expect([isValid, (model as any).x, ({} as any).x]).toEqual([true, undefined, undefined]);
    }
  });

  test('prefers the exact name to one in another case', async () => {
    expect((await forms.bind(User, 'Name=other&name=exact')).model.name).toBe('exact');
  });

  test("shows the handler's change, under the alias", async () => {
    const form = await forms.bind(User, 'q=1&step=9');
    expect(form.model.step).toBe(1);
    form.model.step = 2;
    expect(dom(await editor(form)).value('q')).toBe('2');
  });

  test('takes errors from the handler', async () => {
    const form = await forms.bind(User, 'name=a');
    form.addError((m) => m.name, 'Taken');
    form.addError('', 'Try later');
    expect([form.isValid, form.errors]).toEqual([false, { name: ['Taken'], '': ['Try later'] }]);
    expect(() => form.addError('nam' as never, '')).toThrow('Did you mean "name"?');
  });
});
