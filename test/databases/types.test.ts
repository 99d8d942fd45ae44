import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeNameOf } from '../../src/adapters/typeorm/dialects/index.js';
import { mysql } from '../../src/adapters/typeorm/dialects/mysql.js';
import { postgres } from '../../src/adapters/typeorm/dialects/postgres.js';
import { sqlite } from '../../src/adapters/typeorm/dialects/sqlite.js';
import { DATABASES, openDatabase } from '../support/databases.js';
import { ROOT } from '../support/files.js';
import { KINDS } from './generated.js';

const DIALECTS: Record<string, typeof sqlite> = { postgres, mariadb: mysql, sqlite };

// To write the tables anew, run this test with --update.
test("the manual's tables are the dialects' own", async () => {
  const path = `${ROOT}docs/column-types.md`;
  const tables = Object.values(DIALECTS).map(({ name, types }) => {
    const rows = types.map(
      ([names, { editor, limits }]) => `| ${names.replace(/[^, ][^,]*/g, '`$&`')} | ${editor} | ${limits} |`,
    );
    return [`## ${name}`, '', '| column | editor | limits |', '|---|---|---|', ...rows].join('\n');
  });
  const [prose] = readFileSync(path, 'utf8').split(`## ${postgres.name}`);
  await expect(`${prose}${tables.join('\n\n')}\n`).toMatchFileSnapshot(path);
});

test.each(DATABASES)('the property test has every type that %s accepts', async (database) => {
  const { source } = await openDatabase(database, []);
  const tried = KINDS[database]!.map(({ column }) => typeNameOf(column as any, source));
  const accepted = DIALECTS[database]!.types.flatMap(([names]) => names.split(', '));
  expect(accepted.filter((name) => !tried.includes(name))).toEqual([]);
});
