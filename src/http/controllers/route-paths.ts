import { parse, type Token } from 'path-to-regexp';
import { ModelError } from '../../metadata/model-error.js';
import type { RouteValues } from '../../rendering/page/page.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { isExpress4 } from '../express-version.js';

type Piece = Token & { constraint?: string };

// Express 4's path library only makes regular expressions, so its syntax is read here into the tokens of Express 5's.
const PIECE_4 = /([/.])?:(\w+)(?:\(((?:\\.|\([^)]*\)|[^\\()])*)\))?(\*)?(\?)?|\*|\\(.)|(.)/gs;

function parse4(pattern: string): Piece[] {
  let wildcards = 0;
  return [...pattern.matchAll(PIECE_4)].flatMap(
    ([whole, lead = '', name, constraint, star, optional, escaped]): Piece[] => {
      if (whole === '*') return [{ type: 'wildcard', name: String(wildcards++) }];
      if (!name) return [{ type: 'text', value: escaped ?? whole }];
      const isWild = Boolean(star) || /^\.?[*+]$/.test(constraint ?? '');
      const tokens: Piece[] = [
        { type: 'text', value: lead },
        isWild ? { type: 'wildcard', name } : { type: 'param', name, constraint },
      ];
      return optional ? [{ type: 'group', tokens }] : tokens;
    },
  );
}

const parsed = new BoundedCache<Piece[]>(1000);
const piecesOf = (pattern: string): Piece[] =>
  parsed.obtain(pattern, () => (isExpress4 ? parse4(pattern) : parse(pattern).tokens));

/** For `/orders/:id`: `/orders/` and `id`. Undefined where the path does not end in a parameter of its own. */
export function lastParameter(pattern: string): { before: string; name: string } | undefined {
  const last = piecesOf(pattern).at(-1);
  const before = piecesOf(pattern).at(-2);
  const at = pattern.lastIndexOf('/:');
  return last?.type === 'param' && before?.type === 'text' && before.value.endsWith('/')
    ? { before: pattern.slice(0, at + 1), name: last.name }
    : undefined;
}

const textOf = (value: RouteValues[string]): string =>
  value instanceof Date ? value.toISOString() : String(value ?? '');
// A lone surrogate would make encodeURIComponent throw.
const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '\uFFFD'));
const encodeFully = (text: string): string =>
  encode(text).replace(/[-_.!~*'()]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

function fill(pieces: Piece[], pattern: string, unused: Map<string, string>, isCrowded: boolean): string {
  const write = (piece: Piece): string => {
    if (piece.type === 'text') return piece.value;
    if (piece.type === 'group') {
      const isFilled = piece.tokens.every((each) => !('name' in each) || unused.has(each.name));
      return isFilled ? fill(piece.tokens, pattern, unused, isCrowded) : '';
    }
    const { name, constraint } = piece;
    const text = unused.get(name) ?? '';
    const segments = piece.type === 'wildcard' ? text.split('/') : [text];
    if (segments.some((segment) => /^\.{0,2}$/.test(segment)))
      throw new ModelError(
        `The route ${pattern} needs a value for "${name}" that is not blank or only dots. Pass { ${name} }.`,
      );
    if (constraint && !new RegExp(`^(?:${constraint.replace(/^\*/, '.*')})$`, 'i').test(encode(text)))
      throw new ModelError(`The route ${pattern} does not take "${text}" for "${name}".`);
    unused.delete(name);
    return segments.map(isCrowded && !constraint ? encodeFully : encode).join('/');
  };
  return pieces.map(write).join('');
}

/** Fills a route's parameters, and puts the other values in the query. */
export function fillPath(pattern: string, values: RouteValues): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
  const unused = new Map(given.map(([name, value]) => [name, textOf(value)]));
  // Where a segment has two parameters, as in `/:from-:to`, a value's own hyphen must not pass for the route's.
  const path = fill(piecesOf(pattern), pattern, unused, /:[^/]*[^/\\]:/.test(pattern));
  const query = [...unused].map(([name, text]) => `${encode(name)}=${encode(text)}`).join('&');
  return (path || '/') + (query && `?${query}`);
}
