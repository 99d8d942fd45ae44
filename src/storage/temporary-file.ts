import { randomUUID } from 'node:crypto';
import { openAsBlob, rmSync } from 'node:fs';
import { type FileHandle, open, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { privateFolder } from './private-folder.js';

/** A file up to this size stays in memory. */
const SMALL = 64 * 1024;
/** How much may wait to be written before the sender is held back. */
const HIGH_WATER = 512 * 1024;
const HOUR = 3_600_000;

const live = new Set<string>();
const onDisk = new WeakMap<Blob, { path: string; weight: ArrayBuffer }>();
const unheld = new FinalizationRegistry(remove);
let sweptAt = 0;

function remove(path: string): void {
  rm(path, { force: true }).then(
    () => live.delete(path),
    () => undefined,
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Removes what processes that have ended left behind. In containers another's id may be ours or unseen, so age counts too. */
async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const pid = Number.parseInt(name, 10);
    const isOrphan = !live.has(path) && (pid === process.pid || !isRunning(pid));
    if (isOrphan && Date.now() - (await stat(path)).mtimeMs > HOUR) await rm(path, { force: true });
  }
}

async function newPath(): Promise<string> {
  const folder = await privateFolder('incoming');
  if (sweptAt === 0)
    process.once('exit', () => {
      for (const path of live) rmSync(path, { force: true });
    });
  if (Date.now() - sweptAt > HOUR) {
    sweptAt = Date.now();
    sweep(folder).catch(() => undefined);
  }
  const path = join(folder, `${process.pid}-${randomUUID()}`);
  live.add(path);
  return path;
}

/** Bytes on their way to a temporary file, which lasts as long as the program holds the `File` that is made of it. */
export class TemporaryFile {
  #chunks: Uint8Array[] = [];
  #waiting = 0;
  #path: string | undefined;
  #handle: FileHandle | undefined;
  #writing: Promise<void> | undefined;
  #failure: unknown;

  /** Gives a promise when the sender should wait. A failure shows when it is finished. */
  write(bytes: Uint8Array): Promise<void> | undefined {
    if (this.#failure) return undefined;
    this.#chunks.push(bytes);
    this.#waiting += bytes.length;
    if (this.#path || this.#waiting > SMALL) this.#writing ??= this.#drain();
    return this.#waiting > HIGH_WATER ? this.#writing : undefined;
  }

  async finish(name: string, type: string): Promise<File> {
    await this.#writing;
    await this.#handle?.close().catch((error: unknown) => (this.#failure ??= error));
    if (this.#failure) {
      await this.discard();
      throw this.#failure;
    }
    if (!this.#path) return new File([Buffer.concat(this.#chunks)], name, { type });
    const file = new File([await openAsBlob(this.#path)], name, { type });
    // The collector hurries for memory and knows nothing of disks. Pages that are never touched take none, and count.
    onDisk.set(file, { path: this.#path, weight: new ArrayBuffer(Math.min(file.size, 2 ** 25)) });
    unheld.register(file, this.#path);
    return file;
  }

  /** Removes it at once. */
  async discard(): Promise<void> {
    this.#failure ??= new Error('The file was discarded.');
    this.#chunks = [];
    await this.#writing;
    await this.#handle?.close().catch(() => undefined);
    if (this.#path) remove(this.#path);
  }

  async #drain(): Promise<void> {
    try {
      this.#path ??= await newPath();
      this.#handle ??= await open(this.#path, 'wx', 0o600);
      while (this.#chunks.length > 0) {
        const [chunks, size] = [this.#chunks, this.#waiting];
        this.#chunks = [];
        this.#waiting = 0;
        if ((await this.#handle.writev(chunks)).bytesWritten < size) throw new Error('The disk is full.');
      }
    } catch (error) {
      this.#failure ??= error;
      this.#chunks = [];
    }
    this.#writing = undefined;
  }
}

/** A copy of some content that lasts as long as the program holds it. */
export async function toTemporaryFile(content: AsyncIterable<Uint8Array>, name = '', type = ''): Promise<File> {
  const file = new TemporaryFile();
  try {
    for await (const bytes of content) await file.write(bytes);
  } catch (error) {
    await file.discard();
    throw error;
  }
  return file.finish(name, type);
}

/** Where a file is on this machine's disk, if it is. */
export const pathOfFile = (file: Blob): string | undefined => onDisk.get(file)?.path;
