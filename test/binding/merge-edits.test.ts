import {
  AutoComplete,
  DataType,
  Field,
  HiddenInput,
  Integer,
  Key,
  MergeEdits,
  ReadOnlyIf,
  Required,
  Scaffold,
  ShowIf,
  Signed,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { dom, forms, make } from '../support/html.js';

class Line {
  @Key() id = 0;
  @Field(String) product = '';
  @Integer() qty = 1;
}

@MergeEdits()
class Trip {
  @Required() name = 'Spring';
  @ReadOnlyIf('isClosed') city = 'Oslo';
  @AutoComplete('countries') country = 'SE';
  @Field(Boolean) isClosed = false;
  @Field(Boolean) hasGuide = true;
  @ShowIf('hasGuide') guide = 'Kim';
  @Field([String]) tags = ['a', 'b'];
  @Field([() => Line]) lines = [line(1, 'Tea'), line(2, 'Rye')];
  @Scaffold({ edit: false }) secret = 'one';
  @DataType('Password') password = 'hunter2';
}

const line = (id: number, product: string, qty = 1) => make(Line, { id, product, qty });
const trip = (values: Partial<Trip> = {}) => make(Trip, values);

async function pageOf(subject: object) {
  const html = await forms.html(subject);
  return `${html.beginForm()}${html.editorForModel()}${html.endForm()}`;
}

/** Opens the form on a new trip, and sends it once someone else has saved `theirs`. */
const meet = async (mine: any, theirs: Partial<Trip>, options = {}) =>
  forms.bind(trip(theirs), submit(await pageOf(trip()), mine, options) as string);
const again = async (form: any, stored: object, mine: any = {}, options = {}) =>
  forms.bind(stored as Trip, submit(await pageOf(form), mine, options) as string);

describe('a field', () => {
  test('that the person left keeps what someone else saved, as do the rows they added', async () => {
    const theirs = {
      city: 'Bergen',
      country: 'CH',
      tags: ['c'],
      lines: [line(1, 'Tea'), line(2, 'Rye'), line(3, 'Jam')],
    };
    const form = await meet({}, theirs);
    expect([form.isValid, form.changed]).toEqual([true, []]);
    expect(form.model).toEqual(trip(theirs));
  });

  test("that only one of them changed, or both alike, takes the person's value", async () => {
    const form = await meet({ name: 'Summer', city: 'Bergen' }, { city: 'Bergen', guide: 'Lee' });
    expect(form.changes).toEqual({ name: 'Summer' });
    expect(form.model).toMatchObject({ city: 'Bergen', guide: 'Lee' });
  });

  test('that both changed is an error with the stored value; the text stays, and sending again overwrites', async () => {
    const form = await meet({ city: 'Tromsø' }, { city: '<b>Bergen' });
    const page = dom(await pageOf(form));
    expect(page.texts('#city-message')).toEqual([
      'While you were editing, someone else changed this to “<b>Bergen”. Save again to replace that with your entry',
    ]);
    expect(page.value('city')).toBe('Tromsø');
    expect((await again(form, trip({ city: '<b>Bergen' }))).changes).toEqual({ city: 'Tromsø' });
    expect((await again(form, trip({ city: 'Bodø' }))).errors.city?.[0]).toContain('“Bodø”');
  });

  test("in conflict names a lookup's label, not its key", async () => {
    expect((await meet({ country: 'Spain' }, { country: 'CH' })).errors.country?.[0]).toContain('“Switzerland”');
  });

  test('that someone else locked or hid is reported only if the person changed it, and is never saved', async () => {
    expect((await meet({}, { isClosed: true, hasGuide: false })).isValid).toBe(true);
    const form = await meet({ city: 'Tromsø', guide: 'Lee' }, { isClosed: true, hasGuide: false });
    expect(JSON.stringify(form.errors)).toMatch(/locked this.*“Oslo”.*Your entry “Lee”/);
    const next = await again(form, trip({ isClosed: true, hasGuide: false }));
    expect([next.isValid, next.changed]).toEqual([true, []]);
  });
});

describe('a row', () => {
  test('that someone else removed stays removed', async () => {
    const form = await meet({ 'lines[0].qty': 5 }, { lines: [line(1, 'Green tea')] });
    expect([form.errors, form.model.lines]).toEqual([{}, [line(1, 'Green tea', 5)]]);
  });

  test('that one edited and the other removed is an error at the list, and nothing typed is lost', async () => {
    const edited = await meet({ 'lines[1].qty': 7 }, { lines: [line(1, 'Tea')] });
    expect(edited.errors.lines?.[0]).toContain('removed row 2');
    expect(
      (await again(edited, trip({ lines: [line(1, 'Tea')] }))).model.lines.map(({ product, qty }) => [product, qty]),
    ).toEqual([
      ['Tea', 1],
      ['Rye', 7],
    ]);

    const theirs = trip({ lines: [line(1, 'Tea'), line(2, 'Rye', 9)] });
    const removed = await again(await meet({}, {}, { button: 'lines[1].$remove' }), theirs);
    expect(removed.errors.lines?.[0]).toContain('back as row 2');
    expect(removed.model.lines).toEqual(theirs.lines);
  });

  test('of a list without keys is part of one value', async () => {
    expect((await meet({ 'tags[0]': 'x' }, { tags: ['a', 'y'] })).errors.tags?.[0]).toContain('“a, y”');
  });
});

test('what the page showed is carried through a failed post and a row button', async () => {
  const failed = await meet({ name: '' }, { city: 'Bergen' });
  const later = trip({ city: 'Bodø', guide: 'Lee', lines: [line(2, 'Rye', 4), line(3, 'Jam')] });
  const added = await again(failed, later, { name: 'Summer' }, { button: 'lines.$add' });
  const last = trip({ ...later, guide: 'Max' });
  const form = await again(added, last, { 'lines[2].product': 'Oats' });
  expect([form.errors, Object.keys(form.changes)]).toEqual([{}, ['name', 'lines']]);
  expect(form.model).toMatchObject({ city: 'Bodø', guide: 'Max' });
  expect(form.model.lines.map(({ product, qty }) => product + qty)).toEqual(['Rye4', 'Jam1', 'Oats1']);
});

test('the note says nothing of what the page does not show', async () => {
  const hidden = { hasGuide: false, isClosed: false };
  expect(await pageOf(trip({ ...hidden, secret: 'two', password: 'other' }))).toBe(await pageOf(trip(hidden)));
});

test('a post without the note binds as any other', async () => {
  expect((await forms.bind(trip({ city: 'Bergen' }), 'city=Oslo')).changes).toEqual({ city: 'Oslo' });
});

describe('Signed', () => {
  class Offer {
    @HiddenInput() @Signed() price = 0;
    @HiddenInput() @Signed() rebate = 0;
    note = '';
  }
  class Other extends Offer {}
  const drawn = async () => new URLSearchParams(submit(await pageOf(make(Offer, { price: 90, rebate: 5 }))));

  test('a value comes back as it was drawn', async () => {
    expect((await forms.bind(Offer, await drawn())).model).toMatchObject({ price: 90, rebate: 5 });
  });

  test('one that is altered, unsigned, or moved to another field or model is refused', async () => {
    const altered = await drawn();
    altered.set('price', '1');
    const swapped = [...(await drawn())].map(([name, value]) => [
      name.replace(/price|rebate/, (found) => (found === 'price' ? 'rebate' : 'price')),
      value,
    ]);
    for (const body of [altered, 'price=90', { price: 90 }, new URLSearchParams(swapped)])
      await expect(forms.bind(Offer, body)).rejects.toMatchObject({ status: 400 });
    await expect(forms.bind(Other, await drawn())).rejects.toMatchObject({ status: 400 });
  });
});
