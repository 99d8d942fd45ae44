import { fileURLToPath } from 'node:url';
import {
  AutoComplete,
  Choices,
  createForms,
  Display,
  defineModel,
  Field,
  type Forms,
  Length,
  listLookup,
  modelFrom,
  ReadOnlyIf,
  Required,
  RequiredIf,
  ShowIf,
} from 'express-editorfor';
import library from 'forms';
import { z } from 'zod';
import {
  autoCompleteByHand,
  compileByHand,
  dateByHand,
  type Look,
  profileByHand,
  selectByHand,
  textByHand,
  words,
} from './by-hand.js';
import { formsPackage } from './peers.js';
import {
  BOOLEANS,
  bodyOf,
  EMAILS,
  each,
  type Fields,
  forms,
  INTEGERS,
  MISTAKES,
  PROFILES,
  Profile,
  profileWith,
  SAMPLES,
  STRINGS,
} from './work.js';

/** One form, drawn three ways. `at` picks among its samples. */
export interface RenderCase {
  name: string;
  /** The most that it may cost, in times the hand-written template's. */
  target: number | undefined;
  using: Forms;
  /** The view that draws it, where `editorForModel` does not. */
  view?: string;
  subject(at: number): object;
  byHand(at: number): string;
  peer(at: number): string;
}

const pick = <Item>(items: Item[], at: number): Item => items[at % items.length] as Item;
const label = (model: Fields, text: string): string => (model.isClosed ? `${text} (closed)` : text);

function profileCase(
  name: string,
  target: number | undefined,
  Model: typeof Fields,
  look: Look = {},
  using = forms,
): RenderCase {
  const models = SAMPLES.map((values, at) => Object.assign(new Model(), values, { isClosed: at % 2 === 1 }));
  const template = compileByHand(profileByHand(look));
  return {
    name,
    target,
    using,
    subject: (at) => pick(models, at),
    byHand: (at) => template({ model: pick(models, at), errors: {}, label }),
    peer: (at) => formsPackage.bind(pick(SAMPLES, at)).toHTML(),
  };
}

async function errorsCase(): Promise<RenderCase> {
  const form = await forms.bind(Profile, bodyOf(MISTAKES));
  const template = compileByHand(profileByHand());
  const data = {
    model: { ...MISTAKES, ...each(BOOLEANS, () => false) },
    errors: each(Object.keys(MISTAKES), (name) => form.errors[name]?.[0]),
  };
  const bound = await new Promise<{ toHTML(): string }>((resolve) => {
    const unchecked = formsPackage.bind(MISTAKES);
    unchecked.validate(() => resolve(unchecked));
  });
  return {
    name: 'all in error',
    target: undefined,
    using: forms,
    subject: () => form,
    byHand: () => template(data),
    peer: () => bound.toHTML(),
  };
}

function optionalCase(): RenderCase {
  class Account {
    @Field(() => Profile) profile?: Fields;
  }
  const accounts = PROFILES.map((profile) => Object.assign(new Account(), { profile }));
  const template = compileByHand(profileByHand({ within: 'profile' }));
  return {
    ...profileCase('inside an optional object', undefined, Profile),
    subject: (at) => pick(accounts, at),
    byHand: (at) => template({ model: pick(PROFILES, at), errors: {} }),
  };
}

/** Eight texts, four selects of six options, four dates and four autocompletes. */
function mixedCase(): RenderCase {
  const four = (stem: string): string[] => [...'ABCD'].map((letter) => stem + letter);
  const [texts, selects, dates, picks] = [STRINGS.slice(0, 8), four('size'), four('day'), four('place')];
  const sizes = ['XS', 'S', 'M', 'L', 'XL', 'XXL'];
  const labels = new Map(Array.from({ length: 500 }, (_, at) => [`p${at}`, `Place ${at}`]));
  class Mixed {}
  defineModel(Mixed, {
    ...each(texts, () => [Field(String), Required(), Length({ max: 50 })]),
    ...each(selects, () => Choices(sizes)),
    ...each(dates, () => Field(Date)),
    ...each(picks, () => [Field(String), AutoComplete('places')]),
  });
  const models = SAMPLES.map((values, seed) =>
    Object.assign(
      new Mixed(),
      each(texts, (name) => values[name]),
      each(selects, (_, at) => pick(sizes, seed + at)),
      each(dates, (_, at) => new Date(Date.UTC(2027, at, seed))),
      each(picks, (_, at) => `p${seed * 4 + at}`),
    ),
  );
  const template = compileByHand(
    [
      ...texts.map(textByHand),
      ...selects.map((name) => selectByHand(name, sizes)),
      ...dates.map(dateByHand),
      ...picks.map(autoCompleteByHand),
    ].join(''),
  );
  const { fields, widgets, validators } = library;
  const peer = library.create({
    ...each(texts, () => fields.string({ required: true, validators: [validators.maxlength(50)] })),
    ...each(selects, () => fields.string({ choices: each(sizes, (size) => size), widget: widgets.select() })),
    ...each(dates, () => fields.date({ widget: widgets.date() })),
    ...each(picks, () => fields.string()),
  });
  return {
    name: 'selects, dates and autocompletes',
    target: undefined,
    using: createForms({
      cache: true,
      lookups: { places: listLookup([...labels].map(([value, label]) => ({ value, label }))) },
    }),
    subject: (at) => pick(models, at),
    byHand: (at) => template({ model: pick(models, at), errors: {}, labels }),
    peer: (at) => peer.bind(pick(models, at)).toHTML(),
  };
}

const FromSchema = modelFrom(
  z.object({
    ...each(STRINGS, () => z.string().max(50)),
    ...each(EMAILS, () => z.email().optional()),
    ...each(INTEGERS, () => z.int().min(0).max(1000)),
    ...each(BOOLEANS, () => z.boolean()),
  }),
) as unknown as typeof Fields;

export async function renderCases(): Promise<RenderCase[]> {
  const withViews = (folder: string): Forms =>
    createForms({ cache: true, views: fileURLToPath(new URL(folder, import.meta.url)) });
  const dependent = (name: string) =>
    BOOLEANS.includes(name) ? [] : [EMAILS.includes(name) ? RequiredIf('flagA') : ShowIf('flagA')];
  return [
    profileCase('plain', 2.5, Profile),
    profileCase('String and Parts/Field ejected', 6, profileWith(), {}, withViews('views/ejected')),
    profileCase('own templates that read the value', 6, profileWith(), {}, withViews('views/own')),
    {
      ...profileCase('a view with three helpers a field', undefined, Profile, {}, withViews('views')),
      view: 'by-selector',
    },
    { ...profileCase('the same with attributes', undefined, Profile, {}, withViews('views')), view: 'with-attributes' },
    profileCase(
      'with a translate option',
      undefined,
      profileWith(),
      {},
      createForms({ cache: true, translate: (text) => text }),
    ),
    profileCase(
      'all under ReadOnlyIf',
      undefined,
      profileWith(() => [ReadOnlyIf({ isClosed: true })]),
      { locks: true },
    ),
    profileCase('under ShowIf or RequiredIf', undefined, profileWith(dependent), { depends: true }),
    profileCase(
      'all labels functions',
      undefined,
      profileWith((name) => {
        const text = words(name);
        return [Display<Fields>({ name: (model) => label(model, text) })];
      }),
      { labels: true },
    ),
    profileCase('from a Zod schema', 2.5, FromSchema, { characters: true }),
    optionalCase(),
    mixedCase(),
    await errorsCase(),
  ];
}
