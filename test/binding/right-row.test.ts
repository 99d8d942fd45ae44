import { randomUUID } from 'node:crypto';
import {
  AutoComplete,
  Choices,
  createForms,
  Field,
  Key,
  listLookup,
  mapOf,
  OneOf,
  ReadOnly,
  ReadOnlyIf,
  Scaffold,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, editor, forms, make, single } from '../support/html.js';

const CHANGED = [expect.stringContaining('list has changed')];

class Member {
  @ReadOnly() user = '';
  @Choices(['Editor', 'Admin']) roles: string[] = [];
  @Scaffold({ edit: false }) salary = 0;
}
const member = (user: string, ...roles: string[]) => make(Member, { user, roles });
const listOf = (Row: any, fixed: boolean) => {
  const Model = single([], Field([() => Row], { fixed }));
  return (...x: object[]) => make(Model, { x });
};
const team = listOf(Member, true);

describe('rows with no key', () => {
  test('are not mixed up when one has been removed meanwhile, and the next post saves', async () => {
    const now = team(member('b'));
    const form = await forms.bind(
      now,
      submit(await editor(team(member('a', 'Admin'), member('b'))), { 'x[1].roles': ['Editor'] }),
    );
    expect([form.errors, form.model.x]).toEqual([{ x: CHANGED }, [member('b', 'Editor')]]);
    const again = await forms.bind(now, submit(await editor(form)));
    expect([again.isValid, again.model.x]).toEqual([true, [member('b', 'Editor')]]);
  });

  test('reveal nothing that is not shown, and do not mind when that changes', async () => {
    const [poor, rich] = [1, 2].map((salary) => team(make(Member, { user: 'a', salary })));
    expect(await editor(poor!)).toBe(await editor(rich!));
    expect((await forms.bind(rich!, submit(await editor(poor!)))).isValid).toBe(true);
  });

  test('are noticed in a view that draws their controls one by one', async () => {
    const html = await forms.html(team(member('a', 'Admin'), member('b')));
    const page = `${html.editorFor('x[0].roles')}${html.editorFor('x[1].roles')}`;
    expect((await forms.bind(team(member('b')), submit(page))).errors).toEqual({ x: CHANGED });
  });

  test('bind as before where a page adds a blank row, prefills, varies by itself or is bound more narrowly', async () => {
    class Note {
      @Field() text = '';
      @ReadOnly() token = randomUUID();
    }
    class Plain {
      @Field() text = '';
    }
    const [open, notes, plain] = [listOf(Member, false), listOf(Note, true), listOf(Plain, false)];
    const isValid = async (shown: object, stored: object, options = {}) =>
      (await forms.bind(stored, submit(await editor(shown)), options)).isValid;
    expect(await isValid(open(member('a'), new Member()), open(member('a')))).toBe(true);
    expect(await isValid(plain(make(Plain, { text: 'prefilled' })), plain(new Plain()))).toBe(true);
    expect(await isValid(notes(new Note(), new Note()), notes(new Note(), new Note()))).toBe(true);
    expect(await isValid(team(member('a')), team(member('a')), { only: ['x[0].roles'] })).toBe(true);
  });

  test('bind from a page that a valid form drew, whether or not that was saved', async () => {
    const stored = listOf(Member, false)(member('a'), member('b'));
    const first = await forms.bind(stored, 'x[1].roles=Admin');
    const body = submit(await editor(first));
    for (const target of [stored, first.model]) {
      const { errors, model } = await forms.bind(target, body);
      expect([errors, model.x]).toEqual([{}, [member('b', 'Admin')]]);
    }
  });

  test('are still checked after the secret has been rotated', async () => {
    const body = submit(await editor(team(member('a'), member('b')), createForms({ secret: 'old' })));
    const rotated = createForms({ secret: ['new', 'old'] });
    expect((await rotated.bind(team(member('a'), member('b')), body)).errors).toEqual({});
    expect((await rotated.bind(team(member('b'), member('a')), body)).errors).toEqual({ x: CHANGED });
  });
});

test('with any change to the stored rows between page and post, nothing typed lands on another row', async () => {
  class Named {
    @ReadOnly() name = '';
    @Field() note = '';
  }
  class Keyed extends Named {
    @Key() id = 0;
  }
  class Unnamed {
    name = '';
    @Field() note = '';
  }
  const names = fc.shuffledSubarray([...'abcde']);
  const kinds = fc.constantFrom<any>(Named, Keyed, Unnamed);
  const property = fc.asyncProperty(
    kinds,
    fc.boolean(),
    fc.boolean(),
    names,
    names,
    async (Row, isMap, fixed, shown, now) => {
      // One row that shows nothing of who it is cannot be told from another.
      fc.pre(isMap || Row !== Unnamed || shown.length > 1);
      const Model = single(isMap ? {} : [], Field(isMap ? mapOf(() => Row) : [() => Row], { fixed }));
      const rowOf = (name: string) => make<any>(Row, { name, ...(Row === Keyed && { id: name.charCodeAt(0) }) });
      const holding = (list: string[]) =>
        make(Model, { x: isMap ? Object.fromEntries(list.map((name) => [name, rowOf(name)])) : list.map(rowOf) });
      const typed = Object.fromEntries(shown.map((name, at) => [`x[${at}]${isMap ? '.Value' : ''}.note`, name]));
      let page = submit(await editor(holding(shown)), typed);
      for (const round of [1, 2]) {
        const form = await forms.bind(holding(now), page);
        for (const { name, note } of Object.values<any>(form.model.x)) if (name && note) expect(note).toBe(name);
        if (round === 2 || shown.join() === now.join()) expect(form.errors).toEqual({});
        page = submit(await editor(form));
      }
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 500) });
});

describe('keyed rows', () => {
  class Line {
    @Key() order = 0;
    @Key() id = 0;
    @Field() qty = 0;
  }
  const order = listOf(Line, false);
  const [one, two] = [1, 2].map((id) => make(Line, { order: 7, id, qty: id })) as [Line, Line];

  test('keep their values under `only` when they have been reordered', async () => {
    const options = { only: ['x[0].qty'] };
    const form = await forms.bind(
      order(two, one),
      submit(await editor(order(one, two), forms, options)),
      options as any,
    );
    expect([form.isValid, form.changed]).toEqual([true, []]);
  });

  test('post their key even where their template leaves it out', async () => {
    const own = createForms({ views: folderWith({ 'EditorTemplates/Line.eta': "<%= html.fieldFor('qty') %>" }) });
    expect((await own.bind(order(two, one), submit(await editor(order(one, two), own)))).model.x).toEqual([one, two]);
  });
});

test("a dictionary's entry does not get another's locked values", async () => {
  class Account {
    @Field() note = '';
    @ReadOnly() balance = 0;
  }
  const Model = single({}, Field(mapOf(() => Account)));
  const [a, b, c] = [1, 2, 3].map((balance) => make(Account, { balance }));
  const form = await forms.bind(make(Model, { x: { a, c } }), submit(await editor(make(Model, { x: { a, b } }))));
  expect([form.errors, form.model.x]).toEqual([{ x: CHANGED }, { a, b: new Account(), c }]);
});

test.each([
  ['renamed', [{ value: 1, label: 'Old Springfield' }]],
  ['retired', []],
])('an untouched autocomplete keeps an id that was %s, though another has its label', async (_, first) => {
  const other = { value: 2, label: 'Springfield' };
  const using = (items: any[]) => createForms({ lookups: { towns: listLookup(items) } });
  const stored = new (single(1, AutoComplete('towns')))();
  const page = await editor(stored, using([{ ...other, value: 1 }, other]));
  const form = await using([...first, other]).bind(stored, submit(page));
  expect([form.isValid, form.model.x]).toEqual([true, 1]);
  expect((await using([...first, other]).bind(stored, submit(page, { x: 'springfield' }))).model.x).toBe(2);
});

test('changing the type keeps locked values, or is refused', async () => {
  class Card {
    settled = false;
    @ReadOnlyIf('settled') amount = 10;
  }
  class Cash {
    settled = false;
    @ReadOnlyIf('settled') amount = 20;
  }
  class Gift {
    @Field() amount = 0;
  }
  const Model = single(undefined, OneOf({ card: () => Card, cash: () => Cash, gift: () => Gift }));
  const stored = make(Model, { x: make(Card, { settled: true, amount: 500 }) });
  expect((await forms.bind(stored, 'x.$type=cash&x.amount=1')).model.x).toStrictEqual(
    make(Cash, { settled: true, amount: 500 }),
  );
  for (const body of ['x.$type=gift&x.amount=1', 'x.$type=']) {
    const form = await forms.bind(stored, body);
    expect([form.errors, form.model.x]).toEqual([{ x: [expect.stringContaining('locked')] }, stored.x]);
    expect(
      dom(await editor(form))
        .$('[selected]')
        .getAttribute('value'),
    ).toBe('card');
  }
});
