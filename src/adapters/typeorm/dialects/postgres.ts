import { once } from 'node:events';
import { connect } from 'node:net';
import type { AnyModel } from '../../../metadata/fields/context.js';
import { date, instant, time, timestamp } from '../column-types/dates.js';
import { bigInteger, decimal, double, integer, single } from '../column-types/numbers.js';
import { bitText, boolean, bytes, json } from '../column-types/others.js';
import { commaList, enumeration, notation, text, uuid } from '../column-types/text.js';
import { CHUNK, type Dialect, type Failure } from './dialect.js';
import { standard } from './standard.js';

const FAILURES: [RegExp, Failure['kind']][] = [
  [/^(23505|23P01)$/, 'taken'],
  [/^(23503|23001)$/, 'link'],
  [/^23502$/, 'required'],
  [/^(2[23]...|54000|44000)$/, 'invalid'],
  [/^P0001$/, 'rule'],
  [/^(40001|40P01)$/, 'busy'],
];

const RANGES = ['int4', 'int8', 'num', 'ts', 'tstz', 'date'].flatMap((name) => [`${name}range`, `${name}multirange`]);

const CANCEL_REQUEST = 80_877_102;

/** The protocol's own message, which also passes a connection pooler. The server closes the socket once it has acted. */
function cancel(connection: unknown): Promise<unknown> {
  const { host, port, processID, secretKey } = connection as {
    host: string;
    port: number;
    processID: number;
    secretKey: number;
  };
  const message = Buffer.alloc(16);
  for (const [at, number] of [message.length, CANCEL_REQUEST, processID, secretKey].entries())
    message.writeInt32BE(number, at * 4);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket
    .setTimeout(5000, () => socket.destroy())
    .resume()
    .write(message);
  return once(socket, 'close');
}

export const postgres: Dialect = {
  ...standard,
  name: 'PostgreSQL',
  types: [
    ['smallint', integer(16)],
    ['integer', integer(32)],
    ['bigint', bigInteger()],
    ['numeric', { ...decimal(), isReadAsText: () => true }],
    ['real', single(9)],
    ['double precision', double],
    ['boolean', boolean],
    ['bit', bitText],
    ['date', date],
    ['time without time zone', time(6)],
    ['timestamp with time zone', instant],
    ['timestamp without time zone', timestamp],
    ['character', text(1)],
    ['character varying, text, citext', text()],
    ['uuid', uuid],
    ['enum', enumeration],
    ['simple-array', commaList],
    ['json, jsonb, simple-json', json],
    ['bytea', bytes()],
    [
      'interval',
      { ...notation('ordered'), isReadAsText: (column, field) => !column.transformer && field?.type === String },
    ],
    [
      `money, bit varying, time with time zone, inet, cidr, macaddr, macaddr8, tsvector, tsquery, ltree, ${RANGES.join(', ')}`,
      notation('ordered'),
    ],
    ['xml, jsonpath, hstore, line, lseg, box, path, polygon', notation('none')],
  ],
  locksRows: true,
  hasNullsLast: true,
  asText: (sql, isArray) => `CAST(${sql} AS text${isArray ? '[]' : ''})`,
  isAmong: (sql, values, bind) => `${sql} = ANY(${bind(values)})`,
  commaListHas: (sql, item, bind) => `${bind(item)} = ANY(string_to_array(${sql}, ','))`,
  jsonHas: (sql, value, bind) => `CAST(${sql} AS jsonb) @> CAST(${bind(value)} AS jsonb)`,
  cancel,
  explain: ({ code, constraint, column, detail = '', where = '' }) => ({
    kind: FAILURES.find(([codes]) => codes.test(String(code)))?.[1],
    isUnreadable: /^22(P02|P05|021|007|008)$/.test(String(code)),
    constraint,
    parameter: Number(/\$(\d+)/.exec(where)?.[1]) - 1,
    about: column ?? /^[^(]*\((.*?)\)=\(/.exec(detail)?.[1],
  }),
  async *readInChunks(runner, sql, parameters) {
    await runner.startTransaction();
    try {
      // A cursor is planned for its first rows, unless it is told that all will be read.
      await runner.query('SET LOCAL cursor_tuple_fraction = 1');
      await runner.query(`DECLARE all_rows NO SCROLL CURSOR FOR ${sql}`, parameters);
      const next = (): Promise<AnyModel[]> => runner.query(`FETCH ${CHUNK} FROM all_rows`);
      for (let chunk = await next(); chunk.length > 0; chunk = await next()) yield chunk.splice(0);
    } finally {
      await runner.rollbackTransaction();
    }
  },
};
