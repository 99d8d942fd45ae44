import { Controller, defineDecorator, defineFilter, Field, Get, Length, Post, Required } from 'express-editorfor';
import { decoratorsOf, hasDecorator } from 'express-editorfor/testing';
import { expect, test } from 'vitest';

const SignedIn = defineFilter((_, next) => next());
function Role(_name: string) {
  return defineFilter((_, next) => next(), Role);
}
const Audited = defineDecorator(() => undefined);

class Address {
  @Required() @Length({ max: 5 }) city = '';
}
class Person {
  @Field() @Audited address = new Address();
  plain = '';
}

@Controller('/people')
@SignedIn
class People {
  @Get() list() {}
  @Post() @Role('admin') save(_first: unknown, @Audited _second: unknown) {}
}

test('fields, nested and inherited ones too, tell their decorators and arguments', () => {
  expect(decoratorsOf(class extends Person {}, (m) => m.address.city)).toEqual([
    { decorator: Required, args: [{}] },
    { decorator: Length, args: [{ max: 5 }] },
  ]);
  expect([
    hasDecorator(Person, 'address', Audited),
    hasDecorator(Person, 'address', Required),
    hasDecorator(Person, 'plain', Field),
  ]).toEqual([true, false, false]);
});

test('an action is guarded by its own filters and those of its class', () => {
  expect([
    hasDecorator(People, Controller),
    hasDecorator(People, undefined, SignedIn),
    hasDecorator(People, Role),
  ]).toEqual([true, true, false]);
  expect([Role, SignedIn, Post, Controller].map((each) => hasDecorator(People, (c) => c.save, each))).toEqual([
    true,
    true,
    true,
    false,
  ]);
  expect(hasDecorator(People, 'list', Role)).toBe(false);
});

test('parameters are picked by position', () => {
  expect([0, 1].map((at) => hasDecorator(People, ['save', at], Audited))).toEqual([false, true]);
});

test('a misspelt member throws, so that a test cannot pass by mistake', () => {
  expect(() => hasDecorator(People, 'svae' as never, Role)).toThrow('Did you mean "save"?');
});
