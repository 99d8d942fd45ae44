import { date, time, timestamp } from '../column-types/dates.js';
import { bigInteger, decimal, double, integer, single, withScale, year } from '../column-types/numbers.js';
import { bitBytes, boolean, bytes, json } from '../column-types/others.js';
import { commaList, enumeration, notation, text, textOfBytes, uuid } from '../column-types/text.js';
import { type Dialect, type Failure, inChunks, likeText, patternOf } from './dialect.js';
import { standard } from './standard.js';

const OTHER_CHARACTERS = [1267, 1270, 1271, 3988];

const FAILURES: [number[], Failure['kind']][] = [
  [[1062, 1586], 'taken'],
  [[1216, 1217, 1451, 1452], 'link'],
  [[1048, 1364], 'required'],
  // Cut, out of range, or against a CHECK.
  [[1264, 1265, 1292, 1366, 1406, 3819, 4025, ...OTHER_CHARACTERS], 'invalid'],
  [[1644], 'rule'],
  [[1020, 1213], 'busy'],
];

const ANY_CASE = 'USING utf8mb4) COLLATE utf8mb4_unicode_520_ci';

interface OwnConnection {
  on(event: 'error', listener: (error: unknown) => void): void;
  query(sql: string, done: () => void): void;
  end(done: (error: unknown) => void): void;
}

export const mysql: Dialect = {
  ...standard,
  name: 'MariaDB and MySQL',
  types: [
    ['tinyint', integer(8, true)],
    ['smallint', integer(16, true)],
    ['mediumint', integer(24, true)],
    ['int', integer(32, true)],
    ['bigint', bigInteger(true)],
    ['decimal', decimal(10)],
    ['float', { ...withScale(single(6)), compared: (sql) => `CAST(${sql} AS FLOAT)` }],
    ['double', withScale(double)],
    ['year', year],
    ['boolean', boolean],
    ['bit', bitBytes],
    ['date', date],
    ['time', time(0)],
    ['datetime, timestamp', timestamp],
    ['char', text(1)],
    ['varchar', text(255)],
    ['tinytext', textOfBytes(255)],
    ['text', textOfBytes(65_535)],
    ['mediumtext, longtext', text()],
    ['uuid', uuid],
    ['enum', enumeration],
    ['set, simple-array', commaList],
    ['json, simple-json', json],
    ['binary, varbinary', bytes(({ length }) => Number(length) || 255)],
    ['tinyblob', bytes(() => 255)],
    ['blob', bytes(() => 65_535)],
    ['mediumblob, longblob', bytes()],
    ['inet4, inet6', notation('ordered')],
    [
      'geometry, point, linestring, polygon, multipoint, multilinestring, multipolygon, geometrycollection',
      notation('none'),
    ],
  ],
  locksRows: true,
  asText: (sql) => `CAST(${sql} AS CHAR CHARACTER SET utf8mb4)`,
  // The column's own character set may lack the word's letters, and the usual collation takes all emoji for one.
  hasWord: (sql, word, bind, where) =>
    `CONVERT(${sql} ${ANY_CASE} LIKE CONVERT(${bind(patternOf(likeText(word), '%', where))} ${ANY_CASE} ESCAPE '!'`,
  commaListHas: (sql, item, bind) => `FIND_IN_SET(${bind(item)}, ${sql}) > 0`,
  jsonHas: (sql, value, bind) => `JSON_CONTAINS(${sql}, ${bind(value)})`,
  cancel(connection, { driver }) {
    const { config, threadId } = connection as { config: Record<string, unknown>; threadId: number };
    const { host, port, socketPath, user, password, ssl } = config;
    const { mysql: library } = driver as unknown as { mysql: { createConnection(options: object): OwnConnection } };
    const own = library.createConnection({ host, port, socketPath, user, password, ssl });
    return new Promise((resolve) => {
      own.on('error', resolve);
      own.query(`KILL QUERY ${Number(threadId)}`, () => own.end(resolve));
    });
  },
  explain({ errno = 0, sqlState, message = '' }) {
    // What was typed stands in the message too, so names are taken from its end.
    const constraint =
      /for key '(?:[^']*\.)?([^']*)'$/.exec(message) ?? /^(?:Check )?constraint [`'](.*?)[`']/i.exec(message);
    const about =
      /for column (\S+) at row \d+$/.exec(message) ??
      /^(?:Column|Field) '(.*?)'/.exec(message) ??
      /FOREIGN KEY \((.*?)\)/.exec(message);
    const kind = FAILURES.find(([numbers]) => numbers.includes(errno))?.[1];
    return {
      kind: kind ?? (sqlState?.startsWith('22') ? 'invalid' : undefined),
      isUnreadable: OTHER_CHARACTERS.includes(errno),
      constraint: constraint?.[1],
      about: about?.[1],
    };
  },
  async *readInChunks(runner, sql, parameters) {
    try {
      yield* inChunks(await runner.stream(sql, parameters));
    } catch (driverError) {
      // As TypeORM wraps that of any other query.
      throw Object.assign(new Error(String(driverError)), { driverError });
    }
  },
};
