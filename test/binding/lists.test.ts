import { Choices, Email, Field, Key, Length, ReadOnly, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { dom, editor, forms, make, single } from '../support/html.js';
import { editApp, fillIn, post } from '../support/http.js';

class Row {
  @Length({ max: 3 }) n = '';
  @ReadOnly() price = 0;
}
class Sheet {
  @Field([() => Row]) @Length({ max: 4 }) rows: Row[] = [];
}
const three = () => make(Sheet, { rows: ['a', 'b', 'c'].map((n, at) => make(Row, { n, price: at + 1 })) });
const summary = ({ rows }: Sheet) => rows.map(({ n, price }) => n + price).join();

describe('rows', () => {
  test.each([
    ['rows[0].n=a&rows[2].n=b', 'a0,b0'],
    ['rows.index=y&rows.index=x&rows[x].n=a&rows[y].n=b', 'b0,a0'],
    ['rows[99999999].n=a', 'a0'],
    ['rows[1][n]=b&rows[0][n]=a', 'a0,b0'],
    ['rows.index=x&rows[x].n=a&rows[y].n=b', 'a0,b0'],
  ])('%s gives %s', async (body, rows) => {
    expect(summary((await forms.bind(Sheet, body)).model)).toBe(rows);
  });

  test('keep their values and errors when shown again', async () => {
    const form = await forms.bind(Sheet, 'rows[0].n=a&rows[10].n=long&rows[1].n=b&rows[2].n=c');
    const page = dom(await editor(form));
    expect(Object.keys(form.errors)).toEqual(['rows[3].n']);
    expect(page.attributes('[name$=".n"]', 'value')).toEqual(['a', 'b', 'c', 'long']);
    expect(page.attributes('[aria-invalid]', 'name')).toEqual(['rows[10].n']);
    const links = dom((await forms.html(form)).validationSummary());
    expect([links.texts('a'), links.attributes('a', 'href')]).toEqual([
      ['Rows, Row 4, N: Enter at most 3 characters'],
      ['#rows_10__n'],
    ]);
  });

  test('are left by an absent key and emptied by the marker', async () => {
    expect((await forms.bind(three(), '')).changed).toEqual([]);
    expect(await forms.bind(three(), 'rows=')).toMatchObject({ changed: ['rows'], model: { rows: [] } });
  });

  test('that the handler reorders still find their stored rows', async () => {
    const form = await forms.bind(three(), submit(await editor(three())));
    form.model.rows.reverse();
    expect(summary((await forms.bind(three(), submit(await editor(form)))).model)).toBe('c3,b2,a1');
  });
});

describe('row buttons', () => {
  test.each([
    ['rows[0].$remove', 'b2,c3'],
    ['rows[2].$up', 'a1,c3,b2'],
    ['rows[0].$down', 'b2,a1,c3'],
    ['Add', 'a1,b2,c3,0'],
  ])('%s shows the form again with 200 and saves nothing; the next post saves %s', async (button, rows) => {
    const { agent, saved } = editApp(three);
    const again = await fillIn(agent, '/edit', {}, { button });
    expect([again.status, saved]).toEqual([200, []]);
    await post(agent, '/edit', submit(again.text));
    expect(summary(saved[0])).toBe(rows);
  });

  test('keep wrong entries without a message', async () => {
    const Model = single([1], Field([Number]));
    const draft = await forms.bind(Model, submit(await editor(new Model()), { 'x[0]': 'abc' }, { button: 'Add' }));
    expect([draft.isValid, draft.errors]).toEqual([false, {}]);
    expect(dom(await editor(draft)).attributes('[type=text]', 'value')).toEqual(['abc', '']);
  });

  test("are bounded by the list's Length, on the server too", async () => {
    const Model = single(['a'], Field([String]), Length({ min: 1, max: 1 }));
    expect(dom(await editor(new Model())).$$('[data-ef-command]:not([disabled])')).toEqual([]);
    for (const button of ['x.$add', 'x[0].$remove'])
      expect((await forms.bind(Model, `x[0]=a&${button}=1`)).model.x).toEqual(['a']);
    expect((await forms.bind(Model, 'x=')).errors).toEqual({ x: ['Include exactly 1 item'] });
  });

  test('work in a list within a list', async () => {
    const Model = single([[1], [2, 3]], Field([[Number]]));
    const draft = await forms.bind(Model, submit(await editor(new Model()), {}, { button: 'x[0].$add' }));
    expect((await forms.bind(Model, submit(await editor(draft), { 'x[0][1]': 9 }))).model.x).toEqual([
      [1, 9],
      [2, 3],
    ]);
  });
});

describe('rows with a Key', () => {
  class Line {
    @Key() id = 0;
    @Field() qty = 1;
    owner = '';
  }
  class Order {
    @Field([() => Line]) lines = [make(Line, { id: 7, owner: 'seven' }), make(Line, { id: 8, owner: 'eight' })];
  }

  test('are matched by it, whatever their index', async () => {
    const { model } = await forms.bind(Order, { lines: [{ id: 8, qty: 5 }, { qty: 2 }] });
    expect(model.lines).toEqual([
      { id: 8, qty: 5, owner: 'eight' },
      { id: 0, qty: 2, owner: '' },
    ]);
  });

  test.each(['lines[0].id=99&lines[0].qty=4', 'lines[1].id=7&lines[2].id=7&lines[2].qty=4'])(
    '%s is an error that reaches no record',
    async (body) => {
      const form = await forms.bind(Order, body);
      expect(Object.values(form.errors).flat()).toEqual([expect.stringContaining('no longer stored')]);
      expect(form.model.lines.at(-1)).toEqual({ id: 0, qty: 4, owner: '' });
      expect((await forms.bind(Order, submit(await editor(form)))).isValid).toBe(true);
    },
  );
});

test('a fixed list is a grid whose rows a post can edit but not add, drop or move', async () => {
  class User {
    @ReadOnly() name = '';
    @Choices(['read', 'write']) roles: string[] = [];
  }
  const Model = single(
    [make(User, { name: 'a', roles: ['read'] }), make(User, { name: 'b' })],
    Field([() => User], { fixed: true }),
  );
  const page = await editor(new Model());
  expect(dom(page).$$('button')).toEqual([]);
  const form = await forms.bind(Model, `${submit(page, { 'x[0].roles': [], 'x[1].roles': ['write'] })}&x[2].name=c`);
  expect(form.model.x).toEqual([
    { name: 'a', roles: [] },
    { name: 'b', roles: ['write'] },
  ]);
  expect((await forms.bind(Model, { x: [] })).model.x).toHaveLength(2);
});

describe('a list of values', () => {
  class Picks {
    @Field([Number]) ids = [1];
  }
  test.each([
    ['ids=&ids=2', [2]],
    ['ids=2', [2]],
    ['ids=', []],
    ['ids[]=2&ids[]=3', [2, 3]],
    ['ids[1]=3&ids[0]=2&ids[2]=', [2, 3]],
    [{ ids: [3, '2'] }, [3, 2]],
  ])('%j gives %j', async (source, ids) => {
    expect(await forms.bind(Picks, source)).toMatchObject({ isValid: true, model: { ids } });
  });

  test('has Required and Length for itself, and other rules for its items', async () => {
    const Model = single([], Email(), Required());
    expect((await forms.bind(Model, 'x=')).errors).toEqual({ x: ['Add at least one'] });
    expect(Object.keys((await forms.bind(Model, 'x=a@b.org&x=nope')).errors)).toEqual(['x[1]']);
  });

  test('of checkboxes ignores order and repeats, and refuses what is not listed', async () => {
    const Model = single(['b', 'a'], Choices(['a', 'b', 'c']));
    expect(await forms.bind(Model, 'x=&x=a&x=b&x=a')).toMatchObject({ changed: [], model: { x: ['b', 'a'] } });
    expect((await forms.bind(Model, 'x=c&x=z')).errors).toEqual({ x: ['Choose one of the options listed'] });
  });
});
