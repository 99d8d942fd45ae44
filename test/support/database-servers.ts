import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';

// PostgreSQL and MariaDB as Debian installs them, each on loopback and in a temporary folder.

export interface DatabaseServer {
  /** Without a database's name. */
  readonly url: string;
  stop(): Promise<void>;
}

function program(name: string): string {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [
    ...versions.map((version) => join(debian, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
  ];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (path) return path;
  throw new Error(`${name} was not found. On Debian, run apt-get install postgresql mariadb-server.`);
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function whenReady(
  child: ChildProcess,
  words: RegExp,
  folder: string,
  url: string,
  signal: NodeJS.Signals,
): Promise<DatabaseServer> {
  const exited = once(child, 'exit').finally(() => rmSync(folder, { recursive: true, force: true }));
  const kill = (): boolean => child.kill(signal);
  process.once('exit', kill);
  let log = '';
  await new Promise<void>((resolve, reject) => {
    child.stderr?.on('data', (chunk) => {
      log = (log + chunk).slice(-4000);
      if (words.test(log)) resolve();
    });
    exited.then(() => reject(new Error(`The database server stopped:\n${log}`)), reject);
  });
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { url, stop };
}

export async function startPostgresServer(): Promise<DatabaseServer> {
  const folder = mkdtempSync(join(tmpdir(), 'editorfor-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  execFileSync(
    program('initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C.UTF-8', '--no-sync'],
    options,
  );
  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'fsync=off', 'timezone=UTC'];
  const child = spawn(
    program('postgres'),
    ['-D', 'data', '-p', String(port), ...settings.flatMap((each) => ['-c', each])],
    options,
  );
  return whenReady(child, /ready to accept connections/, folder, `postgres://postgres@127.0.0.1:${port}`, 'SIGQUIT');
}

export async function startMariadbServer(): Promise<DatabaseServer> {
  const folder = mkdtempSync(join(tmpdir(), 'editorfor-mariadb-'));
  const shared = [
    '--no-defaults',
    `--datadir=${folder}/data`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=16M',
  ];
  execFileSync(
    program('mariadb-install-db'),
    [...shared, '--auth-root-authentication-method=normal', '--skip-test-db'],
    { stdio: 'pipe' },
  );
  const port = await freePort();
  const child = spawn(program('mariadbd'), [
    ...shared,
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    `--socket=${folder}/socket`,
    '--character-set-server=utf8mb4',
    '--default-time-zone=+00:00',
    '--innodb-flush-log-at-trx-commit=0',
  ]);
  return whenReady(child, /ready for connections/, folder, `mysql://root@127.0.0.1:${port}`, 'SIGKILL');
}
