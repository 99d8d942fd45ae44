import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { entriesOf } from '../metadata/fields/field-type.js';
import { valueIn } from '../metadata/fields/lists.js';
import { subtypeNameOf } from '../metadata/fields/subtypes.js';
import type { Environment } from '../metadata/instances/environment.js';
import { tokenOf } from '../metadata/instances/value-text.js';
import { isEditable, isIncluded, isShown, variantFor } from './fields.js';
import type { Only } from './only.js';

/** A value as its form shows it, in a text that is the same in every locale and zone. */
export class Shown {
  /** All that is on the page. */
  text = '';
  /** The part of that which a post cannot change. */
  locked = '';
  /** The simple values that the form leaves out. They must never reach a page, nor an unkeyed digest of them. */
  unshown = '';
  readonly #above: unknown[] = [];

  constructor(
    compiled: CompiledField,
    value: unknown,
    only: Only,
    private readonly environment: Environment,
  ) {
    this.#add(compiled, value, only, false);
  }

  #put(text: string, isLocked: boolean): void {
    const piece = `${text.length}:${text}`;
    this.text += piece;
    if (isLocked) this.locked += piece;
  }

  #hide(value: unknown): void {
    this.unshown += `${typeof value === 'object' && !(value instanceof Date) ? '' : String(value?.valueOf())},`;
  }

  #add(compiled: CompiledField, value: unknown, only: Only, isLocked: boolean): void {
    if (compiled.isWriteOnly) this.#hide(value);
    else if (compiled.shape === 'scalar') this.#put(tokenOf(compiled, value, this.environment), isLocked);
    else if (compiled.item) {
      for (const [key, item] of entriesOf(compiled.shape === 'list' ? [...((value ?? []) as unknown[])] : value)) {
        this.#put(key, isLocked);
        this.#add(compiled.item, item, only, isLocked);
      }
    } else if (value && !this.#above.includes(value)) this.#addFields(compiled, value as AnyModel, only, isLocked);
    this.text += ';';
  }

  #addFields(compiled: CompiledField, object: AnyModel, only: Only, isLocked: boolean): void {
    const { environment } = this;
    const { models, context } = environment;
    const model = models.modelOf(compiled, object);
    this.#above.push(object);
    if (compiled.subtypes) this.#put(subtypeNameOf(compiled, object), isLocked);
    for (const field of model.fields) {
      const own = variantFor(field, object, object, environment);
      if (model.varying.has(field.name)) this.#hide('');
      else if (!isIncluded(own, only) || !isShown(own, object, context)) this.#hide(object[field.name]);
      else this.#add(own, valueIn(object, field), only?.get(field.name), isLocked || !isEditable(own, only));
    }
    for (const name of Object.keys(object))
      if (!model.find(name)) this.#hide(model.varying.has(name) ? '' : object[name]);
    this.#above.pop();
  }
}
