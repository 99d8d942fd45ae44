import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './files.js';

/** Runs a command to its end, and gives its exit code and all that it printed. */
export function run(command: string, args: string[], cwd = ROOT, env: object = {}) {
  return new Promise<{ code: number; output: string }>((resolve) => {
    execFile(command, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 }, (error, out, err) =>
      resolve({ code: error ? Number(error.code) : 0, output: out + err }),
    );
  });
}

export const node = (args: string[], cwd?: string, env?: object) => run(process.execPath, args, cwd, env);

export const tsc = (project: string) => node([`${ROOT}node_modules/typescript7/bin/tsc`, '-p', project]);

/** Starts a server that prints its URL. */
export async function startServer(args: string[], env: object = {}, cwd = ROOT) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, PORT: '0', ...env } });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output += chunk;
      const found = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output);
      if (found) resolve(found[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`The server stopped:\n${output}`)), reject);
  });
  const stop = async () => {
    child.kill();
    await exited;
  };
  return { url, stop, output: () => output };
}
