import type { ObjectView } from '../../binding/form-view.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { typeOfValue } from '../../metadata/fields/field-type.js';
import { valueIn } from '../../metadata/fields/lists.js';
import { variantFor } from '../../offer/fields.js';
import { mayBeEmptied } from '../../offer/objects.js';
import { BoundField } from './bound-field.js';
import { type FieldOwner, FieldScope } from './scope.js';

/** Objects may nest without end, so this many levels down their names are relative, as those of rows are. */
const KEPT_LEVELS = 3;

/** The fields of a nested object, or of the model itself. */
export class BoundObject implements FieldOwner<BoundField> {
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

  #scope(): FieldScope<BoundField> {
    const { field, instance, model } = this;
    const { page, contentFor, templateDepth } = field.scope;
    const isInOptional = field.scope.isInOptional || this.#isOptional;
    const merges =
      (field.scope.merges || model.root.mergesEdits) &&
      templateDepth === 0 &&
      (!field.row || field.original !== undefined);
    return new FieldScope(page, contentFor, field, instance, this, field.only, isInOptional, merges, templateDepth);
  }

  #bindFields(): BoundField[] {
    const { instance, before, model } = this;
    const { environment } = this.field.page;
    const scope = this.#scope();
    const isDeep = this.field.cache.depth >= KEPT_LEVELS;
    const cache = isDeep ? this.field.cache.all.top(this.field.compiled, 'row') : this.field.cache;
    const prefix = isDeep ? this.field.fullName : this.field.prefix;
    const states = (this.field.state as ObjectView | undefined)?.fields;
    // A copy to write over. After one long list, V8 would put every `[]` of this line in old space, with all it reaches.
    const fields: unknown[] = model.fields.slice();
    for (let at = 0; at < fields.length; at++) {
      const declared = fields[at] as CompiledField;
      const own = cache.member(variantFor(declared, instance, before, environment), at, model);
      const state = states !== undefined && states[at]?.compiled.name === declared.name ? states[at] : undefined;
      fields[at] = new BoundField(scope, declared, own, prefix, valueIn(instance, declared), state);
    }
    return fields as BoundField[];
  }
}

export const objectIn = ({ content }: BoundField): BoundObject | undefined =>
  content instanceof BoundObject ? content : undefined;

export const isCircular = (field: BoundField): boolean => objectIn(field)?.isCircular === true;

export const modelOf = (field: BoundField): CompiledModel | undefined => objectIn(field)?.model;
