import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Libsql from 'libsql';
import { MIGRATIONS } from './migrations.js';

export type Database = Libsql.Database;

/** Opens the file, making it if need be, and brings it to the current schema version. */
export function openDatabase(file: string): Database {
  mkdirSync(dirname(file), { recursive: true });
  const database = new Libsql(file);
  database.exec('PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON; PRAGMA busy_timeout = 5000');
  const { user_version: version } = database.prepare('PRAGMA user_version').get() as { user_version: number };
  if (version > MIGRATIONS.length) {
    throw new Error(
      `${file} has schema version ${version}, and this release knows up to ${MIGRATIONS.length}. Use a newer release.`,
    );
  }
  for (const [done, migrate] of MIGRATIONS.entries()) {
    if (done < version) continue;
    database.transaction(() => {
      migrate(database);
      database.exec(`PRAGMA user_version = ${done + 1}`);
    })();
  }
  return database;
}

export function storedSecret(database: Database): string {
  return (database.prepare('SELECT secret FROM secrets').get() as { secret: string }).secret;
}
