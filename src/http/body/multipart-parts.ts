import { RequestError } from '../../rules/limits.js';

// The parsers on npm drop a part whose header they cannot read, and do not tell a text part's charset.

const MAX_HEADER_BYTES = 16_384;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"(.*?)"\s*(?=;|$)|([^;]*))/gs;
/** Each quote that is never closed costs a pass over the rest of its header. */
const MOST_PARAMETERS = 16;
const NO_BYTES = Buffer.alloc(0);

export const malformed = (reason: string): RequestError =>
  new RequestError(400, `The multipart body is malformed: ${reason}.`);

/** A header's parameters, by lower-case name. A quote ends a value only where a parameter can end. */
export function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  let count = 0;
  for (const [, written = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    if (++count > MOST_PARAMETERS) throw malformed('A header has too many parameters');
    const name = written.toLowerCase();
    if (!parameters.has(name)) parameters.set(name, quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  }
  return parameters;
}

export interface PartSink {
  write(bytes: Buffer): void;
  end(): void;
}

function headersIn(block: Buffer): Map<string, string> {
  const lines = block
    .toString()
    .replace(/\r\n[ \t]/g, ' ')
    .split('\r\n');
  if (!/^[ \t]*$/.test(lines.shift() as string)) throw malformed('A boundary is followed by other text');
  return new Map(
    lines.map((line) => {
      const colon = line.indexOf(':');
      if (colon < 1) throw malformed('A part has a header with no name');
      return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim()];
    }),
  );
}

/** Cuts a multipart body into its parts as it arrives. */
export class PartSplitter {
  readonly #delimiter: Buffer;
  /** What could not be judged yet. The first delimiter may lack the line end before it. */
  #held: Buffer = Buffer.from('\r\n');
  #state: 'content' | 'header' | 'done' = 'content';
  #sink: PartSink | undefined;

  constructor(
    contentType: string,
    private readonly open: (headers: Map<string, string>) => PartSink,
  ) {
    const boundary = parametersOf(contentType).get('boundary');
    if (!boundary) throw malformed('Boundary not found');
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
  }

  write(chunk: Buffer): void {
    let bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (let used = 1; used > 0 && this.#state !== 'done'; bytes = bytes.subarray(used))
      used = this.#state === 'header' ? this.#header(bytes) : this.#content(bytes);
    this.#held = this.#state === 'done' ? NO_BYTES : bytes;
  }

  end(): void {
    if (this.#state !== 'done') throw malformed('Unexpected end of form');
  }

  #content(bytes: Buffer): number {
    const at = bytes.indexOf(this.#delimiter);
    // Only from a carriage return on can the end of these bytes be the start of a delimiter.
    const doubt = at < 0 ? bytes.indexOf(13, Math.max(bytes.length - this.#delimiter.length, 0)) : at;
    const end = doubt < 0 ? bytes.length : doubt;
    if (end > 0) this.#sink?.write(bytes.subarray(0, end));
    if (at < 0) return end;
    this.#sink?.end();
    this.#state = 'header';
    return at + this.#delimiter.length;
  }

  #header(bytes: Buffer): number {
    if (bytes[0] === 45 && bytes[1] === 45) this.#state = 'done';
    if (this.#state === 'done') return 0;
    const end = bytes.indexOf('\r\n\r\n');
    if ((end < 0 ? bytes.length : end) > MAX_HEADER_BYTES) throw malformed('A part has too long a header');
    if (end < 0) return 0;
    this.#sink = this.open(headersIn(bytes.subarray(0, end)));
    this.#state = 'content';
    return end + 4;
  }
}
