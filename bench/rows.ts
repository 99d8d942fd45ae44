import assert from 'node:assert/strict';
import { AutoComplete, createForms, Field, Integer, Length, listLookup, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { median, megabytes, printFigures, printRatio, printVerdict, time } from './measure.js';
import { each, halfProfile, PROFILES, SAMPLES } from './work.js';

class Row {
  @Required() a = 'a';
  @Required() b = 'b';
  @Length({ max: 20 }) c = 'c';
  @Length({ max: 20 }) d = 'd';
  @Field() e = 'e';
  @Field() f = 1.5;
  @Integer() g = 1;
  @Field() h = true;
  @Field() i = new Date(0);
  @AutoComplete('products') product = '';
}

class Sheet {
  @Field([() => Row]) rows: Row[] = [];
}

/** Rows with the fields and values of the plain form. */
function plainSheet(): object {
  const Half = halfProfile();
  class PlainSheet {
    @Field([Half]) rows: object[] = [];
  }
  const names = Object.keys(new Half());
  const rowAt = (at: number): object =>
    Object.assign(
      new Half(),
      each(names, (name) => SAMPLES[at % SAMPLES.length]?.[name]),
    );
  return Object.assign(new PlainSheet(), { rows: Array.from({ length: 1000 }, (_, at) => rowAt(at)) });
}

export async function benchRows(): Promise<void> {
  const products = listLookup(Array.from({ length: 1000 }, (_, at) => ({ value: `p${at}`, label: `Product ${at}` })));
  let resolves = 0;
  const resolve = (values: string[]): ReturnType<typeof products.resolve> => {
    resolves++;
    return products.resolve(values);
  };
  const forms = createForms({ secret: 'benchmark', cache: true, lookups: { products: { ...products, resolve } } });
  const render = async (sheet: object): Promise<string> => {
    const markup = String((await forms.html(sheet)).editorForModel());
    Buffer.byteLength(markup);
    return markup;
  };

  async function workFor(count: number): Promise<Record<'render' | 'bind', () => Promise<unknown>>> {
    const sheet = Object.assign(new Sheet(), {
      rows: Array.from({ length: count }, (_, at) => Object.assign(new Row(), { g: at, product: `p${at}` })),
    });
    resolves = 0;
    const body = submit(await render(sheet));
    assert.deepEqual((await forms.bind(Sheet, body)).model, sheet);
    assert.equal(resolves, 2, 'one resolve call to render, and one to bind');
    return { render: () => render(sheet), bind: () => forms.bind(Sheet, body) };
  }

  async function keptBy(work: () => Promise<unknown>): Promise<number> {
    const results: unknown[] = [];
    const sizes: number[] = [];
    while (sizes.length < 5) {
      const before = megabytes();
      for (let count = 0; count < 5; count++) results.push(await work());
      sizes.push((megabytes() - before) / 5);
    }
    assert.equal(results.length, 25);
    return median(sizes);
  }

  const [small, large] = [await workFor(100), await workFor(1000)];
  const flat = async (): Promise<void> => {
    for (let at = 0; at < 500; at++) await render(PROFILES[at % PROFILES.length] as object);
  };
  const plain = plainSheet();
  const costs = await time(
    { 'in 500 plain forms': flat, 'in 1,000 plain rows': () => render(plain), 'in 1,000 mixed rows': large.render },
    2,
  );
  printFigures('Rendering 10,000 fields. A mixed row has a date and an autocomplete', costs, 'µs');
  for (const kind of ['plain', 'mixed'] as const)
    printRatio(
      `in ${kind} rows, times a plain flat field`,
      costs[`in 1,000 ${kind} rows`] / costs['in 500 plain forms'],
    );
  for (const step of ['render', 'bind'] as const) {
    const times = await time({ '100 rows': small[step], '1,000 rows': large[step] }, 2);
    printFigures(`Rows of 10 fields: ${step}, with one resolve call`, times, 'µs');
    printVerdict('times the time', times['1,000 rows'] / times['100 rows'], 'at most', 12);
    printVerdict(
      'times the memory that the result holds',
      (await keptBy(large[step])) / (await keptBy(small[step])),
      'at most',
      12,
    );
  }
}
