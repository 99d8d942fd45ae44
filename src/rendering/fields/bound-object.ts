import type { ObjectView } from '../../binding/form-view.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import { typeOfValue } from '../../metadata/fields/field-type.js';
import { valueIn } from '../../metadata/fields/lists.js';
import { variantFor } from '../../offer/fields.js';
import { mayBeEmptied } from '../../offer/objects.js';
import type { FieldOwner } from './bound-field.js';
import { BoundField } from './bound-field.js';

/** A nested object, or the model itself. */
export class BoundObject extends BoundField implements FieldOwner {
  #model: CompiledModel | undefined = undefined;
  #instance: object | undefined = undefined;
  #fields: BoundField[] | undefined = undefined;
  #unwritten = '';

  get model(): CompiledModel {
    this.#model ??= this.page.environment.models.modelOf(this.compiled, this.value);
    return this.#model;
  }

  /** Its value, or where it has none a new instance to draw blank fields from. */
  get instance(): object {
    this.#instance ??= (this.value ?? this.model.create()) as object;
    return this.#instance;
  }

  get before(): object {
    const before = (this.state as ObjectView | undefined)?.before;
    // The handler may have put an instance of another class in the model.
    return before && typeOfValue(this.state?.value) === typeOfValue(this.value) ? before : this.instance;
  }

  override get children(): readonly BoundField[] {
    this.#fields ??= this.#bindFields();
    return this.#fields;
  }

  /** Adds to the note of what its fields showed. */
  note(entry: string): void {
    this.#unwritten += entry;
  }

  takeNote(): string {
    const note = this.#unwritten;
    this.#unwritten = '';
    return note;
  }

  named(name: string): BoundField | undefined {
    return this.children[this.model.indexOf(name)];
  }

  /** Whether drawing it would never end: it is one of the objects above it, or is empty and of their type. */
  get isCircular(): boolean {
    for (let above = this.scope.owner; above; above = above.scope.owner) {
      if (this.value ? above.value === this.value : !this.compiled.subtypes && above.model.type === this.compiled.type)
        return true;
    }
    return false;
  }

  get #isOptional(): boolean {
    const { compiled, scope } = this;
    if (!scope.parent || scope.parent !== scope.owner || this.declared.isRequired) return false;
    return !this.original || mayBeEmptied(compiled, undefined);
  }

  #bindFields(): BoundField[] {
    const { instance, before, model } = this;
    const { environment } = this.page;
    const scope = this.inner({
      container: instance,
      owner: this,
      merges:
        (this.scope.merges || model.root.mergesEdits) &&
        this.scope.templateDepth === 0 &&
        (!this.row || this.original !== undefined),
      isInOptional: this.scope.isInOptional || this.#isOptional,
    });
    const states = (this.state as ObjectView | undefined)?.fields;
    return model.fields.map((declared, at) => {
      const compiled = variantFor(declared, instance, before, environment);
      const state = states?.[at]?.compiled.name === declared.name ? states[at] : undefined;
      const value = valueIn(instance, declared);
      return scope.newField(scope, declared, compiled, this.name.member(compiled, at, model), value, state, undefined);
    });
  }
}

export const isCircular = (field: BoundField): boolean => field instanceof BoundObject && field.isCircular;
