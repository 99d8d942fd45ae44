import {
  AdditionalMetadata,
  AutoComplete,
  Choices,
  Compare,
  Display,
  defineModel,
  Email,
  Field,
  Integer,
  Length,
  MetadataType,
  metadataOf,
  pathOf,
  Range,
  ReadOnlyIf,
  Remote,
  Required,
} from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { dom, editor, forms, single } from '../support/html.js';

const names = (Type: any) => metadataOf(Type).fields.map(({ name }) => name);

describe('fields', () => {
  class Base {
    @Display({ name: 'Full name' }) @Required() @Length({ max: 5 }) name = '';
    @AdditionalMetadata('a', 1) @AdditionalMetadata('b', 1) firstName = '';
    plain = '';
  }
  class Derived extends Base {
    @Field() extra = '';
    @Length({ max: 9 }) override name = '';
    @AdditionalMetadata('b', 2) override firstName = '';
    @Display({ order: 1 }) lead = '';
  }

  test('are the decorated properties, base class first unless order says otherwise', () => {
    expect(names(Base)).toEqual(['name', 'firstName']);
    expect(names(Derived)).toEqual(['lead', 'name', 'firstName', 'extra']);
  });

  test('of a subclass replace only annotations of the same kind, and leave the base alone', async () => {
    expect(metadataOf(Derived, (m) => m.name)).toMatchObject({
      displayName: 'Full name',
      isRequired: true,
      containerType: Derived,
    });
    expect(metadataOf(Derived, 'firstName').additionalValues).toEqual({ a: 1, b: 2 });
    expect((await forms.bind(Derived, 'name=1234567')).isValid).toBe(true);
    expect((await forms.bind(Base, 'name=1234567')).isValid).toBe(false);
  });

  test.each([
    ['firstName', 'First name'],
    ['post_code', 'Post code'],
    ['homeURL', 'Home URL'],
    ['line2', 'Line 2'],
    ['ÜBER_UNS', 'Über uns'],
  ])('called %s are labelled %s', (name, label) => {
    expect(metadataOf(defineModel(class {}, { [name]: Field(String) })).fields[0]?.displayName).toBe(label);
  });

  test('annotated after first use are seen', () => {
    const Model = single('', Field());
    expect(metadataOf(Model, 'x').isRequired).toBe(false);
    expect(metadataOf(defineModel(Model, { x: [Required()] }), 'x').isRequired).toBe(true);
  });

  test('are borrowed by name with MetadataType', async () => {
    @MetadataType(() => Base)
    class Edit {
      other = '';
      @Display({ name: 'Own' }) name = '';
    }
    expect(metadataOf(Edit).fields).toMatchObject([{ name: 'name', displayName: 'Own', isRequired: true }]);
    expect(dom(await editor(new Edit())).attributes('input', 'maxlength')).toEqual(['5']);
  });

  test('with only a getter are read-only', async () => {
    class Sum {
      @Field() a = 2;
      @Field() get double(): number {
        return this.a * 2;
      }
    }
    expect((await forms.bind(Sum, 'a=4&double=1')).model.double).toBe(8);
  });
});

test("a field's type comes from Field, then a decorator, then design:type, then the initial value", () => {
  class Typed {
    @Field(BigInt) @Integer() declared: unknown;
    @Email() implied: unknown;
    @Field() designed!: Date;
    @Field() initial: unknown = true;
    @Choices([1, 2]) list = [];
  }
  expect(metadataOf(Typed).fields.map(({ type }) => type)).toEqual([BigInt, String, Date, Boolean, Array]);
  expect(metadataOf(Typed, 'list[0]' as never).type).toBe(Number);
});

test('pathOf gives the path of a selector, and refuses anything else', () => {
  expect(pathOf((m: any) => m.a.b)).toBe('a.b');
  expect(pathOf((m: any) => m.lines[0]?.qty)).toBe('lines[0].qty');
  expect(() => pathOf((m: any) => m.a.trim())).toThrow('Write it like m => m.address.city');
});

test.each([
  ['no type', single(undefined, Field()), 'Single.x has no type. Write @Field(Number)'],
  ['no item type', single([], Field()), 'Write @Field([String])'],
  ['a plain object', single({}, Field()), 'Write @Field(mapOf(String))'],
  ['a class without fields', single(new URL('http://localhost'), Field()), 'write @Binder'],
  ['a condition on a missing property', single('', ReadOnlyIf('y')), 'refers to "y", which is not a property'],
  ['a comparison with one', single('', Compare('xx')), 'Did you mean "x"?'],
  ['Length on a number', single(1, Length({ max: 1 })), 'Write @Range'],
  ['Range on text', single('', Range({ max: 1 })), 'Write @Length'],
  ['an unknown lookup', single('', AutoComplete('countrys')), 'Did you mean "countries"?'],
  ['an unknown check', single('', Remote('free')), 'createForms({ checks: { free } })'],
])('a model with %s throws an error that says what to write', async (_, Model, advice) => {
  await expect(forms.bind(Model, '')).rejects.toThrow(advice);
});

test('a decorator that was not called, and a plain object, are explained', async () => {
  expect(() => single('', Required as never)).toThrow('Call it, as in Required()');
  await expect(forms.bind({ name: '' }, 'name=a')).rejects.toThrow('Pass a decorated class');
});
