import { type ListLookup, type Lookup, type LookupContext, listLookup } from 'express-editorfor';
import { LANGUAGES, languageOf } from '../language/choose.js';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const NOT_COUNTRIES = new Set(['EU', 'EZ', 'QO', 'UN', 'XA', 'XB', 'ZZ']);
// A retired code, such as DD, reads as the code that replaced it.
const CODES = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).filter(
  (code) => !NOT_COUNTRIES.has(code) && new Intl.Locale(`und-${code}`).region === code,
);

function countriesIn(language: string): ListLookup {
  const names = new Intl.DisplayNames(language, { type: 'region', fallback: 'none' });
  const items = CODES.map((value) => ({ value, label: names.of(value) ?? '' })).filter(({ label }) => label);
  return listLookup(items.sort((a, b) => a.label.localeCompare(b.label, language)));
}

const byLanguage = new Map(Object.keys(LANGUAGES).map((language) => [language, countriesIn(language)]));
const listFor = ({ request }: LookupContext): ListLookup => byLanguage.get(languageOf(request)) as ListLookup;

/** Countries in the language of the request. */
export const countries: Lookup = {
  search: (query) => listFor(query).search(query),
  resolve: (values, context) => listFor(context).resolve(values),
};
