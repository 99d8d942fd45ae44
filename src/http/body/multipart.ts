import { isUtf8 } from 'node:buffer';
import { decodeAs, isUtf8Name, Undecodable } from '../../binding/input/encoding.js';
import { OversizedFile } from '../../binding/input/posted.js';
import { bytesOf } from '../../binding/input/urlencoded.js';
import { assertWithin, type Limits, RequestError } from '../../rules/limits.js';
import { Fields } from './fields.js';
import { malformed, type PartSink, PartSplitter, parametersOf } from './multipart-parts.js';
import { type BodySource, consume } from './stream.js';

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

/** Clients other than browsers may give a name as `filename*=UTF-8''a%C3%A4`. */
function sentFileName(parameters: Map<string, string>): string | undefined {
  const [, charset, escaped] = /^([^']+)'[^']*'(.*)$/.exec(parameters.get('filename*') ?? '') ?? [];
  return charset ? decodeAs(bytesOf(escaped as string), charset) : parameters.get('filename');
}

function textIn(bytes: Buffer, charset: string | undefined): string | Undecodable {
  if (!isUtf8Name(charset)) return decodeAs(bytes, charset as string);
  return isUtf8(bytes) ? bytes.toString() : new Undecodable(decodeAs(bytes, 'windows-1252'));
}

class MultipartReader {
  readonly fields = new Fields();
  readonly #used = { values: 0, fieldBytes: 0, files: 0 };

  #charset: string | undefined;

  constructor(private readonly limits: Limits) {}

  open(headers: Map<string, string>): PartSink {
    const parameters = parametersOf(headers.get('content-disposition') ?? '');
    const name = parameters.get('name');
    if (name === undefined) throw malformed('A part has no name');
    if (/base64|quoted-printable/i.test(headers.get('content-transfer-encoding') ?? ''))
      throw new RequestError(415, 'A part has a Content-Transfer-Encoding. Send its bytes as they are.');
    this.#count('values', 1);
    this.#count('fieldBytes', name.length);
    const type = headers.get('content-type') ?? 'text/plain';
    const mimeType = (type.split(';')[0] as string).trim().toLowerCase();
    const sent = sentFileName(parameters);
    if (sent === undefined && mimeType !== 'application/octet-stream')
      return this.#text(unescapeName(name), parametersOf(type).get('charset'));
    this.#count('files', sent ? 1 : 0);
    return this.#file(unescapeName(name), sent, mimeType);
  }

  #count(limit: 'values' | 'fieldBytes' | 'files', amount: number): void {
    this.#used[limit] += amount;
    assertWithin(limit, this.#used[limit], this.limits);
  }

  #text(name: string, charset: string | undefined): PartSink {
    const chunks: Buffer[] = [];
    return {
      write: (bytes) => {
        this.#count('fieldBytes', bytes.length);
        chunks.push(bytes);
      },
      end: () => {
        const text = textIn(Buffer.concat(chunks), charset ?? this.#charset);
        // RFC 7578 lets this field name the charset of those after it.
        if (name === '_charset_' && typeof text === 'string') this.#charset = text;
        this.fields.add(name, text);
      },
    };
  }

  #file(name: string, sent: string | undefined, type: string): PartSink {
    const chunks: Buffer[] = [];
    let size = 0;
    return {
      write: (bytes) => {
        size += bytes.length;
        if (size > this.limits.fileBytes) chunks.length = 0;
        else chunks.push(bytes);
      },
      end: () => {
        if (size > this.limits.fileBytes) this.fields.add(name, new OversizedFile(fileName(sent ?? '')));
        else if (sent || size > 0) this.fields.add(name, new File(chunks.splice(0), fileName(sent ?? ''), { type }));
      },
    };
  }
}

export function readMultipart(source: BodySource, contentType: string, limits: Limits): Promise<Fields> {
  const reader = new MultipartReader(limits);
  const splitter = new PartSplitter(contentType, (headers) => reader.open(headers));
  return consume(source, 'requestBytes', limits, {
    data: (chunk) => splitter.write(chunk),
    end() {
      splitter.end();
      return reader.fields;
    },
  });
}
