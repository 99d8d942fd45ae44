import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { afterAll } from 'vitest';

/** Starting one takes seconds, so it serves all the files that a process runs. */
let started: Promise<PGlite> | undefined;

/** An empty PostgreSQL in this process, served on loopback for the drivers that need a socket, until the file's tests end. */
export async function startPostgres() {
  started ??= PGlite.create();
  const database = await started;
  await database.exec('DROP SCHEMA public CASCADE; CREATE SCHEMA public; DISCARD PLANS; RESET ALL');
  const server = new PGLiteSocketServer({ db: database, host: '127.0.0.1', port: 0, maxConnections: 10 });
  await server.start();
  afterAll(() => server.stop());
  const rows = async (sql: string) => (await database.query<any>(sql)).rows;
  return { database, rows, url: `postgres://postgres:postgres@${server.getServerConn()}/postgres` };
}
