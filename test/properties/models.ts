import {
  AutoComplete,
  Choices,
  DataType,
  Decimal,
  type Decorator,
  DisplayFormat,
  defineModel,
  Field,
  HiddenInput,
  mapOf,
  OneOf,
  Percent,
  ReadOnly,
  UIHint,
} from 'express-editorfor';
import fc from 'fast-check';

/** A kind of field: its type, its other decorators, and the values it can hold. */
interface Kind {
  type: any;
  decorators: Decorator[];
  values: fc.Arbitrary<unknown>;
}

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({
    unit: fc.constantFrom(' ', '\n', '\r', '\t', '"', '<', '&', ']', '.', 'a', '\u2028', '\0', '\ud800'),
    maxLength: 5,
  }),
);
const number = fc.oneof(fc.integer(), fc.double({ noNaN: true }));
const date = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.date({ min: new Date('1880-01-01'), max: new Date('2040-01-01'), noInvalidDate: true }),
);
const kind = (type: any, values: fc.Arbitrary<unknown>, ...decorators: Decorator[]): Kind => ({
  type,
  values,
  decorators,
});
const dateKinds = ['Date', 'DateTime', 'Time', 'Month'];

const scalar = fc.constantFrom(
  kind(String, text),
  ...['MultilineText', 'Password', 'EmailAddress', 'Url', 'Color', ...dateKinds].map((name) =>
    kind(String, text, DataType(name)),
  ),
  ...dateKinds.map((name) => kind(Date, date, DataType(name))),
  ...dateKinds.map((name) =>
    kind(
      String,
      date.map((each) => each.toISOString()),
      DataType(name),
    ),
  ),
  kind(String, text, HiddenInput()),
  kind(Number, number),
  kind(Number, number, DataType('Currency'), DisplayFormat({ currency: 'EUR' })),
  kind(String, fc.oneof(text, number.map(String), fc.constantFrom('12.500', '-0.10', '007')), Decimal()),
  kind(
    String,
    fc.integer().map((cents) => (cents / 100).toFixed(2)),
    Decimal({ scale: 2 }),
    DisplayFormat({ currency: 'EUR' }),
  ),
  kind(Number, number, Percent()),
  kind(BigInt, fc.bigInt()),
  kind(Boolean, fc.boolean()),
  kind(Number, fc.constantFrom(1, 2.5, 99), Choices([1, 2.5])),
  kind(String, fc.constantFrom('a', ' b', 'gone'), Choices(['a', ' b'])),
  kind(String, fc.constantFrom('CH', 'ES', 'gone'), AutoComplete('countries')),
);
const radios = kind(String, fc.constantFrom('a', 'gone'), Choices(['a', 'b']), UIHint('RadioList'));

function modelOf(kinds: [Kind, boolean, boolean][]): Kind {
  class Model {}
  const fields = kinds.map(([{ type, decorators }, nullable, locked], at) => [
    `f${at}`,
    [Field(type, { nullable }), ...decorators, ...(locked ? [ReadOnly()] : [])],
  ]);
  const values = fc.tuple(
    ...kinds.map(([each]) => fc.oneof({ arbitrary: each.values, weight: 5 }, fc.constantFrom(null, undefined))),
  );
  defineModel(Model, Object.fromEntries(fields));
  return kind(
    () => Model,
    values.map((list) => Object.assign(new Model(), Object.fromEntries(list.map((value, at) => [`f${at}`, value])))),
  );
}

function anyModel(depth: number): fc.Arbitrary<Kind> {
  const rarely = fc.nat(5).map((n) => n === 0);
  return fc
    .array(fc.tuple(fc.oneof({ arbitrary: anyKind(depth), weight: 9 }, fc.constant(radios)), fc.boolean(), rarely), {
      minLength: 1,
      maxLength: 4,
    })
    .map(modelOf);
}

function anyKind(depth: number): fc.Arbitrary<Kind> {
  if (depth === 0) return scalar;
  const inner = anyKind(depth - 1);
  const model = anyModel(depth - 1);
  return fc.oneof(
    scalar,
    model,
    inner.map((item) => kind([item.type], fc.array(item.values, { maxLength: 3 }), ...item.decorators)),
    inner.map((item) =>
      kind(
        mapOf(item.type),
        fc.array(fc.tuple(text, item.values), { maxLength: 3 }).map(Object.fromEntries),
        ...item.decorators,
      ),
    ),
    fc.tuple(model, model).map(([a, b]) => kind(Object, fc.oneof(a.values, b.values), OneOf({ a: a.type, b: b.type }))),
  );
}

/** An instance of a generated class, three levels deep. */
export const anyInstance = anyModel(3).chain(({ values }) => values) as fc.Arbitrary<object>;

export const anyRegion = fc.record({
  locale: fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN', 'ar-EG', 'fa', 'bn', 'sv', 'th'),
  timeZone: fc.constantFrom('UTC', 'America/Los_Angeles', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'Pacific/Apia'),
});
