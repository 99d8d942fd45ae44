import { isAscii, isUtf8 } from 'node:buffer';
import { assertWithin, type Limits, pastLimit } from '../../rules/limits.js';
import { decodeAs, isUtf8Name, Undecodable } from './encoding.js';

export type TakePair = (key: string, value: string | Undecodable) => void;

export function bytesOf(escaped: string): Buffer {
  const latin = Buffer.from(escaped).toString('latin1');
  return Buffer.from(
    latin.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
}

function decode(text: string, charset: string | undefined): string | Undecodable {
  if (!text.includes('%')) return text;
  if (charset) return decodeAs(bytesOf(text), charset);
  try {
    return decodeURIComponent(text);
  } catch {
    // A stray % stands for itself.
    const bytes = bytesOf(text);
    return isUtf8(bytes) ? bytes.toString() : new Undecodable(decodeAs(bytes, 'windows-1252'));
  }
}

const PLUS = 43;
const SPACE = 32;

/** Changing bytes takes half the time of `replaceAll`, which joins a piece for each word. */
function withSpaces(encoded: string): string {
  const first = encoded.indexOf('+');
  if (first < 0) return encoded;
  const bytes = Buffer.from(encoded);
  if (bytes.length !== encoded.length) return encoded.replaceAll('+', ' ');
  for (let at = bytes.lastIndexOf(PLUS); at >= first; at--) if (bytes[at] === PLUS) bytes[at] = SPACE;
  return bytes.toString('latin1');
}

/** Reads `a=1&b=2`. Unlike `URLSearchParams`, it tells of bytes that are not UTF-8 and stops at a limit. */
export function eachPair(encoded: string, limits: Limits, take: TakePair, charset?: string): void {
  assertWithin('fieldBytes', encoded.length, limits);
  const text = withSpaces(encoded);
  const legacy = isUtf8Name(charset) ? undefined : charset;
  const next = (sign: string, from: number): number => {
    const at = text.indexOf(sign, from);
    return at < 0 ? text.length : at;
  };
  // Each sign is sought only once it has been passed, so the text is gone through once for each.
  let [count, equals, percent] = [0, -1, -1];
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = next('&', start);
    if (end === start) continue;
    if (++count > limits.values) throw pastLimit('values', limits);
    if (equals < start) equals = next('=', start);
    if (percent < start) percent = next('%', start);
    const key = text.slice(start, Math.min(equals, end));
    const value = equals < end ? text.slice(equals + 1, end) : '';
    if (percent >= end) take(key, value);
    else {
      const decoded = percent < equals ? decode(key, legacy) : key;
      take(typeof decoded === 'string' ? decoded : decoded.guess, decode(value, legacy));
    }
  }
}

/** Reads a body. Clients other than browsers may leave non-ASCII bytes unescaped, or put a byte-order mark first. */
export function eachPairIn(bytes: Buffer, limits: Limits, take: TakePair, charset?: string): void {
  const latin = bytes.toString('latin1');
  const escaped = (): string =>
    latin.replace(/^\xef\xbb\xbf/, '').replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  assertWithin('fieldBytes', bytes.length, limits);
  eachPair(isAscii(bytes) ? latin : escaped(), { ...limits, fieldBytes: Number.POSITIVE_INFINITY }, take, charset);
}
