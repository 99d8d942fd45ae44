import { DataType, Field } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { display, dom, editor, forms, make, outcome, single } from '../support/html.js';

const Day = single(null, Field(Date));
const Moment = single(null, Field(Date), DataType('DateTime'));
const LA = { timeZone: 'America/Los_Angeles' };

describe('a calendar date', () => {
  test.each([
    ['en', '2008-05-07'],
    ['en', '2008-5-7'],
    ['en', '7 May 2008'],
    ['en', 'Wednesday, May 7th, 2008'],
    ['en-GB', '07/05/2008'],
    ['en-US', '5/7/2008'],
    ['de', '7.5.2008'],
    ['de', '7. Mai 2008'],
    ['es', '7 de mayo de 2008'],
    ['ru', '7 мая 2008 г.'],
    ['ja', '2008年5月7日'],
    ['ar-EG', '٧/٥/٢٠٠٨'],
  ])('in %s reads %s', async (locale, text) => {
    expect(await outcome(Day, text, { locale, ...LA })).toEqual(new Date('2008-05-07T00:00:00Z'));
    expect(await outcome(single('', DataType('Date')), text, { locale })).toBe('2008-05-07');
  });

  test.each([
    ['2023-02-29', 'a date that exists'],
    ['13/13/2008', 'a date that exists'],
    ['7/5/08', 'four digits'],
    ['7 Maybe 2008', 'Enter a date, like 5/27/2008'],
    ['May June 7 2008', 'Enter a date'],
  ])('refuses %s, and shows it again in a box that can hold it', async (text, advice) => {
    const form = await forms.bind(Day, new URLSearchParams({ x: text }));
    expect(form.errors.x).toEqual([expect.stringContaining(advice)]);
    expect(dom(await editor(form)).$('#x')).toMatchObject({ type: 'text', value: text });
  });

  test.each(['America/Los_Angeles', 'Pacific/Kiritimati'])('does not shift in %s', async (timeZone) => {
    const stored = make(Day, { x: new Date('2008-05-07') });
    expect(dom(await editor(stored, forms, { timeZone })).value('x')).toBe('2008-05-07');
    expect(dom(await display(stored, forms, { timeZone })).texts('dd')).toEqual(['May 7, 2008']);
  });

  test('in JSON is ISO only', async () => {
    const read = async (x: unknown) => (await forms.bind(Day, { x })).model.x;
    expect([await read(new Date('2008-05-07')), await read('5/7/2008'), await read('2008-05-06T22:00:00Z')]).toEqual([
      new Date('2008-05-07'),
      null,
      null,
    ]);
  });
});

describe('a date-time', () => {
  test.each(['2024-06-01T09:00', '6/1/2024, 9:00 AM', '2024-06-01T18:00:00+02:00'])(
    "reads %s in the request's zone",
    async (text) => {
      expect(await outcome(Moment, text, LA)).toEqual(new Date('2024-06-01T16:00:00Z'));
      expect(await outcome(single('', DataType('DateTime')), text, LA)).toBe('2024-06-01T16:00:00.000Z');
    },
  );

  test('in a skipped hour is an error that says why', async () => {
    expect(await outcome(Moment, '2024-03-10T02:30', LA)).toEqual([
      'Choose another time: clocks in America/Los_Angeles go forward and skip this one',
    ]);
  });

  test.each([new Date('2024-11-03T09:30:15.123Z'), '2024-11-03T01:30:15.123-08:00'])(
    'in a repeated hour survives an untouched form: %s',
    async (x) => {
      const stored = new (single(x, DataType('DateTime')))();
      const page = await editor(stored, forms, LA);
      expect(dom(page).value('x')).toBe('2024-11-03T01:30:15');
      expect(await forms.bind(stored, submit(page), LA)).toMatchObject({ changed: [], model: { x } });
    },
  );
});

test.each([
  ['Time', '2:30 pm', '14:30'],
  ['Time', '12:05:09 AM', '00:05:09'],
  ['Time', '25:00', ['Enter a time, like 14:30']],
  ['Month', 'May 2008', '2008-05'],
  ['Month', '5/2008', '2008-05'],
  ['Month', '2008-13', ['Enter a year and a month, like 2008-05']],
])('a %s reads %s as %s', async (kind, text, value) => {
  expect(await outcome(single('', DataType(kind)), text, LA)).toEqual(value);
});
