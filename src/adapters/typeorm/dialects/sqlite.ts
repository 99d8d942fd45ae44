import type { ColumnType } from '../column-types/column-type.js';
import { date, time, utcText } from '../column-types/dates.js';
import { bigInteger, double, doubleDecimal, integer } from '../column-types/numbers.js';
import { boolean, bytes, json } from '../column-types/others.js';
import { anyText, commaList, enumeration } from '../column-types/text.js';
import { type Dialect, type Failure, inChunks, patternOf } from './dialect.js';
import { standard } from './standard.js';

const FAILURES: [RegExp, Failure['kind']][] = [
  [/UNIQUE constraint failed/, 'taken'],
  [/FOREIGN KEY constraint failed/, 'link'],
  [/NOT NULL constraint failed/, 'required'],
  [/CHECK constraint failed|cannot store|SQLITE_(MISMATCH|TOOBIG)/, 'invalid'],
  [/SQLITE_CONSTRAINT/, 'rule'],
  [/SQLITE_BUSY/, 'busy'],
];

const SAFE = Number.MAX_SAFE_INTEGER;

/** The drivers round an integer that a double cannot hold. */
const exactly = (type: ColumnType): ColumnType => ({
  ...type,
  select: (sql) =>
    `CASE WHEN typeof(${sql}) = 'integer' AND ${sql} NOT BETWEEN -${SAFE} AND ${SAFE} THEN CAST(${sql} AS TEXT) ELSE ${sql} END`,
});

/** SQLite knows letter case in ASCII alone, so the pattern lists each letter's forms. */
function anyCase(letter: string): string {
  const upper = letter.toUpperCase();
  const forms = [letter, upper, letter.toLowerCase(), upper.toLowerCase(), upper === 'Σ' ? 'ς' : letter];
  const single = [...new Set(forms)].filter((form) => [...form].length === 1);
  return single.length > 1 || '*?['.includes(letter) ? `[${single.join('')}]` : letter;
}

export const sqlite: Dialect = {
  ...standard,
  name: 'SQLite',
  types: [
    ['integer, tinyint, smallint, mediumint, int2', exactly(integer(64))],
    ['bigint, int8, unsigned big int', exactly(bigInteger())],
    ['decimal, numeric', exactly(doubleDecimal)],
    ['real, float, double, double precision', double],
    ['boolean', boolean],
    ['date', { ...date, isReadAsText: undefined, compared: (sql) => `date(${sql})` }],
    ['time', { ...time(6), compared: (sql) => `julianday(${sql})` }],
    ['datetime', utcText],
    ['text, varchar, nvarchar, character, nchar, varying character, native character, clob', anyText],
    ['enum', enumeration],
    ['simple-array', commaList],
    ['json, simple-json', json],
    ['jsonb', { ...json, isReadAsText: undefined, select: (sql) => `json(${sql})`, write: undefined }],
    ['blob', bytes()],
  ],
  hasOneConnection: true,
  hasNullsLast: true,
  asText: (sql) => `CAST(${sql} AS TEXT)`,
  hasWord: (sql, word, bind, where) => `${sql} GLOB ${bind(patternOf([...word].map(anyCase).join(''), '*', where))}`,
  joined: (texts) => `trim(${texts.map((text) => `coalesce(${text} || ' ', '')`).join(' || ')})`,
  commaListHas: (sql, item, bind) => `instr(',' || ${sql} || ',', ${bind(`,${item},`)}) > 0`,
  jsonHas: (sql, value, bind) =>
    `EXISTS (SELECT 1 FROM json_each(${sql}) WHERE value = json_extract(${bind(value)}, '$'))`,
  explain({ code, message = '' }) {
    const named = /constraint failed: (?:index ')?(.*?)'?$/s.exec(message)?.[1];
    return { kind: FAILURES.find(([words]) => words.test(`${code} ${message}`))?.[1], constraint: named, about: named };
  },
  async *readInChunks(runner, sql, parameters) {
    const statement = (await runner.connect()).prepare?.(sql);
    yield* inChunks(statement?.iterate?.(parameters) ?? (await runner.query(sql, parameters)));
  },
};
