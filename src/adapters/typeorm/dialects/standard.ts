import { date, instant, time } from '../column-types/dates.js';
import { bigInteger, decimal, double, integer } from '../column-types/numbers.js';
import { boolean, bytes, json } from '../column-types/others.js';
import { anyText, commaList, enumeration, uuid } from '../column-types/text.js';
import { type Dialect, inChunks, likeText, patternOf } from './dialect.js';

/** Plain SQL, which the other dialects start from. By itself it serves the databases that are not tested. */
export const standard: Dialect = {
  name: 'Other databases',
  types: [
    ['tinyint, smallint, int, integer, int2, int4', integer(64)],
    ['bigint, int8', bigInteger()],
    ['decimal, numeric, number, money, smallmoney', decimal()],
    ['real, float, float4, float8, double, double precision', double],
    ['boolean, bit', { ...boolean, write: undefined }],
    ['date', { ...date, isReadAsText: undefined, read: undefined }],
    ['time', time(6)],
    ['timestamp, timestamptz, timestamp with time zone, datetime, datetime2, datetimeoffset, smalldatetime', instant],
    ['char, nchar, varchar, nvarchar, varchar2, nvarchar2, text, ntext, clob, nclob, string, xml', anyText],
    ['uuid, uniqueidentifier', uuid],
    ['enum', enumeration],
    ['simple-array', commaList],
    ['json, jsonb, simple-json', { ...json, isReadAsText: undefined, read: undefined, write: undefined }],
    ['binary, varbinary, blob, image, bytes', bytes()],
  ],
  asText: (sql) => `CAST(${sql} AS VARCHAR(4000))`,
  isAmong: (sql, values, bind) => `${sql} IN (${values.map(bind).join(', ')})`,
  hasWord: (sql, word, bind, where) =>
    `LOWER(${sql}) LIKE LOWER(${bind(patternOf(likeText(word), '%', where))}) ESCAPE '!'`,
  joined: (texts) => `CONCAT_WS(' ', ${texts.join(', ')})`,
  commaListHas: (sql, item, bind) =>
    `CONCAT(CONCAT(',', ${sql}), ',') LIKE ${bind(`%,${likeText(item)},%`)} ESCAPE '!'`,
  explain: () => ({ kind: undefined }),
  async *readInChunks(runner, sql, parameters) {
    yield* inChunks(await runner.query(sql, parameters));
  },
};
