import {
  createForms,
  type Decorator,
  defineModel,
  Email,
  Field,
  type Forms,
  Integer,
  Length,
  mapOf,
  OneOf,
  Range,
  Required,
} from 'express-editorfor';

// The form that every contestant handles: 12 required strings, 2 e-mails, 4 integers and 2 booleans.

const named = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${stem}${'ABCDEFGHIJKL'[at]}`);

export const STRINGS = named('text', 12);
export const EMAILS = named('mail', 2);
export const INTEGERS = named('count', 4);
export const BOOLEANS = named('flag', 2);

export type Values = Record<string, string | number | boolean>;

export function each<Value>(names: string[], make: (name: string, at: number) => Value): Record<string, Value> {
  return Object.fromEntries(names.map((name, at) => [name, make(name, at)]));
}

export class Fields {
  textA = '';
  textB = '';
  textC = '';
  textD = '';
  textE = '';
  textF = '';
  textG = '';
  textH = '';
  textI = '';
  textJ = '';
  textK = '';
  textL = '';
  mailA = '';
  mailB = '';
  countA = 0;
  countB = 0;
  countC = 0;
  countD = 0;
  flagA = false;
  flagB = false;
  // What conditions and labels read. It is not a field.
  isClosed = false;
}

const RULES = {
  ...each(STRINGS, () => [Required(), Length({ max: 50 })]),
  ...each(EMAILS, () => [Email()]),
  ...each(INTEGERS, () => [Integer(), Range({ min: 0, max: 1000 })]),
  ...each(BOOLEANS, () => [Field()]),
};

const INITIAL = { ...new Fields() };

/** A new class with those fields, and with more decorators on each. */
export function profileWith(more: (name: string) => Decorator[] = () => []): typeof Fields {
  // Not a subclass: V8 takes microseconds to construct a class that has many, which would drown what is measured.
  class Profile {
    constructor() {
      Object.assign(this, INITIAL);
    }
  }
  return defineModel(
    Profile as typeof Fields,
    each(Object.keys(RULES), (name) => [...(RULES[name] ?? []), ...more(name)]),
  );
}

/** Every other field of the form, as the row of a list. */
export function halfProfile(): new () => object {
  const names = Object.keys(RULES).filter((_, at) => at % 2 === 0);
  const initial = each(names, (name) => INITIAL[name as keyof Fields]);
  class Half {
    constructor() {
      Object.assign(this, initial);
    }
  }
  return defineModel(
    Half,
    each(names, (name) => RULES[name] ?? []),
  );
}

export const Profile = defineModel(class Profile extends Fields {}, RULES);

export const forms = createForms({ secret: 'benchmark', cache: true });

/** Some texts need escaping and decoding, as real ones do. */
export const SAMPLES: Values[] = Array.from({ length: 64 }, (_, seed) => ({
  ...each(STRINGS, (_name, at) => (at % 6 === 0 ? `Müller & Söhne ${seed}` : `Some text ${seed * at}`)),
  ...each(EMAILS, (name) => `${name}${seed}@example.com`),
  ...each(INTEGERS, (_name, at) => (seed * 37 + at) % 1000),
  ...each(BOOLEANS, (_name, at) => (seed + at) % 2 === 0),
}));

export const PROFILES = SAMPLES.map((values) => Object.assign(new Profile(), values));

/** As a plain checkbox posts: `on`, or nothing. Every contestant reads that. */
export function bodyOf(values: Values): string {
  const pairs = Object.entries(values).filter(([, value]) => value !== false);
  return new URLSearchParams(
    pairs.map(([name, value]): [string, string] => [name, value === true ? 'on' : String(value)]),
  ).toString();
}

/** Values that break a rule in every field. */
export const MISTAKES: Values = {
  ...each(STRINGS, (_name, at) => (at % 2 === 0 ? '' : 'x'.repeat(51))),
  ...each(EMAILS, () => 'nobody'),
  ...each(INTEGERS, (_name, at) => (at % 2 === 0 ? 'many' : 1001)),
  ...each(BOOLEANS, () => 'maybe'),
};

/** Some of those models have a field of each other shape. */
const SHAPES = [
  { device: OneOf({ profile: () => Profile }) },
  { fees: Field(mapOf(Number)) },
  { lines: Field([() => Profile]) },
];

const others: (new () => object)[] = [];

/** An application has many models, so none of the library's code gets to see only one. */
export async function useManyModels(using: Forms): Promise<void> {
  for (let count = 0; count < 40; count++) {
    const initials = [0, '', false, new Date(0), [''], new Profile()];
    const values = Object.fromEntries(
      initials.slice(0, 2 + (count % 5)).map((value, at) => [`f${count}x${at}`, value]),
    );
    class Other {
      constructor() {
        Object.assign(this, values);
      }
    }
    defineModel(Other, { ...each(Object.keys(values), () => Field()), ...SHAPES[count % 8] });
    others.push(Other);
  }
  for (let round = 0; round < 20; round++) {
    for (const Other of others) (await using.html(await using.bind(Other, 'textA=a'))).editorForModel();
  }
}
