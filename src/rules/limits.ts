/** The most that one request may hold. */
export interface Limits {
  /** Bytes of fields, files not counted. */
  fieldBytes: number;
  values: number;
  /** Rows in one list or dictionary. */
  rows: number;
  /** New rows, and the fields of new rows and objects, over all the lists of a post. */
  fields: number;
  /** Different questions that a post puts to lookups and remote checks. */
  calls: number;
  /** Characters of markup for a post's new rows, when its form is shown again. */
  pageLength: number;
  /** Segments in one name: `lines[0].qty` has three. */
  depth: number;
  /** Characters in one name. */
  keyLength: number;
  /** Bytes in one file. */
  fileBytes: number;
  files: number;
  /** Bytes in the whole body. */
  requestBytes: number;
  /** Bytes of all the files that are kept between posts. Past it, the page asks for a file again. */
  keptBytes: number;
  /** Characters in a lookup's term. */
  termLength: number;
}

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  fieldBytes: 2 * MIB,
  values: 64_000,
  rows: 2000,
  fields: 60_000,
  calls: 10_000,
  pageLength: 24_000_000,
  depth: 16,
  keyLength: 512,
  fileBytes: 10 * MIB,
  files: 20,
  requestBytes: 50 * MIB,
  keptBytes: 1024 * MIB,
  termLength: 200,
};

/** A request that is refused as a whole. Express's error handling reads `status`; the message is safe to show. */
export class RequestError extends Error {
  override name = 'RequestError';
  readonly expose = true;

  /** The name under which NestJS looks for the status. */
  get statusCode(): number {
    return this.status;
  }

  constructor(
    readonly status: number,
    message: string,
    /** The limit that was passed, if that is the reason. */
    readonly limit?: keyof Limits,
  ) {
    super(message);
  }
}

const BREACHES: Record<keyof Limits, [status: number, subject: string, unit: string]> = {
  fieldBytes: [413, 'The fields hold', 'bytes'],
  values: [413, 'The request holds', 'values'],
  rows: [413, 'A list holds', 'rows'],
  fields: [413, 'The new rows hold', 'fields'],
  calls: [413, 'The request needs', 'lookups and checks'],
  pageLength: [413, 'Showing the new rows would take', 'characters'],
  depth: [400, 'A name has a depth of', 'levels'],
  keyLength: [400, 'A key has', 'characters'],
  fileBytes: [413, 'A file holds', 'bytes'],
  files: [413, 'The request holds', 'files'],
  requestBytes: [413, 'The request holds', 'bytes'],
  keptBytes: [413, 'The kept files hold', 'bytes'],
  termLength: [400, 'The term has', 'characters'],
};

export function pastLimit(limit: keyof Limits, limits: Limits): RequestError {
  const [status, subject, unit] = BREACHES[limit];
  return new RequestError(
    status,
    `${subject} more than ${limits[limit].toLocaleString('en')} ${unit} (limit: ${limit}).`,
    limit,
  );
}

export function assertWithin(limit: keyof Limits, amount: number, limits: Limits): void {
  if (amount > limits[limit]) throw pastLimit(limit, limits);
}
