import type { StateKey } from '../controls/control.js';
import type { BoundField } from '../fields/bound-field.js';
import type { FieldName } from '../fields/field-name.js';
import { fused } from '../markup/attributes.js';
import type { Template } from '../templates/store.js';
import type { ViewData } from '../templates/template-context.js';

/** Writes what one instance has in a gap. */
export interface Gap {
  write(field: BoundField, data: ViewData): string;
  readonly dependsOnNameAlone: boolean;
}

export interface Assumption {
  choose(field: BoundField): unknown;
  readonly choice: unknown;
}

interface Pieces {
  /** One more than there are gaps. */
  readonly texts: readonly string[];
  readonly gaps: readonly Gap[];
}

/** What a field's templates draw, with gaps for what differs between instances. */
export class CachedMarkup {
  /** The same with the name and the id filled in, for the name that the field has on most pages. */
  #named: (Pieces & { name: FieldName }) | undefined = undefined;

  constructor(
    private readonly pieces: Pieces,
    private readonly key: StateKey,
    private readonly template: Template | undefined,
    private readonly assumptions: readonly Assumption[],
  ) {}

  serves(field: BoundField, key: StateKey, template: Template | undefined): boolean {
    if (key !== this.key || template !== this.template) return false;
    const { assumptions } = this;
    for (let at = 0; at < assumptions.length; at++) {
      const { choose, choice } = assumptions[at] as Assumption;
      if (choose(field) !== choice) return false;
    }
    return true;
  }

  fill(field: BoundField, data: ViewData): string {
    const { name } = field;
    const isUsual = name.isKept && field.id === name.id;
    if (isUsual) this.#named ??= this.#withName(field, data);
    const { texts, gaps } = isUsual && this.#named?.name === name ? this.#named : this.pieces;
    let markup = texts[0] as string;
    for (let at = 0; at < gaps.length; at++) markup += (gaps[at] as Gap).write(field, data) + texts[at + 1];
    return markup;
  }

  #withName(field: BoundField, data: ViewData): Pieces & { name: FieldName } {
    const [first = '', ...rest] = this.pieces.texts;
    const texts = [first];
    for (const [at, gap] of this.pieces.gaps.entries())
      texts.push((gap.dependsOnNameAlone ? texts.pop() + gap.write(field, data) : '') + rest[at]);
    return {
      texts: texts.map(fused),
      gaps: this.pieces.gaps.filter((gap) => !gap.dependsOnNameAlone),
      name: field.name,
    };
  }
}
