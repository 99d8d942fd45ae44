import { fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';

export interface Server {
  url: string;
  stop(): Promise<unknown>;
}

export const FORM_HEADERS = { 'content-type': 'application/x-www-form-urlencoded' };

export async function startServer(
  name: 'ours' | 'byHand' | 'noETag' | 'varied' | 'uploads' | 'multer',
): Promise<Server> {
  const child = fork(new URL('servers.ts', import.meta.url), [name], {
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const [port] = await once(child, 'message');
  return { url: `http://127.0.0.1:${port}`, stop: () => Promise.all([once(child, 'exit'), child.disconnect()]) };
}

/** Sends a bounded load, and gives the requests answered in a second. Any status but the expected ones is a failure. */
export async function load({ url }: Server, statuses: number[], options: object): Promise<number> {
  const start = performance.now();
  const result = await autocannon({ url, connections: 10, ...options });
  const unexpected = Object.keys(result.statusCodeStats).filter((status) => !statuses.includes(Number(status)));
  if (result.errors > 0 || unexpected.length > 0)
    throw new Error(`${result.errors} errors, and the statuses ${unexpected}.`);
  return (1000 * result.requests.total) / (performance.now() - start);
}
