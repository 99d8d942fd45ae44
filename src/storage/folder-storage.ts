import { openAsBlob } from 'node:fs';
import { chmod, copyFile, mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { privateFolder } from './private-folder.js';
import type { Storage } from './storage.js';
import { pathOfFile } from './temporary-file.js';

/**
 * Keeps files in a folder of this machine: by default a private one under the system's temporary folder.
 *
 * @example createForms({ storage: folderStorage('/var/lib/shop/uploads') })
 */
export function folderStorage(path?: string): Storage {
  const own = path === undefined ? undefined : resolve(path);
  const folder = async (): Promise<string> =>
    own === undefined ? privateFolder('kept') : mkdir(own, { recursive: true, mode: 0o700 }).then(() => own);
  const pathOf = async (key: string): Promise<string> => {
    if (!/^[\w-]+$/.test(key)) throw new TypeError(`"${key}" is not a key of a storage.`);
    return join(await folder(), key);
  };
  const sizeOf = (file: string): Promise<number | undefined> =>
    stat(file).then(
      ({ size }) => size,
      () => undefined,
    );
  return {
    async put(key, content) {
      const [source, target] = [pathOfFile(content), await pathOf(key)];
      try {
        if (source) await copyFile(source, target).then(() => chmod(target, 0o600));
        else await writeFile(target, content.stream(), { mode: 0o600, flag: 'wx' });
      } catch (error) {
        await rm(target, { force: true });
        throw error;
      }
    },
    async get(key) {
      const file = await pathOf(key);
      return (await sizeOf(file)) === undefined ? undefined : openAsBlob(file);
    },
    delete: async (key) => rm(await pathOf(key), { force: true }),
    async list() {
      const place = await folder();
      return Promise.all(
        (await readdir(place)).map(async (key) => ({ key, size: (await sizeOf(join(place, key))) ?? 0 })),
      );
    },
  };
}
