import type { FieldPlan } from '../metadata/field.js';
import { BoundedCache } from '../rules/bounded-cache.js';
import type { Stencil } from './stencil.js';
import type { Template } from './templates/store.js';

/** The markup that is kept for a field and holds its texts. */
export class Wording {
  /** Escaped. */
  label: string | undefined = undefined;
  /** The attributes that do not depend on the instance, by kind of control. */
  readonly attributes = new Map<string, string>();
  /** One for a ticked checkbox, and one for all else. Null where the field can have none. */
  readonly stencils: (Stencil | null | undefined)[] = [undefined, undefined];
}

/** What is worked out once for a field and used on every page. */
export class FieldMemo {
  editors: Template[] | undefined = undefined;
  displays: Template[] | undefined = undefined;
  isPlain: boolean | undefined = undefined;
  /** For the root of a page: its `<form>` tag with no options. */
  formTag: string | undefined = undefined;
  readonly wording = new Wording();
  #translated: BoundedCache<Wording> | undefined = undefined;

  /** A `translate` function may answer each request differently, so what it made of the texts is the key. */
  translated({ displayName, description, prompt, rules }: FieldPlan, translate: (text: string) => string): Wording {
    let key = '';
    for (const text of [displayName, description, prompt, ...rules.map(({ message }) => message)])
      if (typeof text === 'string' && text !== '') key += `${translate(text)}\0`;
    this.#translated ??= new BoundedCache(32);
    return this.#translated.obtain(key, () => new Wording());
  }
}

/** The memos for one set of templates in one language. */
export class Prepared {
  /** By the path of the router that serves them. */
  readonly assetTags = new BoundedCache<string>(8);
  readonly #memos = new WeakMap<FieldPlan, FieldMemo>();

  of(plan: FieldPlan): FieldMemo {
    let memo = this.#memos.get(plan);
    if (!memo) {
      memo = new FieldMemo();
      this.#memos.set(plan, memo);
    }
    return memo;
  }
}
