/** Where files wait between a post that failed and the next. Keys are made by the library, of digits, letters and hyphens. */
export interface Storage {
  put(key: string, content: Blob): Promise<void>;
  /** Undefined where there is no such file. */
  get(key: string): Promise<Blob | undefined>;
  delete(key: string): Promise<void>;
  /** What it holds. With this, what other processes and earlier runs have left is swept and counted too. */
  list?(): Promise<{ key: string; size: number }[]>;
}
