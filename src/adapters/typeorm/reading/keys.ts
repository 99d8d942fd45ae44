import type { Request } from 'express';
import { InputError } from '../../../metadata/decorators/shape.js';
import { ModelError } from '../../../metadata/model-error.js';
import { splitId } from '../../../tables/record-id.js';
import { toDate } from '../../../text/converters/dates.js';
import type { DriverError } from '../dialects/dialect.js';
import type { Plan } from '../plan.js';
import { type ColumnValues, transformFrom, transformTo } from '../values.js';

export function soleKeyOf({ keys: [key, another], metadata }: Plan): ColumnValues {
  if (key && !another) return key;
  throw new ModelError(
    `${metadata.name} needs exactly one primary column to be found by. Write a lookup or store of your own.`,
  );
}

/** A key as a URL or a lookup has it. */
export const keyToken = (value: unknown): string => (value instanceof Date ? value.toJSON() : String(value));

/** Nothing tells which type a transformer takes, so the one is used that it gives back. */
function transformedKey({ column }: ColumnValues, text: string): unknown {
  const candidates = [text, Number(text), /^-?\d+$/.test(text) ? BigInt(text) : undefined, toDate(text)];
  const comesBack = (value: unknown, isSameType: boolean): boolean => {
    try {
      const back = transformFrom(column, transformTo(column, value));
      return value !== undefined && (!isSameType || typeof back === typeof value) && keyToken(back).startsWith(text);
    } catch {
      return false;
    }
  };
  return candidates.find((value) => comesBack(value, true)) ?? candidates.find((value) => comesBack(value, false));
}

/** The stored value that a text stands for, or undefined where the column could not hold it. */
export function storedKey(key: ColumnValues, text: string): unknown {
  return storedIfFitting(key, key.column.transformer ? transformedKey(key, text) : text);
}

/** A field with a binder has written its key in its own way. */
async function keyPart(key: ColumnValues, text: string, request: Request): Promise<unknown> {
  const binder = key.field?.binder;
  if (!binder) return storedKey(key, text);
  try {
    const context = { request, locale: 'en', timeZone: 'UTC', signal: new AbortController().signal };
    return storedIfFitting(key, (await binder.parse(text, context)) ?? undefined);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The stored key that the id in a URL stands for, if any could. */
export async function keyInUrl({ keys }: Plan, id: string, request: Request): Promise<unknown[] | undefined> {
  const texts = splitId(String(id), keys.length);
  const parts = texts && (await Promise.all(keys.map((key, at) => keyPart(key, texts[at] as string, request))));
  return parts?.includes(undefined) ? undefined : parts;
}

export function storedIfFitting(values: ColumnValues, value: unknown): unknown {
  try {
    return value !== undefined && values.fits(value) ? (values.store(value) ?? undefined) : undefined;
  } catch {
    // A transformer may throw on what no key looks like.
    return undefined;
  }
}

export const driverErrorOf = (error: unknown): DriverError | undefined =>
  (error as { driverError?: DriverError } | undefined)?.driverError;

/** PostgreSQL and MariaDB fail on a value that a column could not hold, where the answer is that no row has it. */
export async function orNoMatch<Result>(plan: Plan, query: Promise<Result>, none: Result): Promise<Result> {
  try {
    return await query;
  } catch (error) {
    const cause = driverErrorOf(error);
    if (cause && plan.dialect.explain(cause).isUnreadable) return none;
    throw error;
  }
}
