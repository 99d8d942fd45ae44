import type { TestProject } from 'vitest/node';
import { startMariadbServer, startPostgresServer } from './database-servers.js';

export default async function setup(project: TestProject) {
  const [postgres, mariadb] = await Promise.all([startPostgresServer(), startMariadbServer()]);
  project.provide('servers' as never, { postgres: postgres.url, mariadb: mariadb.url } as never);
  return () => Promise.all([postgres.stop(), mariadb.stop()]);
}
