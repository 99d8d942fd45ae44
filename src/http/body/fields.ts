import { Undecodable } from '../../binding/input/encoding.js';
import { eachPairIn } from '../../binding/input/urlencoded.js';
import type { Limits } from '../../rules/limits.js';

function append(record: Record<string, unknown>, key: string, value: unknown): void {
  const known = record[key];
  if (known === undefined) record[key] = value;
  else if (Array.isArray(known)) known.push(value);
  else record[key] = [known, value];
}

/** A form's fields as we read them. */
export class Fields {
  /** In the shape that `express.urlencoded` gives, for `request.body`. */
  readonly body: Record<string, unknown> = Object.create(null);
  /** What `request.body` cannot hold: files, and the mark on text that was not UTF-8. */
  special: Record<string, unknown> | undefined = undefined;

  static fromUrlencoded(bytes: Buffer, charset: string | undefined, limits: Limits): Fields {
    const fields = new Fields();
    eachPairIn(bytes, limits, (key, value) => fields.add(key, value), charset);
    return fields;
  }

  /** The values to bind, from `request.body` as it is now. What middleware has removed or rewritten there stays so. */
  over(body: Record<string, unknown>): Record<string, unknown> {
    if (!this.special) return body;
    const isCurrent = ([key, values]: [string, unknown]): boolean => {
      const marked = (values as unknown[]).filter((value) => typeof value !== 'string');
      const texts = new Set([body[key]].flat());
      return marked.some((value) => !(value instanceof Undecodable) || texts.has(value.guess));
    };
    return { ...body, ...Object.fromEntries(Object.entries(this.special).filter(isCurrent)) };
  }

  add(key: string, value: unknown): void {
    if (typeof value !== 'string') {
      this.special ??= Object.create(null) as Record<string, unknown>;
      this.special[key] ??= [this.body[key] ?? []].flat();
    }
    if (this.special?.[key]) append(this.special, key, value);
    if (typeof value === 'string' || value instanceof Undecodable)
      append(this.body, key, typeof value === 'string' ? value : value.guess);
  }
}
