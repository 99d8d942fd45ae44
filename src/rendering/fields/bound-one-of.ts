import { subtypeNameOf } from '../../metadata/fields/subtypes.js';
import { mayChangeType } from '../../offer/objects.js';
import { BoundField } from './bound-field.js';
import { BoundObject } from './bound-object.js';

/** The content of a field that holds one of several classes. It has a section for each, which is that class as an object. */
export class BoundOneOf extends BoundObject {
  readonly #sections = new Map<string, BoundField>();

  /** The name of the subtype that it holds. */
  get held(): string | undefined {
    return this.field.value ? subtypeNameOf(this.field.compiled, this.field.value) : undefined;
  }

  override get children(): readonly BoundField[] {
    return this.held === undefined ? [] : this.section(this.held).children;
  }

  /** The subtype that it holds, and those that it can be switched to without a request. */
  get drawn(): Set<string> {
    const isOpen =
      !this.field.isLocked && mayChangeType(this.field.compiled, this.field.only) && this.field.mayDrawAhead;
    return new Set([this.held ?? [], isOpen ? Object.keys(this.field.compiled.subtypes ?? {}) : []].flat());
  }

  /** The field as one subtype: with its value if it holds that one, else blank. */
  section(name: string): BoundField {
    if (!this.#sections.has(name)) {
      const isHeld = name === this.held;
      const type = this.field.compiled.subtypes?.[name];
      const model = isHeld || !type ? this.model : this.field.page.environment.models.model(type());
      const { declared, fullName, state, row, scope } = this.field;
      const value = isHeld ? this.field.value : model.create();
      const parts = { compiled: model.root, declared, name: fullName, value, state: isHeld ? state : undefined, row };
      this.#sections.set(
        name,
        new BoundField(this.field.inner({ templateDepth: scope.templateDepth + (isHeld ? 0 : 1) }), parts),
      );
    }
    return this.#sections.get(name) as BoundField;
  }
}

export const oneOfIn = ({ content }: BoundField): BoundOneOf | undefined =>
  content instanceof BoundOneOf ? content : undefined;
