import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { afterAll } from 'vitest';

/** PostgreSQL in this process, served on loopback for the drivers that need a socket, until the file's tests end. */
export async function startPostgres() {
  const database = await PGlite.create();
  const server = new PGLiteSocketServer({ db: database, host: '127.0.0.1', port: 0, maxConnections: 10 });
  await server.start();
  afterAll(async () => {
    await server.stop();
    await database.close();
  });
  const rows = async (sql: string) => (await database.query<any>(sql)).rows;
  return { database, rows, url: `postgres://postgres:postgres@${server.getServerConn()}/postgres` };
}
