import { createForms, DataType, DisplayFormat, Field } from 'express-editorfor';
import { expect, test } from 'vitest';
import { forms, make, outcome, single } from '../support/html.js';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const TWO = LETTERS.flatMap((a) => LETTERS.map((b) => a + b));
const LANGUAGES = Intl.DateTimeFormat.supportedLocalesOf([...TWO, ...TWO.flatMap((ab) => LETTERS.map((c) => ab + c))]);
const REGIONAL = `de-AT de-CH fr-CH fr-CA pt-CV pt-PT en-IN en-GB en-CA en-ZA en-BE en-150 es-MX es-419 ar-EG ar-SA ar-MA ar-DZ
  fa-AF ps-AF zh-Hant zh-HK sr-Latn uz-Arab uz-Cyrl az-Cyrl ff-Adlm pa-Arab ks-Deva nl-BE it-CH ur-IN
  en-u-ca-buddhist en-u-ca-hebrew zh-u-ca-chinese ja-u-ca-japanese ar-u-ca-islamic-umalqura am-u-ca-ethiopic zh-u-nu-hanidec`;
const LOCALES = [...new Set([...LANGUAGES, ...REGIONAL.split(/\s+/)])];
/** Toki Pona groups digits in twos, and Rombo's short months have numbers in them. Both are refused. */
const bare = createForms({ messages: { date: '{example}' } });
const MAY_REFUSE = /^(tok|rof):/;

const MONTHS = Array.from({ length: 12 }, (_, month) => month);
const days = MONTHS.map((month) => new Date(Date.UTC(2027, month, 7)));
const dated = (kind: string, format = {}) => single(null, Field(Date), DataType(kind), DisplayFormat(format));
const money = (currency: string) => single(null, Field(Number), DisplayFormat({ currency }));

const Day = dated('Date');
const SHOWN: [ReturnType<typeof single>, unknown[]][] = [
  [Day, [...days, new Date('1484-03-02'), new Date('2570-01-07')]],
  [dated('Date', { dateStyle: 'full' }), days],
  [dated('Date', { year: 'numeric', month: '2-digit', day: '2-digit' }), days.slice(0, 2)],
  [dated('Month'), MONTHS.map((month) => new Date(Date.UTC(2027, month, 1)))],
  [dated('DateTime'), [new Date('2027-01-07T02:30Z'), new Date('2027-11-07T14:30Z')]],
  [dated('Time'), [new Date('1970-01-01T00:30Z'), new Date('1970-01-01T14:30Z')]],
  [single(null, Field(Number)), [1234.5, -1.234, 1_234_567]],
  ...['EUR', 'USD', 'KWD', 'CVE'].map((code): (typeof SHOWN)[0] => [money(code), [1234.5, -1.25, 1234]]),
  [money('JPY'), [1234]],
];

test('in every locale, what is shown reads back as the same value or is refused, and examples are read', async () => {
  const misread: string[] = [];
  const unread: string[] = [];
  for (const locale of LOCALES) {
    for (const [Model, values] of SHOWN) {
      for (const x of values) {
        const html = await forms.html(make(Model, { x }), undefined, { locale });
        const [edited, displayed] = [html.valueFor('x'), html.displayTextFor('x')];
        if (Number(await outcome(Model, edited, { locale })) !== Number(x)) unread.push(`${locale}: ${edited}`);
        const back = await outcome(Model, displayed, { locale });
        if (!Array.isArray(back) && Number(back) !== Number(x)) misread.push(`${locale}: ${displayed}`);
        const mustBeRead =
          (Model === Day && days.includes(x as Date) && !locale.includes('-u-ca-')) || typeof x === 'number';
        if (Array.isArray(back) && mustBeRead) unread.push(`${locale}: ${displayed}`);
      }
    }
    const example = (await bare.bind(Day, 'x=?', { locale })).errors.x![0]!;
    if (Number(await outcome(Day, example, { locale })) !== Date.UTC(2008, 4, 27)) unread.push(`${locale}: ${example}`);
  }
  expect(LOCALES.length).toBeGreaterThan(200);
  expect({ misread, unread: unread.filter((line) => !MAY_REFUSE.test(line)) }).toEqual({ misread: [], unread: [] });
});
