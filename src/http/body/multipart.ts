import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import busboy from 'busboy';
import { markLossy } from '../../binding/input/encoding.js';
import { type Limits, pastLimit, RequestError } from '../../binding/input/limits.js';
import { OversizedFile } from '../../binding/input/posted.js';
import { Fields } from './fields.js';
import { consume } from './stream.js';

/** Browsers escape these three characters in the names of fields and files, and no others. */
export function unescapeName(name: string): string {
  return name.replace(/%(22|0D|0A)/g, (escaped) => decodeURIComponent(escaped));
}

/** A file's name without folders and control characters. It is for showing, never for use as a path. */
export function fileName(sent: string): string {
  const name = unescapeName(sent.slice(Math.max(sent.lastIndexOf('/'), sent.lastIndexOf('\\')) + 1)).replace(
    /\p{Cc}/gu,
    '',
  );
  return /^\.{0,2}$/.test(name) ? 'file' : name;
}

const malformed = (error: unknown): RequestError =>
  new RequestError(400, `The multipart body is malformed: ${(error as Error).message}.`);

function openParser(request: IncomingMessage, limits: Limits): busboy.Busboy {
  try {
    // Busboy takes a value that is exactly as long as its limit for one that was cut.
    const own = { fieldSize: limits.fieldBytes + 1, fileSize: limits.fileBytes + 1 };
    return busboy({ headers: request.headers, defParamCharset: 'utf8', preservePath: true, limits: own });
  } catch (error) {
    throw malformed(error);
  }
}

function collectFile(
  stream: Readable & { truncated?: boolean },
  { filename, mimeType }: busboy.FileInfo,
  take: (file: unknown) => void,
): void {
  const chunks: Buffer[] = [];
  stream.on('data', (chunk: Buffer) => chunks.push(chunk));
  stream.on('limit', () => chunks.splice(0));
  // The parser reports the same error.
  stream.on('error', () => chunks.splice(0));
  stream.on('end', () => {
    const name = fileName(filename ?? '');
    if (stream.truncated) take(new OversizedFile(name));
    else if (filename || chunks.some(({ length }) => length > 0))
      take(new File(chunks.splice(0), name, { type: mimeType }));
  });
}

export function readMultipart(request: IncomingMessage, limits: Limits): Promise<Fields> {
  return consume(request, 'requestBytes', limits, (finish, fail) => {
    const parser = openParser(request, limits);
    const fields = new Fields();
    const used = { values: 0, fieldBytes: 0, files: 0 };
    const count = (limit: keyof typeof used, amount: number): void => {
      used[limit] += amount;
      if (used[limit] > limits[limit]) fail(pastLimit(limit, limits));
    };
    parser.on('field', (name = '', value = '') => {
      count('values', 1);
      count('fieldBytes', name.length + Buffer.byteLength(value));
      fields.add(unescapeName(name), markLossy(value));
    });
    parser.on('file', (name = '', stream, info) => {
      count('values', 1);
      count('fieldBytes', name.length);
      count('files', info.filename ? 1 : 0);
      collectFile(stream, info, (file) => fields.add(unescapeName(name), file));
    });
    parser.on('error', (error) => fail(malformed(error)));
    parser.on('close', () => finish(fields));
    return { data: (chunk) => parser.write(chunk), end: () => parser.end() };
  });
}
