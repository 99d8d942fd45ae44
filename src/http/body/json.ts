import { decodeAs } from '../../binding/input/encoding.js';
import { RequestError } from '../../rules/limits.js';

const BYTE_ORDER_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' };

export function parseJson(bytes: Buffer, charset: string | undefined): unknown {
  const text = decodeAs(bytes, BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? charset ?? 'utf-8');
  if (text.includes('\0')) throw new RequestError(400, 'The JSON body has NUL bytes, as UTF-16 does. Send UTF-8.');
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    throw new RequestError(400, `The body is not valid JSON: ${(error as Error).message}.`);
  }
}
