import { isUtf8 } from 'node:buffer';
import { openAsBlob } from 'node:fs';
import type { Request } from 'express';
import { markLossy } from '../../binding/input/encoding.js';
import type { Limits } from '../../binding/input/limits.js';
import { charsetOf } from './content-type.js';
import { Fields } from './fields.js';
import { fileName, unescapeName } from './multipart.js';
import { witnessedBody } from './witness.js';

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
  for (const [key, value] of Object.entries(request.body ?? {}))
    fields.body[unescapeName(repairName(key))] = marked(value, limits.depth);
  for (const each of [file ?? [], Object.values(files ?? {})].flat(2)) {
    if (each.originalname) fields.add(unescapeName(repairName(each.fieldname)), await toFile(each));
  }
  return { ...fields.body, ...fields.special };
}

/** The parsed values, which sanitizers may have changed, except for the names that the parser mangled. */
export function fromUrlencodedParser(request: Request, limits: Limits): Values {
  const bytes = witnessedBody(request);
  const parsed = request.body as Values;
  if (!bytes) return marked(parsed, limits.depth) as Values;
  const { body, special } = Fields.fromUrlencoded(bytes, charsetOf(request), limits);
  const rootOf = (key: string): string => key.split('[', 1)[0] as string;
  const mangled = new Set(
    Object.keys(body)
      .filter((key) => key.includes('[') && !Object.hasOwn(parsed, key))
      .map(rootOf),
  );
  return Object.fromEntries([
    ...Object.entries(parsed).filter(([key]) => !mangled.has(rootOf(key))),
    ...Object.entries(body).filter(([key]) => mangled.has(rootOf(key))),
    ...Object.entries(special ?? {}),
  ]);
}
