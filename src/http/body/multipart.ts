import { isUtf8 } from 'node:buffer';
import { decodeAs, isUtf8Name, Undecodable } from '../../binding/input/encoding.js';
import { UnreadFile } from '../../binding/input/posted.js';
import { bytesOf } from '../../binding/input/urlencoded.js';
import { assertWithin, type Limits, RequestError } from '../../rules/limits.js';
import { TemporaryFile } from '../../storage/temporary-file.js';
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

  readonly #finishing: [name: string, file: Promise<File | UnreadFile>][] = [];
  #busy: Promise<void> | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly incoming: Incoming,
  ) {}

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
    const file = new TemporaryFile();
    const shown = fileName(sent ?? '');
    let size = 0;
    this.incoming.files.push(file);
    const finish = async (): Promise<File | UnreadFile> => {
      if (size > this.limits.fileBytes) return new UnreadFile(shown);
      return file.finish(shown, type).catch((error: unknown) => {
        this.incoming.report(error);
        return new UnreadFile(shown, false);
      });
    };
    return {
      write: (bytes) => {
        if (size === 0 && !sent) this.#count('files', 1);
        size += bytes.length;
        if (size <= this.limits.fileBytes) this.#busy = file.write(bytes) ?? this.#busy;
        else if (size - bytes.length <= this.limits.fileBytes) void file.discard();
      },
      end: () => {
        if (sent || size > 0) this.#finishing.push([name, finish()]);
      },
    };
  }

  /** What must be written before more is read. */
  takeBusy(): Promise<void> | undefined {
    const busy = this.#busy;
    this.#busy = undefined;
    return busy;
  }

  async finish(): Promise<Fields> {
    for (const [name, file] of this.#finishing) this.fields.add(name, await file);
    return this.fields;
  }
}

/** One upload as it arrives. */
export interface Incoming {
  readonly files: TemporaryFile[];
  received: number;
  report(error: unknown): void;
}

export function readMultipart(
  source: BodySource,
  contentType: string,
  limits: Limits,
  incoming: Incoming,
): Promise<Fields> {
  const reader = new MultipartReader(limits, incoming);
  const splitter = new PartSplitter(contentType, (headers) => reader.open(headers));
  return consume(source, 'requestBytes', limits, {
    data(chunk) {
      incoming.received += chunk.length;
      splitter.write(chunk);
      return reader.takeBusy();
    },
    end() {
      splitter.end();
      return reader.finish();
    },
  });
}
