import { Choices, DataType, Field, Upload } from 'express-editorfor';
import fc from 'fast-check';

// Every type of column that is accepted, with values for it. A value is its text in the database, which is also what is
// typed unless the kind says otherwise.

export interface Kind {
  column: Record<string, any>;
  values: fc.Arbitrary<string>;
  /** What only SQL can put there, and an untouched form must leave. */
  odd?: string[];
  typed?(value: string): unknown;
  /** How to write and read it as text. `?` is the parameter or the column. */
  write?: string;
  read?: string;
  /** The text that is dumped, made comparable. */
  tidy?(text: string): string;
}

const of = (...values: string[]) => fc.constantFrom(...values);
const kind = (column: any, values: fc.Arbitrary<string>, more: Partial<Kind> = {}): Kind => ({
  column: typeof column === 'string' ? { type: column } : column,
  values,
  ...more,
});
const whole = (min: bigint, max: bigint) =>
  fc.oneof(fc.constantFrom(min, max, 0n), fc.bigInt({ min, max })).map(String);
const signed = (bits: bigint) => whole(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint) => whole(0n, 2n ** bits - 1n);
const words = (maxLength: number) =>
  fc
    .string({ unit: fc.constantFrom(...'aZé ж\'"<&%_\\?:$,{'), minLength: 1, maxLength })
    .filter((text) => text.trim() === text);
const text = (column: any, most = 20) => kind(column, words(most), { odd: ['', ' ', ' a\r\nb '] });
const number = { tidy: (each: string) => String(Number(each)) };
const money = fc.integer({ min: -9_999_999, max: 9_999_999 }).map((cents) => (cents / 100).toFixed(2));
const moment = (from = '0100') =>
  fc
    .date({ min: new Date(`${from}-01-02`), max: new Date('2037-12-30'), noInvalidDate: true })
    .map((date) => date.toISOString());
// Some zone has skipped each of the constants.
const day = fc.oneof(
  of('1994-12-31', '2011-12-30', '0001-01-01'),
  moment().map((iso) => iso.slice(0, 10)),
);
const clock = moment().map((iso) => iso.slice(11, 19));
const stamp = (from?: string) =>
  fc.oneof(
    of('2027-03-14 02:30:00'),
    moment(from).map((iso) => iso.slice(0, 19).replace('T', ' ')),
  );
const stamps = {
  typed: (value: string) => value.replace(' ', 'T'),
  tidy: (each: string) => each.replace(/(\.0+)?(\+00)?$/, ''),
};
const wallClock = DataType('LocalDateTime');
const flags = (yes: string, no: string, more = {}) => ({
  values: of(yes, no),
  typed: (value: string) => value === yes,
  ...more,
});
const members = ['a', 'b c', 'ü'];
const chosen = fc.subarray(members, { minLength: 1 });
const commaList = (type: string) =>
  kind(type === 'set' ? { type, enum: members } : { type, field: Choices(members) }, chosen.map(String), {
    typed: (value) => value.split(','),
    tidy: (each) => String(each.split(',').sort()),
  });
const json = (type: string) =>
  kind(
    { type, field: Field(String) },
    words(9).map((each) => JSON.stringify(each)),
    { typed: JSON.parse },
  );
const bytes = (column: object, write: string, read: string) =>
  kind(
    { ...column, field: Upload() },
    fc.uint8Array({ minLength: 4, maxLength: 4 }).map((each) => Buffer.from(each).toString('hex')),
    {
      typed: (hex) => new File([Buffer.from(hex, 'hex')], 'a.bin'),
      write,
      read,
    },
  );
const cents = {
  to: (amount: any) => (amount === null || amount === undefined ? amount : Math.round(amount * 100)),
  from: (count: any) => count && count / 100,
};
const notations = (types: Record<string, string[]>, more = {}) =>
  Object.entries(types).map(([type, values]) => kind(type, of(...values), more));

const SHARED = [
  kind('bigint', signed(64n)),
  kind({ type: 'bigint', field: Field(BigInt) }, signed(64n)),
  kind({ type: 'decimal', precision: 7, scale: 2 }, money, { tidy: (each) => Number(each).toFixed(2) }),
  kind({ type: 'decimal', precision: 7, scale: 2, field: Field(Number) }, money, {
    tidy: (each) => Number(each).toFixed(2),
  }),
  kind({ type: 'int', transformer: cents, field: Field(Number) }, signed(24n), {
    typed: (value) => Number(value) / 100,
  }),
  kind('double precision', money, { ...number, odd: ['0.30000000000000004', '1e-30'] }),
  kind('date', day),
  kind({ type: 'date', field: Field(Date) }, day),
  kind('time', clock, { odd: ['24:00:00'], tidy: (each) => each.padEnd(8, ':00') }),
  kind({ type: 'time', field: Field(Date) }, clock),
  text({ type: 'varchar', length: 20 }),
  text('text', 200),
  kind({ type: 'simple-enum', enum: members }, of(...members)),
  kind({ type: 'simple-enum', enum: [0, 5] }, of('0', '5')),
  commaList('simple-array'),
  json('simple-json'),
  json('json'),
];

const ranges = {
  int4: '[1,5)',
  int8: '[1,5)',
  num: '[1.5,2.5]',
  ts: '["2027-01-01 00:00:00",)',
  tstz: '["2027-01-01 00:00:00+00",)',
  date: '[2027-01-01,2027-02-01)',
};

export const KINDS: Record<string, Kind[]> = {
  sqlite: [
    ...SHARED,
    ...['integer', 'tinyint', 'smallint', 'mediumint', 'int2'].map((type) =>
      kind(type, signed(50n), { odd: ['9007199254740993', '1.5', 'text'] }),
    ),
    ...['int8', 'unsigned big int'].map((type) => kind(type, signed(64n))),
    ...['real', 'float', 'double', 'numeric'].map((type) => kind(type, money, number)),
    kind('boolean', of('1'), flags('1', '0', { odd: ['2'] })),
    kind('datetime', stamp(), { ...stamps, odd: ['2027-01-01T10:00:00.123456', '1700000000000', 'soon'] }),
    kind({ type: 'datetime', field: wallClock }, stamp(), stamps),
    ...['nvarchar', 'character', 'nchar', 'varying character', 'native character', 'clob'].map((type) => text(type)),
    { ...json('jsonb'), write: 'jsonb(?)', read: 'json(?)' },
    bytes({ type: 'blob' }, 'unhex(?)', 'CASE WHEN ? IS NOT NULL THEN lower(hex(?)) END'),
  ],
  postgres: [
    ...SHARED,
    kind('smallint', signed(16n)),
    kind('int', signed(32n)),
    kind('numeric', of('0.000000000000000000001', '123456789012345678901234567890.5'), { odd: ['NaN'] }),
    kind('real', of('0.1', '-123456', '1.5'), { odd: ['Infinity'] }),
    kind('boolean', of('1'), flags('true', 'false')),
    kind('bit', of('1'), flags('1', '0')),
    kind({ type: 'bit', length: 3 }, of('101', '000')),
    kind('timestamptz', stamp(), { ...stamps, odd: ['infinity', '2027-01-01 10:00:00.123456'] }),
    kind({ type: 'timestamp', field: wallClock }, stamp(), { ...stamps, odd: ['infinity', '0044-03-15 12:00:00 BC'] }),
    text({ type: 'char', length: 20 }),
    text('citext'),
    kind('uuid', fc.uuid()),
    kind({ type: 'enum', enum: members, array: true }, chosen.map(String), {
      ...commaList(''),
      column: { type: 'enum', enum: members, array: true },
      write: "CAST(CAST(string_to_array(?, ',') AS text) AS %)",
      read: "array_to_string(?, ',')",
    }),
    json('jsonb'),
    bytes({ type: 'bytea' }, "decode(?, 'hex')", "encode(?, 'hex')"),
    ...notations({
      interval: ['1 day 02:00:00', '3 mons'],
      money: ['$1.50', '$1,000.00'],
      varbit: ['1', '0110'],
      timetz: ['10:00:00+02', '23:59:59-05'],
      inet: ['192.0.2.0/24', '2001:db8::/32'],
      cidr: ['192.0.2.0/24', '2001:db8::/32'],
      macaddr: ['00:00:5e:00:53:01', '00:00:5e:00:53:02'],
      macaddr8: ['00:00:5e:ef:10:00:00:01', '00:00:5e:ef:10:00:00:02'],
      tsvector: ["'a':1 'b':2", "'c'"],
      tsquery: ["'a' & 'b'", "'c'"],
      ltree: ['a.b', 'c'],
      xml: ['<a>b</a>', '<c/>'],
      jsonpath: ['$."a"', '$'],
      hstore: ['"a"=>"b"', '"c"=>NULL'],
      line: ['{1,2,3}', '{1,0,0}'],
      lseg: ['[(0,0),(1,1)]', '[(0,0),(2,1)]'],
      box: ['(1,1),(0,0)', '(2,2),(0,0)'],
      path: ['[(0,0),(1,1)]', '((0,0),(2,1))'],
      polygon: ['((0,0),(1,1),(1,0))', '((0,0),(2,1),(1,0))'],
      ...Object.fromEntries(
        Object.entries(ranges).flatMap(([name, value]) => [
          [`${name}range`, [value, 'empty']],
          [`${name}multirange`, [`{${value}}`, '{}']],
        ]),
      ),
    }),
  ],
  mariadb: [
    ...SHARED,
    ...Object.entries({ tinyint: 8n, smallint: 16n, mediumint: 24n, int: 32n }).flatMap(([type, bits]) => [
      kind(type, signed(bits)),
      kind({ type, unsigned: true }, unsigned(bits)),
    ]),
    kind({ type: 'bigint', unsigned: true }, unsigned(64n)),
    kind('float', of('0.1', '-123456', '1.5'), { odd: ['1.2345678'] }),
    kind(
      'year',
      whole(1901n, 2155n).filter((year) => year !== '0'),
      { odd: ['0000'] },
    ),
    kind('boolean', of('1'), flags('1', '0', { odd: ['2'] })),
    kind('bit', of('1'), flags('1', '0', { write: '? + 0', read: '? + 0' })),
    kind({ type: 'date' }, day, { odd: ['0000-00-00', '2027-00-00'] }),
    kind('time', clock, { odd: ['-838:59:59'] }),
    kind({ type: 'datetime', field: wallClock }, stamp(), { ...stamps, odd: ['0000-00-00 00:00:00'] }),
    kind({ type: 'timestamp', precision: 6, field: wallClock }, stamp('1971'), {
      ...stamps,
      odd: ['2027-01-01 10:00:00.123456'],
    }),
    ...[{ type: 'char', length: 20 }, 'varchar', 'tinytext', 'mediumtext', 'longtext'].map((type) => text(type)),
    kind('uuid', fc.uuid({ version: 4 })),
    commaList('set'),
    ...[
      { type: 'binary', length: 4 },
      ...['varbinary', 'tinyblob', 'blob', 'mediumblob', 'longblob'].map((type) => ({ type })),
    ].map((type) => bytes(type, 'unhex(?)', 'lower(hex(?))')),
    ...notations({ inet4: ['192.0.2.1', '192.0.2.2'], inet6: ['2001:db8::1', '2001:db8::2'] }),
    ...notations(
      {
        geometry: ['POINT(1 2)', 'LINESTRING(0 0,1 1)'],
        point: ['POINT(1 2)', 'POINT(3 4)'],
        linestring: ['LINESTRING(0 0,1 1)'],
        polygon: ['POLYGON((0 0,1 1,1 0,0 0))'],
        multipoint: ['MULTIPOINT(0 0,1 1)'],
        multilinestring: ['MULTILINESTRING((0 0,1 1))'],
        multipolygon: ['MULTIPOLYGON(((0 0,1 1,1 0,0 0)))'],
        geometrycollection: ['GEOMETRYCOLLECTION(POINT(1 2))'],
      },
      { write: 'ST_GeomFromText(?)', read: 'ST_AsText(?)' },
    ),
  ],
};
