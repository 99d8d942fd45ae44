import { lstat, mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder under the system's temporary one. Anyone may write there, so ours must be seen to be ours alone. */
export async function privateFolder(name: string): Promise<string> {
  const uid = process.getuid?.();
  const own = join(tmpdir(), `express-editorfor-${uid ?? 'files'}`);
  await mkdir(own, { recursive: true, mode: 0o700 });
  const found = await lstat(own);
  if (!found.isDirectory() || (uid !== undefined && (found.uid !== uid || (found.mode & 0o077) !== 0)))
    throw new Error(`${own} is open to other users. Remove it, or set TMPDIR to a folder of your own.`);
  await mkdir(join(own, name), { recursive: true, mode: 0o700 });
  return join(own, name);
}
