import type { Parents } from '../../lookups/client.js';
import { foldText } from '../../lookups/fold.js';
import type { LookupItem } from '../../lookups/lookup.js';
import { parentsOf, tokenOf } from '../../metadata/instances/value-text.js';
import { WIRE } from '../../metadata/paths.js';
import { valueOfItem } from '../../offer/choice-loader.js';
import { FieldError } from '../../text/field-error.js';
import { isBlank, isEcho, unifyLineEnds } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import { ScalarState } from '../field-state.js';
import { CHECK_FAILED, PENDING } from '../pending-lookups.js';
import { textOf, Unreadable } from './posted-text.js';
import { acceptBlank, settle } from './scalar.js';

const MATCHES_OFFERED = 8;
const NO_MATCH = new FieldError('noMatch');

const clean = (text: string): string => (isBlank(text) ? '' : unifyLineEnds(text).trim());

/** Binds one value that is picked from a lookup: by its id, or by the text beside it where the two disagree. */
class Pick {
  readonly state: ScalarState;
  readonly #lookup: string;
  readonly #parents: Parents;
  readonly #stored: string;
  /** Whether the stored value still stands under the same parents, so that it needs no checking. */
  readonly #isSettled: boolean;

  constructor(private readonly target: BindTarget) {
    const { compiled, parent, original } = target;
    const { environment } = parent.binding;
    this.state = new ScalarState(compiled, original, target.posted !== undefined);
    this.#lookup = compiled.suggestions?.lookup as string;
    this.#parents = parentsOf(compiled, parent.container, parent.model, environment);
    this.#stored = tokenOf(compiled, original, environment);
    this.#isSettled =
      compiled.suggestions?.dependsOn.length === 0 ||
      JSON.stringify(this.#parents) === JSON.stringify(parentsOf(compiled, parent.before, parent.model, environment));
  }

  /** `shown` is the label that the page had for the id. Left as it was, it means that id, whatever has it now. */
  bind(id = this.#stored, label: string | undefined, shown?: string): ScalarState {
    const isStored = isEcho(id, this.#stored);
    // Where its label could not be fetched, the page showed the id itself.
    const text = label !== undefined && isStored && id !== '' && isEcho(label, id) ? undefined : label;
    if (isStored && (id === '' ? !clean(text ?? '') : text === undefined && this.#isSettled)) return this.state;
    if (clean(id) === '' || (isStored && text !== undefined && clean(text) === '')) return this.#byText(text ?? '');
    const found = this.#resolve(isStored ? this.#stored : clean(id));
    if (found === PENDING || found === CHECK_FAILED) return settle(this.state, found, text ?? id);
    const isAsShown = text !== undefined && shown !== undefined && isEcho(text, shown) && this.#isSettled;
    if (isAsShown && found instanceof FieldError) return isStored ? this.state : this.state.refuse(found, text);
    if (found instanceof FieldError)
      return clean(text ?? '') ? this.#byText(text as string) : this.state.refuse(found, id);
    if (text !== undefined && !isAsShown && !isEcho(clean(text), clean(found.label))) return this.#byText(text);
    return this.#take(found, text ?? found.label);
  }

  #resolve(id: string): LookupItem | FieldError | typeof PENDING {
    const { compiled, parent } = this.target;
    // A lookup of numeric ids is never handed anything else.
    const key = compiled.isRelation ? parent.binding.environment.models.keyOf(compiled) : compiled;
    if (key.numberStyle && key.converter.parse(id, { timeZone: 'UTC' }) instanceof FieldError) return NO_MATCH;
    const found = parent.binding.pending.resolve(this.#lookup, this.#parents, id);
    if (found === 'pending') return PENDING;
    return found === 'failed' ? CHECK_FAILED : (found ?? NO_MATCH);
  }

  #byText(typed: string): ScalarState {
    const { pending, post } = this.target.parent.binding;
    const term = clean(typed);
    if (term === '') return acceptBlank(this.state);
    const found = term.length > post.limits.termLength ? [] : pending.search(this.#lookup, this.#parents, term);
    if (!Array.isArray(found)) return settle(this.state, found, typed);
    const same = found.filter(({ label }) => label === term);
    const exact = same.length > 0 ? same : found.filter(({ label }) => foldText(label) === foldText(term));
    if (exact.length === 1) return this.#take(exact[0] as LookupItem, typed);
    if (found.length === 0) return this.state.refuse(NO_MATCH, typed);
    this.state.matches = exact.length > 1 ? exact : found.slice(0, MATCHES_OFFERED);
    const matches = this.state.matches.map(({ label }) => label).join('; ');
    return this.state.refuse(new FieldError('chooseMatch', { matches }), typed);
  }

  #take(item: LookupItem, typed: string): ScalarState {
    const { compiled, parent, posted } = this.target;
    const { pending, environment } = parent.binding;
    const token = String(item.value);
    if (token === this.#stored) return this.state;
    const value = compiled.binder
      ? pending.parse(posted as object, compiled, token)
      : compiled.isRelation
        ? valueOfItem(compiled, item, this.#lookup)
        : compiled.converter.parse(token, { timeZone: environment.timeZone });
    return settle(this.state, value, typed);
  }
}

export function bindPick(target: BindTarget): ScalarState {
  const { compiled, posted, parent } = target;
  const pick = new Pick(target);
  const { state } = pick;
  state.isPending = parent.state.fields.some(
    (other) =>
      other?.shape === 'scalar' && other.isPending && compiled.suggestions?.dependsOn.includes(other.compiled.name),
  );
  if (state.isPending) return state;
  const choice = posted?.textAt(WIRE.choice);
  if (choice) return pick.bind(choice, undefined);
  const id = textOf(posted);
  const label = textOf(posted?.child(WIRE.label));
  if (id instanceof Unreadable) return state.refuse(id.error, id.typed);
  if (label instanceof Unreadable) return state.refuse(label.error, label.typed);
  return pick.bind(id, label, posted?.textAt(WIRE.shown));
}
