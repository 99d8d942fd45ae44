import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { DataSource } from 'typeorm';
import { startPostgresServer } from '../test/support/database-servers.js';
import { startServer } from '../test/support/process.js';
import { load, type Server } from './load.js';
import { median, printFigures, printVerdict } from './measure.js';

const [SMALL, LARGE, ROUNDS] = [50_000, 5_000_000, 7];
const SERVER = fileURLToPath(new URL('related-server.ts', import.meta.url));

/** Customer 1 has 100 sales and notes. In the large table, customer 2 has 100,000 sales. */
async function fill(url: string): Promise<void> {
  const source = await new DataSource({ type: 'postgres', url }).initialize();
  const make = async (table: string, rows: number, more = ''): Promise<void> => {
    await source.query(
      `CREATE UNLOGGED TABLE ${table} AS SELECT n AS id, 'Name ' || n AS name ${more} FROM generate_series(1, ${rows}) n`,
    );
    await source.query(`ALTER TABLE ${table} ADD PRIMARY KEY (id)`);
    if (more) await source.query(`CREATE INDEX ON ${table} ("customerId", id)`);
    await source.query(`VACUUM ANALYZE ${table}`);
  };
  for (const table of ['customer', 'product', 'seller']) await make(table, 1000);
  await make('note', 10_000, ', n % 100 + 1 AS "customerId"');
  for (const rows of [SMALL, LARGE]) {
    const customer = `CASE WHEN n % ${rows / 100} = 1 THEN 1 WHEN n % 50 = 0 THEN 2 ELSE n % 997 + 3 END`;
    await make(
      `sale_${rows}`,
      rows,
      `, n % 5000 AS amount, ${customer} AS "customerId", n % 1000 + 1 AS "productId", n % 40 + 1 AS "sellerId"`,
    );
  }
  await source.destroy();
}

const at = (server: Server, path: string): Server => ({ ...server, url: server.url + path });

/** The median rate of each, and of the first against the second. They take turns. */
async function compare(sides: [Server, Server], connections: number): Promise<[number, number, ratio: number]> {
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS + 2; round++) {
    const rates: number[] = [];
    for (const side of sides)
      rates.push(await load(side, [200], { connections, amount: 40 * connections + 160, sampleInt: 10 }));
    rounds.push(rates);
  }
  const of = (figure: (rates: number[]) => number | undefined): number =>
    median(rounds.slice(2).map((rates) => figure(rates) ?? 0));
  return [of(([first]) => first), of(([, second]) => second), of(([first = 0, second = 1]) => first / second)];
}

async function queriesFor(server: Server, path: string, rows: number): Promise<number> {
  await fetch(`${server.url}/queries`);
  assert.equal((await (await fetch(server.url + path)).text()).match(/aria-label="Edit: /g)?.length, rows);
  return (await fetch(`${server.url}/queries`)).json() as Promise<number>;
}

export async function benchRelated(): Promise<void> {
  const postgres = await startPostgresServer();
  const database = `${postgres.url}/postgres`;
  await fill(database);
  const start = (rows: number): Promise<Server> => startServer(['--import', 'tsx', SERVER, database, `sale_${rows}`]);
  const [small, large] = await Promise.all([start(SMALL), start(LARGE)]);
  for (const [what, path, rows] of [
    ['A list with three relations', '/sale', 25],
    ['A record with two related lists', '/customer/1', 20],
  ] as const) {
    const counts = [
      await queriesFor(small, path, rows),
      await queriesFor(large, path, rows),
      await queriesFor(small, `/by-hand${path}`, rows),
    ];
    const [ours, byHand, ratio] = await compare([at(small, path), at(small, `/by-hand${path}`)], 10);
    printFigures(`${what}, on PostgreSQL`, { 'express-editorfor': ours, 'hand-written': byHand }, 'requests/s');
    printVerdict(
      `queries for a hundred times the rows (${counts[0]} before, and ${counts[2]} by hand)`,
      counts[1] as number,
      'at most',
      counts[0] as number,
    );
    printVerdict('of the hand-written rate', ratio, 'at least', 0.6);
  }
  printVerdict(
    'the first page of 5,000,000 rows, times that of 50,000',
    (await compare([at(small, '/sale'), at(large, '/sale')], 1))[2],
    'at most',
    2,
  );
  printVerdict(
    'a record with 100,000 related rows, times one with 100',
    (await compare([at(large, '/customer/1'), at(large, '/customer/2')], 1))[2],
    'at most',
    2,
  );
  await Promise.all([small.stop(), large.stop()]);
  await postgres.stop();
}
