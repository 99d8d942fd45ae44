import { isCommand, segmentEnd, splitPath, WIRE } from '../../metadata/paths.js';
import { assertWithin, type Limits, pastLimit } from '../../rules/limits.js';
import type { Region } from '../../text/converters/converter.js';
import { markLossy, Undecodable } from './encoding.js';
import { PostedValue, UnreadFile } from './posted.js';
import { eachPair } from './urlencoded.js';

const KEPT = `.${WIRE.kept}`;

function isRecord(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(
    value instanceof Blob ||
    value instanceof Date ||
    value instanceof Undecodable ||
    value instanceof UnreadFile
  );
}

/** How deep a key reaches. Below the top, it is what another parser found between brackets. */
function levelsOf(key: string, depth: number): number {
  let levels = depth + 1;
  if (depth === 0) for (let at = segmentEnd(key, 0); at < key.length; at = segmentEnd(key, at)) levels++;
  return levels;
}

/** The values of one request as a tree, whatever their source, counted against the limits as they are added. */
export class Post {
  readonly root = new PostedValue();
  readonly oversized: UnreadFile[] = [];
  /** JSON is locale-free, and its keys are never split. */
  isJson = false;
  /** Whether a button such as "Add" sent it. */
  hasCommand = false;
  /** Where its form was drawn, which may not be the request's region: another tab can switch the language. */
  region: Required<Region> | undefined = undefined;
  /** Whether it came through a parser that drops parts of names, with nothing to recover them from. */
  mayBeMangled = false;
  /** Whether its token has expired. It is then only shown again, and none of the application's slow code is run for it. */
  isExpired = false;
  /** Whether it comes from a draft that the server sealed itself. */
  isTrusted = false;
  /** The tokens of kept files, each under the name of its field. */
  readonly tokens: [name: string, token: unknown][] = [];
  #values = 0;
  #bytes = 0;
  #files = 0;
  #fileBytes = 0;

  constructor(readonly limits: Limits) {}

  get hasFiles(): boolean {
    return this.#files > 0;
  }

  static fromText(text: string, limits: Limits): Post {
    const post = new Post(limits);
    eachPair(text[0] === '?' ? text.slice(1) : text, limits, (key, value) => post.add(key, value));
    return post;
  }

  static fromPairs(pairs: Iterable<[string, unknown]>, limits: Limits): Post {
    const post = new Post(limits);
    for (const [key, value] of pairs) post.add(key, markLossy(value));
    return post;
  }

  static fromJson(value: object, limits: Limits): Post {
    const post = new Post(limits);
    post.isJson = true;
    post.#addJson(post.root, value, 0);
    return post;
  }

  /** Adds a form's value. It may be an array of repeats, or an object that another parser has nested. */
  add(key: string, value: unknown, parent = this.root, depth = 0): void {
    const { limits } = this;
    if (key.length > limits.keyLength) throw pastLimit('keyLength', limits);
    // A name has no more segments than characters, so most need no counting.
    if (depth + key.length >= limits.depth && levelsOf(key, depth) > limits.depth) throw pastLimit('depth', limits);
    if (key.includes('$')) this.#noteSpecial(key, value);
    this.#bytes += key.length;
    if (depth === 0 && !isRecord(value)) parent.sort(key, 0, this.#count(value));
    else this.#addParsed(key, value, parent, depth);
  }

  #noteSpecial(key: string, value: unknown): void {
    if (isCommand(key)) this.hasCommand = true;
    if (key.endsWith(KEPT)) for (const token of [value].flat()) this.tokens.push([key.slice(0, -KEPT.length), token]);
  }

  /** What another parser has gathered or nested. */
  #addParsed(key: string, value: unknown, parent: PostedValue, depth: number): void {
    const isNested = isRecord(value) && !isRepeat(value);
    if (depth === 0 && !isNested && !this.mayBeMangled) {
      for (const each of value as unknown[]) parent.sort(key, 0, this.#count(each));
      return;
    }
    let node = parent;
    for (const segment of depth === 0 ? splitPath(key) : [key]) if (segment !== '') node = node.open(segment);
    node.mayBeMangled = this.mayBeMangled;
    if (isNested) this.addAll(value, node, levelsOf(key, depth));
    else for (const each of isRecord(value) ? (value as unknown[]) : [value]) node.take(this.#count(each));
  }

  addAll(values: object, parent = this.root, depth = 0): void {
    for (const key of Object.keys(values)) {
      const value = (values as Record<string, unknown>)[key];
      // Beside `tags.index`, an array is another parser's reading of `tags[0]` and `tags[1]`.
      const isIndexed = Array.isArray(value) && Object.hasOwn(values, `${key}.${WIRE.index}`);
      this.add(key, isIndexed ? { ...value } : value, parent, depth);
    }
  }

  #addJson(node: PostedValue, value: unknown, depth: number): void {
    assertWithin('depth', depth, this.limits);
    if (!isRecord(value)) {
      node.take(this.#count(value));
      return;
    }
    node.json = Array.isArray(value) ? 'array' : 'object';
    if (Array.isArray(value)) assertWithin('rows', value.length, this.limits);
    const keys = Object.keys(value);
    if (keys.length === 0) assertWithin('values', ++this.#values, this.limits);
    for (const key of keys) {
      const child = (value as Record<string, unknown>)[key];
      assertWithin('keyLength', key.length, this.limits);
      if (child !== undefined) this.#addJson(node.open(key), child, depth + 1);
    }
  }

  #count(value: unknown): unknown {
    const { limits } = this;
    if (++this.#values > limits.values) throw pastLimit('values', limits);
    if (typeof value === 'string') this.#bytes += value.length;
    if (this.#bytes > limits.fieldBytes) throw pastLimit('fieldBytes', limits);
    const isFile = typeof value === 'object' && (value instanceof File || value instanceof UnreadFile);
    return isFile ? this.#admit(value) : value;
  }

  #admit(file: File | UnreadFile): unknown {
    // A file input that was left empty posts a file with no name.
    if (file instanceof File && file.name === '' && file.size === 0) return '';
    assertWithin('files', ++this.#files, this.limits);
    this.#fileBytes += file instanceof File ? file.size : 0;
    assertWithin('requestBytes', this.#fileBytes, this.limits);
    const admitted = file instanceof File && file.size > this.limits.fileBytes ? new UnreadFile(file.name) : file;
    if (admitted instanceof UnreadFile && admitted.isOversized) this.oversized.push(admitted);
    return admitted;
  }
}

function isRepeat(value: object): value is unknown[] {
  return Array.isArray(value) && Object.keys(value).length === value.length && !value.some(isRecord);
}

/** For the programmer, as only a change to the application can mend it. */
export function lostNames(name: string): Error {
  return new Error(
    `A body parser has dropped part of the posted names under "${name}", as express.urlencoded({ extended: true }) does with lines[0].qty, and they cannot be recovered. Write express.urlencoded({ extended: false }), or use no parser on this route.`,
  );
}
