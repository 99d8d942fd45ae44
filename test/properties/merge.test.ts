import { Choices, DataType, defineModel, Field, Key, MergeEdits } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forms, make } from '../support/html.js';

const day = (text: string) => new Date(`${text}T00:00:00Z`);
/** Each kind has three values, and what a person enters for them. */
const KINDS: { decorators: () => any[]; values: any[]; entries: any[] }[] = [
  { decorators: () => [Field(String)], values: ['a', '', 'ü & <c>'], entries: ['a', '', 'ü & <c>'] },
  { decorators: () => [Field(Number)], values: [1.5, null, 2000], entries: ['1.5', '', '2,000'] },
  { decorators: () => [Field(Boolean)], values: [false, true, true], entries: [false, true, true] },
  {
    decorators: () => [Field(Date)],
    values: [day('2020-01-02'), null, day('2021-03-04')],
    entries: ['2020-01-02', '', '2021-03-04'],
  },
  { decorators: () => [Field(String), Choices(['x', 'y', 'z'])], values: ['x', 'y', 'z'], entries: ['x', 'y', 'z'] },
  {
    decorators: () => [Field(String), DataType('MultilineText')],
    values: ['a\nb', 'c', 'd\ne'],
    entries: ['a\nb', 'c', 'd\ne'],
  },
];

function classOf(kinds: number[], more: object = {}, decorators: any[] = []) {
  class Part {
    constructor() {
      for (const [at, kind] of kinds.entries()) (this as any)[`f${at}`] = KINDS[kind]!.values[1];
    }
  }
  return defineModel(
    Part as any,
    { ...Object.fromEntries(kinds.map((kind, at) => [`f${at}`, KINDS[kind]!.decorators()])), ...more },
    decorators,
  ) as any;
}

test('of two sets of edits, every edit is saved or reported, and none is undone', async () => {
  const kinds = fc.array(fc.nat(KINDS.length - 1), { minLength: 1, maxLength: 3 });
  const edits = fc.record({
    values: fc.array(fc.constantFrom(0, 0, 0, 1, 2), { minLength: 15, maxLength: 15 }),
    removes: fc.option(fc.nat(2), { freq: 2 }),
    adds: fc.boolean(),
  });
  const seen = { merged: 0, reported: 0 };
  const property = fc.asyncProperty(kinds, kinds, kinds, edits, edits, async (top, inner, row, mine, theirs) => {
    const [Inner, Row] = [classOf(inner), classOf(row, { id: [Key(), Field(Number)] })];
    const Model = classOf(top, { inner: [Field(() => Inner)], rows: [Field([() => Row])] }, [MergeEdits()]);
    const places = [
      ['', top, -1] as const,
      ['inner.', inner, -1] as const,
      ...[0, 1, 2].map((at) => [`rows[${at}].`, row, at] as const),
    ].flatMap(([path, list, rowAt], group) =>
      list.map((kind, at) => ({
        path: `${path}f${at}`,
        name: `f${at}`,
        kind: KINDS[kind]!,
        rowAt,
        slot: group * 3 + at,
        holder: (model: any) =>
          rowAt >= 0 ? model.rows.find(({ id }: any) => id === rowAt + 1) : path ? model.inner : model,
      })),
    );
    const build = ({ values, removes, adds }: any) => {
      const model: any = make(Model, { inner: new Inner(), rows: [1, 2, 3].map((id) => make(Row, { id })) } as any);
      for (const { holder, name, kind, slot } of places) holder(model)[name] = kind.values[values[slot] ?? 0];
      model.rows = [
        ...model.rows.filter((_: any, at: number) => at !== removes),
        ...(adds ? [make(Row, { id: 9 } as any)] : []),
      ];
      return model;
    };
    const pageOf = async (subject: object) => `<form>${(await forms.html(subject)).editorForModel()}</form>`;
    const [shown, stored] = [build({ values: [] }), build(theirs)];
    const changes = Object.fromEntries(
      places
        .filter(({ slot }) => mine.values[slot])
        .map(({ path, kind, slot }) => [path, kind.entries[mine.values[slot]!]]),
    );
    let body = submit(
      await pageOf(shown),
      changes,
      mine.removes === null ? {} : { button: `rows[${mine.removes}].$remove` },
    );
    if (mine.removes !== null) body = submit(await pageOf(await forms.bind(shown, body)));
    const form = await forms.bind<any>(stored, body);

    const editsRow = (who: any, at: number) =>
      who.removes !== at && places.some(({ rowAt, slot }) => rowAt === at && who.values[slot]);
    const clashes =
      (mine.removes !== null && editsRow(theirs, mine.removes)) ||
      (theirs.removes !== null && editsRow(mine, theirs.removes));
    const conflicts = places.filter(
      ({ kind, slot, rowAt }) =>
        mine.values[slot] &&
        theirs.values[slot] &&
        kind.values[mine.values[slot]!] !== kind.values[theirs.values[slot]!] &&
        rowAt !== mine.removes &&
        rowAt !== theirs.removes,
    );
    expect(Object.keys(form.errors)).toHaveLength(conflicts.length + Number(clashes));
    expect('rows' in form.errors).toBe(clashes);
    seen[form.isValid ? 'merged' : 'reported']++;
    if (!form.isValid) return;
    expect(form.model.rows.map(({ id }: any) => id)).toEqual(
      stored.rows.map(({ id }: any) => id).filter((id: number) => id - 1 !== mine.removes),
    );
    for (const { holder, name, kind, slot } of places.filter(({ holder }) => holder(form.model)))
      expect(holder(form.model)[name]).toEqual(kind.values[mine.values[slot] || theirs.values[slot]!]);
  });
  await fc.assert(property, { seed: 13, numRuns: 200 });
  expect(Math.min(seen.merged, seen.reported)).toBeGreaterThan(30);
});
