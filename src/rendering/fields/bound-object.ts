import type { ObjectView } from '../../binding/form-view.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import { typeOfValue } from '../../metadata/fields/field-type.js';
import { valueIn } from '../../metadata/fields/lists.js';
import { variantFor } from '../../offer/fields.js';
import { mayBeEmptied } from '../../offer/objects.js';
import { joinNames, memberPrefix } from '../markup/field-name.js';
import { BoundField, type FieldOwner, type FieldScope } from './bound-field.js';

/** The fields of a nested object, or of the model itself. */
export class BoundObject implements FieldOwner {
  #model: CompiledModel | undefined = undefined;
  #instance: object | undefined = undefined;
  #fields: BoundField[] | undefined = undefined;
  #unwritten = '';

  constructor(readonly field: BoundField) {}

  get model(): CompiledModel {
    this.#model ??= this.field.page.environment.models.modelOf(this.field.compiled, this.field.value);
    return this.#model;
  }

  /** Its value, or where it has none a new instance to draw blank fields from. */
  get instance(): object {
    this.#instance ??= (this.field.value ?? this.model.create()) as object;
    return this.#instance;
  }

  get before(): object {
    const before = (this.field.state as ObjectView | undefined)?.before;
    // The handler may have put an instance of another class in the model.
    return before && typeOfValue(this.field.state?.value) === typeOfValue(this.field.value) ? before : this.instance;
  }

  get children(): readonly BoundField[] {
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
    for (let above = this.field.scope.owner; above; above = above.field.scope.owner) {
      if (
        this.field.value
          ? above.field.value === this.field.value
          : !this.field.compiled.subtypes && above.model.type === this.field.compiled.type
      )
        return true;
    }
    return false;
  }

  get #isOptional(): boolean {
    const { compiled, declared, original, isProperty } = this.field;
    return isProperty && !declared.isRequired && (!original || mayBeEmptied(compiled, undefined));
  }

  #scope(): FieldScope {
    const { field, instance, model } = this;
    const { isInOptional, merges, templateDepth } = field.scope;
    return field.inner({
      container: instance,
      owner: this,
      isInOptional: isInOptional || this.#isOptional,
      merges: (merges || model.root.mergesEdits) && templateDepth === 0 && (!field.row || field.original !== undefined),
    });
  }

  #bindFields(): BoundField[] {
    const { instance, before, model, field } = this;
    const { environment, shared, unmerged } = field.page;
    const [scope, prefix] = [this.#scope(), memberPrefix(field.fullName)];
    const states = (field.state as ObjectView | undefined)?.fields;
    return model.fields.map((declared, at) => {
      const compiled = variantFor(declared, instance, before, environment);
      const state = states?.[at]?.compiled.name === declared.name ? states[at] : undefined;
      const own = shared.of(compiled);
      const isUnmerged = !field.scope.parent && unmerged.includes(declared.name);
      return new BoundField(
        isUnmerged ? { ...scope, merges: false } : scope,
        { compiled, declared, name: joinNames(prefix, own.name), value: valueIn(instance, declared), state },
        own,
      );
    });
  }
}

export const objectIn = ({ content }: BoundField): BoundObject | undefined =>
  content instanceof BoundObject ? content : undefined;

export const isCircular = (field: BoundField): boolean => objectIn(field)?.isCircular === true;

export const modelOf = (field: BoundField): CompiledModel | undefined => objectIn(field)?.model;
