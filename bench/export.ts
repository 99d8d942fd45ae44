import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { fileURLToPath } from 'node:url';
import { DataSource } from 'typeorm';
import { startPostgresServer } from '../test/support/database-servers.js';
import { startServer } from '../test/support/process.js';
import { median, printFigures, printVerdict } from './measure.js';

const [SMALL, LARGE, ROUNDS] = [100_000, 1_000_000, 3];
const SERVER = fileURLToPath(new URL('export-server.ts', import.meta.url));

interface Result {
  seconds: number;
  added: number;
}

async function fill(url: string): Promise<void> {
  const source = await new DataSource({ type: 'postgres', url }).initialize();
  await source.query(
    `CREATE TABLE region (id integer PRIMARY KEY, name text); INSERT INTO region SELECT n, 'Region ' || n FROM generate_series(1, 20) n`,
  );
  for (const total of [SMALL, LARGE]) {
    await source.query(`CREATE TABLE shop_${total} AS SELECT n AS id, 'Shop ' || md5(n::text) AS name, 'Town ' || n % 900 AS city,
      n % 50 AS staff, (n * 1.37)::numeric(12, 2) AS sales, date '2000-01-01' + n % 9000 AS since, n % 3 > 0 AS "isOpen",
      n % 20 + 1 AS "regionId" FROM generate_series(1, ${total}) n; ALTER TABLE shop_${total} ADD PRIMARY KEY (id)`);
    await source.query(`VACUUM ANALYZE shop_${total}`);
  }
  await source.destroy();
}

/** One download from a fresh process, which has served one page of the list before. */
async function download(database: string, total: number, path: string): Promise<Result> {
  const { url, stop } = await startServer(['--import', 'tsx', SERVER, database, `shop_${total}`]);
  const memory = async (): Promise<{ now: number; most: number }> => (await fetch(`${url}/memory`)).json() as never;
  await (await fetch(url)).text();
  const [before, start] = [await memory(), performance.now()];
  let lines = 0;
  const [response] = await once(get(url + path), 'response');
  for await (const chunk of response as AsyncIterable<Buffer>)
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  const result = { seconds: (performance.now() - start) / 1000, added: (await memory()).most - before.now };
  await stop();
  assert.equal(lines, total + 1);
  return result;
}

export async function benchExport(): Promise<void> {
  const server = await startPostgresServer();
  const database = `${server.url}/postgres`;
  await fill(database);
  for (const [order, sort] of Object.entries({ 'its key': '', 'a column with no index': 'sort=name' })) {
    const rounds: Record<'small' | 'large' | 'byHand', Result>[] = [];
    while (rounds.length < ROUNDS)
      rounds.push({
        small: await download(database, SMALL, `/?format=csv&${sort}`),
        large: await download(database, LARGE, `/?format=csv&${sort}`),
        byHand: await download(database, LARGE, `/by-hand?${sort}`),
      });
    const of = (figure: (round: (typeof rounds)[number]) => number): number => median(rounds.map(figure));
    const times = {
      '100,000 rows': of(({ small }) => small.seconds),
      '1,000,000 rows': of(({ large }) => large.seconds),
      '1,000,000 streamed by hand': of(({ byHand }) => byHand.seconds),
    };
    printFigures(`CSV from PostgreSQL, sorted by ${order}`, times, 's');
    printVerdict(
      'times as long for ten times the rows',
      of(({ small, large }) => large.seconds / small.seconds),
      'at most',
      12,
    );
    printVerdict(
      'of the rate by hand',
      of(({ large, byHand }) => byHand.seconds / large.seconds),
      'at least',
      0.5,
    );
    printVerdict(
      `MB added (by hand ${of(({ byHand }) => byHand.added).toFixed(0)})`,
      of(({ large }) => large.added),
      'at most',
      50,
    );
  }
  await server.stop();
}
