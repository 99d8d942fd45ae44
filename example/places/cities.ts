import { foldText, type Lookup, type LookupItem } from 'express-editorfor';
import type { Database } from '../database/open.js';

/** Quoted, text is never read as the full-text query language. */
const quote = (text: string): string => `"${text.replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')}"`;

const wordsOf = (term: string): string[] => foldText(term).match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];

/** The full-text query for names with words that start like those of a term. */
export const nameMatch = (term: string): string =>
  wordsOf(term)
    .map((word) => `name: ${quote(word)}*`)
    .join(' AND ') || '""';

/** Cities by the starts of their words, largest first, within the country that the form has chosen. */
export function cityLookup(database: Database): Lookup {
  return {
    search({ term, limit, offset, parents }) {
      const tests = term === '' ? [] : [nameMatch(term)];
      if (parents.country) tests.push(`country: ${quote(parents.country)}`);
      if (term !== '' && wordsOf(term).length === 0) return [];
      const ranks = tests.length > 0 ? 'SELECT rowid FROM city_search(:match)' : 'SELECT rowid FROM cities';
      return database
        .prepare(
          `SELECT id AS value, label FROM cities WHERE rank IN (${ranks} ORDER BY rowid LIMIT :limit OFFSET :offset) ORDER BY rank`,
        )
        .all({ match: tests.join(' AND '), limit, offset }) as LookupItem[];
    },
    resolve(values, { parents }) {
      return database
        .prepare(
          'SELECT id AS value, label FROM cities WHERE id IN (SELECT value FROM json_each(?)) AND country = coalesce(?, country)',
        )
        .all(JSON.stringify(values.map(Number)), parents.country ?? null) as LookupItem[];
    },
  };
}
