import { TextDecoder } from 'node:util';
import { RequestError } from '../../rules/limits.js';

/** A value whose bytes were not UTF-8. It is refused, and `guess` is shown for the person to confirm. */
export class Undecodable {
  constructor(
    readonly guess: string,
    /** The text as another parser gave it, with U+FFFD. */
    readonly lossy?: string,
  ) {}
}

/** Other parsers write U+FFFD for bytes they cannot read. */
export function markLossy<Value>(value: Value): Value | Undecodable {
  return typeof value === 'string' && value.includes('\uFFFD')
    ? new Undecodable(value.replaceAll('\uFFFD', '?'), value)
    : value;
}

export const isUtf8Name = (charset: string | undefined): boolean => !charset || /^utf-?8$/i.test(charset);

export function decodeAs(bytes: Uint8Array, charset: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    throw new RequestError(415, `The charset "${charset}" is not supported. Send UTF-8.`);
  }
  try {
    // Unless it streams, Node reads windows-1252 as Latin-1, which has no euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new RequestError(
      400,
      `The body is not valid ${decoder.encoding.toUpperCase()}. Name its charset in Content-Type.`,
    );
  }
}
