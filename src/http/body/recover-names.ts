import { Readable } from 'node:stream';
import express, { type Request, type Response } from 'express';
import { Undecodable } from '../../binding/input/encoding.js';
import { lostNames } from '../../binding/input/post.js';

// The names come from the body as it was sent. The values come from `request.body` as it is now, so that
// what middleware has removed stays removed, and what it has changed stays changed.

type Values = Record<string, unknown>;
export type Pair = [name: string, value: unknown];

const isTree = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !(value instanceof Date);
const rootOf = (name: string): string => name.split('[', 1)[0] as string;

/** Where the extended parser puts each value: its result for the same names, with each value's position in its place. */
function placesOf(pairs: Pair[]): Promise<Values> {
  const bytes = Buffer.from(
    new URLSearchParams(pairs.map(([name], at): [string, string] => [name, String(at)])).toString(),
  );
  const headers = { 'content-type': 'application/x-www-form-urlencoded', 'content-length': String(bytes.length) };
  const standIn = Object.assign(Readable.from([bytes]), {
    headers,
    socket: { readable: true },
    complete: false,
  }) as unknown as Request;
  const parse = express.urlencoded({ extended: true, limit: bytes.length, parameterLimit: pairs.length + 1 });
  return new Promise((resolve, reject) =>
    parse(standIn, {} as Response, (error) => (error ? reject(error) : resolve(standIn.body))),
  );
}

/** Follows the parser's result and today's values together. False where they no longer have the same shape. */
function follow(places: unknown, now: unknown, path: string, found: Map<number | string, unknown>): boolean {
  if (now === undefined) return true;
  if (!isTree(places)) {
    found.set(places === undefined ? path : Number(places), now);
    return places === undefined || !isTree(now);
  }
  if (!isTree(now) || (Array.isArray(places) && Object.keys(now).length !== places.length)) return false;
  return Object.keys(now).every((key) =>
    follow(Object.hasOwn(places, key) ? places[key] : undefined, now[key], `${path}[${key}]`, found),
  );
}

/** A parser leaves bytes that are not UTF-8 escaped, or writes U+FFFD for them. */
function keepingMark(sent: unknown, now: unknown): unknown {
  const mark = [sent].flat().find((each) => each instanceof Undecodable);
  return mark && /\uFFFD|%[89a-f][\da-f]/i.test(String(now)) ? mark : now;
}

/** The pairs of a body that another parser has read, under the names that they were sent with. */
export async function recoverNames(sent: Pair[], body: Values): Promise<Pair[]> {
  const nested = sent.filter(([name]) => name.includes('[') && !Object.hasOwn(body, name));
  const roots = new Set(nested.map(([name]) => rootOf(name)).filter((root) => Object.hasOwn(body, root)));
  const marked = new Map(sent.filter(([, value]) => value instanceof Undecodable));
  const result = Object.entries(body)
    .filter(([name]) => !roots.has(name))
    .map(([name, value]): Pair => [name, keepingMark(marked.get(name), value)]);
  const doubtful = sent.filter(
    ([name]) => roots.has(rootOf(name)) && (!name.includes('[') || !Object.hasOwn(body, name)),
  );
  const places = doubtful.length > 0 ? await placesOf(doubtful) : {};
  // Where nothing follows a name's brackets, the parser's result says all that the name did.
  const lossy = new Set(
    nested
      .filter(([name]) => /\][^[]/.test(name) || Object.hasOwn(body, `${rootOf(name)}.index`))
      .map(([name]) => rootOf(name)),
  );
  for (const root of roots) {
    const found = new Map<number | string, unknown>();
    const now = body[root];
    if (follow(places[root], now, root, found)) {
      const recovered = [...found].sort(([a], [b]) => (typeof a === 'number' && typeof b === 'number' ? a - b : 0));
      for (const [at, value] of recovered)
        result.push(
          typeof at === 'string' ? [at, value] : [(doubtful[at] as Pair)[0], keepingMark(doubtful[at]?.[1], value)],
        );
    } else if (
      lossy.has(root) &&
      isTree(now) &&
      Object.values(now).some((each) => !isTree(each) || Array.isArray(each))
    )
      throw lostNames(root);
    else result.push([root, now]);
  }
  return result;
}
