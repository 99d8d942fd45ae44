import type { FieldPlan } from '../metadata/field.js';
import type { Stencil } from './stencil.js';
import type { Template } from './templates/store.js';

/** What is worked out once for a field and used on every page. */
export class FieldMemo {
  editors: Template[] | undefined = undefined;
  displays: Template[] | undefined = undefined;
  /** Escaped. */
  label: string | undefined = undefined;
  /** The attributes that do not depend on the instance, by kind of control. */
  readonly attributes = new Map<string, string>();
  /** One for a ticked checkbox, and one for all else. Null where the field can have none. */
  readonly stencils: (Stencil | null | undefined)[] = [undefined, undefined];
  isPlain: boolean | undefined = undefined;
}

/** The memos for one set of templates in one language. */
export class Prepared {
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
