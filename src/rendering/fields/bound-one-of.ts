import { subtypeNameOf } from '../../metadata/fields/subtypes.js';
import { mayChangeType } from '../../offer/objects.js';
import type { BoundField } from './bound-field.js';
import { BoundObject } from './bound-object.js';

/** A field that holds one of several classes. It has a section for each, which is that class as an object. */
export class BoundOneOf extends BoundObject {
  readonly #sections = new Map<string, BoundObject>();

  /** The name of the subtype that it holds. */
  get held(): string | undefined {
    return this.value ? subtypeNameOf(this.compiled, this.value) : undefined;
  }

  override get children(): readonly BoundField[] {
    return this.held === undefined ? [] : this.section(this.held).children;
  }

  /** The subtype that it holds, and those that it can be switched to without a request. */
  get drawn(): Set<string> {
    const isOpen = !this.isLocked && mayChangeType(this.compiled, this.only) && this.mayDrawAhead;
    return new Set([this.held ?? [], isOpen ? Object.keys(this.compiled.subtypes ?? {}) : []].flat());
  }

  /** The field as one subtype: with its value if it holds that one, else blank. */
  section(name: string): BoundObject {
    if (!this.#sections.has(name)) {
      const isHeld = name === this.held;
      const type = this.compiled.subtypes?.[name];
      const model = isHeld || !type ? this.model : this.page.environment.models.model(type());
      const scope = this.inner({ templateDepth: this.scope.templateDepth + (isHeld ? 0 : 1) });
      const own = this.name.other(model.root, this.name.text, this.name.path);
      const value = isHeld ? this.value : model.create();
      this.#sections.set(
        name,
        new BoundObject(scope, this.declared, model.root, own, value, isHeld ? this.state : undefined, this.row),
      );
    }
    return this.#sections.get(name) as BoundObject;
  }
}
