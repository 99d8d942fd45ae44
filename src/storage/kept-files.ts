import { randomUUID } from 'node:crypto';
import type { Storage } from './storage.js';
import { toTemporaryFile } from './temporary-file.js';

/** A key starts with the time at which its file lapses, so any process can sweep it. */
const KEY = /^(\d{13,})-[\da-f-]{36}$/;
const SWEEP_EVERY = 60_000;

export interface KeepSettings {
  readonly storage: Storage;
  readonly keepUploadsFor: number;
  readonly limits: { readonly keptBytes: number };
}

const hasLapsed = (key: string): boolean => Number.parseInt(key, 10) <= Date.now();

/** The files in a storage: it puts no more there than the cap allows, and sweeps those that have lapsed. */
export class KeptFiles {
  #sizes = new Map<string, number>();
  readonly #onTheWay = new Map<string, number>();
  #sweptAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: KeepSettings,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Gives the file's key, or undefined where it could not be kept. */
  async put(file: File): Promise<string | undefined> {
    const { storage, keepUploadsFor, limits } = this.settings;
    if (Date.now() - this.#sweptAt >= Math.min(SWEEP_EVERY, keepUploadsFor)) await this.#sweep();
    // Even an empty file takes room.
    const total = [...this.#sizes.values(), ...this.#onTheWay.values()].reduce(
      (sum, size) => sum + Math.max(size, 512),
      file.size,
    );
    if (total > limits.keptBytes) return undefined;
    const key = `${Math.ceil(Date.now() + keepUploadsFor)}-${randomUUID()}`;
    this.#onTheWay.set(key, file.size);
    try {
      await storage.put(key, file);
      this.#sizes.set(key, file.size);
      this.#sweepLater();
      return key;
    } catch (error) {
      this.report(error);
      await this.delete(key, () => undefined);
      return undefined;
    } finally {
      this.#onTheWay.delete(key);
    }
  }

  /** A copy that the sweep cannot take from the program. */
  async get(key: string, name: string, type: string): Promise<File | undefined> {
    try {
      const content = hasLapsed(key) ? undefined : await this.settings.storage.get(key);
      return content && (await toTemporaryFile(content.stream(), name, type));
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  async delete(key: string, report = this.report): Promise<void> {
    try {
      await this.settings.storage.delete(key);
      this.#sizes.delete(key);
    } catch (error) {
      report(error);
    }
  }

  async #sweep(): Promise<void> {
    this.#sweptAt = Date.now();
    try {
      const listed = await this.settings.storage.list?.();
      if (listed) this.#sizes = new Map(listed.filter(({ key }) => KEY.test(key)).map(({ key, size }) => [key, size]));
    } catch (error) {
      this.report(error);
    }
    for (const key of [...this.#sizes.keys()].filter(hasLapsed)) await this.delete(key);
  }

  #sweepLater(): void {
    const sweep = async (): Promise<void> => {
      await this.#sweep();
      this.#timer = undefined;
      if (this.#sizes.size > 0) this.#sweepLater();
    };
    this.#timer ??= setTimeout(sweep, Math.min(Math.max(this.settings.keepUploadsFor, 50), 10 * SWEEP_EVERY)).unref();
  }
}
