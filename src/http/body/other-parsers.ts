import { isUtf8 } from 'node:buffer';
import { openAsBlob } from 'node:fs';
import type { Request } from 'express';
import { markLossy, Undecodable } from '../../binding/input/encoding.js';
import { lostNames, type Post } from '../../binding/input/post.js';
import { eachPairIn } from '../../binding/input/urlencoded.js';
import { WIRE } from '../../metadata/paths.js';
import type { Limits } from '../../rules/limits.js';
import { charsetOf } from './content-type.js';
import { Fields } from './fields.js';
import { fileName, unescapeName } from './multipart.js';
import { rawBodyOf } from './raw-body.js';
import { type Pair, recoverNames } from './recover-names.js';
import { readBytes, sourceFrom } from './stream.js';

// Brings what other middleware made of a form to what we would have made of it.

type Values = Record<string, unknown>;

interface MulterFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  buffer?: Buffer;
  path?: string;
}

/** Multer reads names as Latin-1, though browsers send UTF-8. */
function repairName(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  return bytes.toString('latin1') === name && isUtf8(bytes) ? bytes.toString() : name;
}

async function toFile({ buffer, path, originalname, mimetype }: MulterFile): Promise<File> {
  const content = buffer ?? (path && (await openAsBlob(path)));
  if (!content)
    throw new Error(
      "A file was stored where it cannot be read. Use multer's memory or disk storage, or no multer on this route.",
    );
  return new File([content], fileName(repairName(originalname)), { type: mimetype });
}

function marked(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null || depth < 0) return markLossy(value);
  if (Array.isArray(value)) return value.map((each) => marked(each, depth - 1));
  const isPlain = [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return isPlain
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, marked(each, depth - 1)]))
    : value;
}

export async function fromMulter(request: Request, limits: Limits): Promise<Values> {
  const { file, files } = request as { file?: MulterFile; files?: MulterFile[] | Record<string, MulterFile[]> };
  const fields = new Fields();
  // Multer gives no value for text in a charset that it does not know.
  for (const [key, value] of Object.entries(request.body ?? {}))
    fields.body[unescapeName(repairName(key))] =
      value === undefined ? new Undecodable('') : marked(value, limits.depth);
  for (const each of [file ?? [], Object.values(files ?? {})].flat(2)) {
    if (each.originalname) fields.add(unescapeName(repairName(each.fieldname)), await toFile(each));
  }
  return { ...fields.body, ...fields.special };
}

/** Adds what a urlencoded parser has left in `request.body`. */
export async function addParsed(post: Post, request: Request): Promise<void> {
  const { limits } = post;
  const body = request.body as Values;
  const captured = rawBodyOf(request);
  // Cloud functions and NestJS keep the bytes, inflated.
  const { rawBody } = request as { rawBody?: unknown };
  const kept = Buffer.isBuffer(rawBody) ? rawBody : undefined;
  const bytes = captured ? await readBytes(sourceFrom(captured, request.headers['content-encoding']), limits) : kept;
  if (bytes) {
    const sent: Pair[] = [];
    eachPairIn(bytes, limits, (name, value) => sent.push([name, value]), charsetOf(request));
    for (const [name, value] of await recoverNames(sent, body)) post.add(name, value);
    return;
  }
  const names = Object.keys(body);
  post.mayBeMangled = !names.some((name) => name.includes('['));
  const listed = names.find((name) => typeof body[name] === 'object' && Object.hasOwn(body, `${name}.${WIRE.index}`));
  if (listed && post.mayBeMangled) throw lostNames(listed);
  post.addAll(marked(body, limits.depth) as Values);
}
