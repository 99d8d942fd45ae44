import type { Parents } from '../../lookups/client.js';
import { foldText } from '../../lookups/fold.js';
import type { LookupItem } from '../../lookups/lookup.js';
import { WIRE } from '../../metadata/paths.js';
import { parentsOf, tokenOf } from '../../metadata/value-text.js';
import { Refusal } from '../../rules/refusal.js';
import { isBlank, isEcho, unifyLineEnds } from '../../rules/text.js';
import type { Slot } from '../binding.js';
import { Entry } from '../entry.js';
import { CHECK_FAILED, PENDING } from '../questions.js';
import { textOf, Unreadable } from './posted-text.js';
import { acceptBlank, settle } from './scalar.js';

const MATCHES_OFFERED = 8;
const NO_MATCH = new Refusal('noMatch');

const clean = (text: string): string => (isBlank(text) ? '' : unifyLineEnds(text).trim());

/** Binds one value that is picked from a lookup: by its id, or by the text beside it where the two disagree. */
class Pick {
  readonly entry: Entry;
  readonly #lookup: string;
  readonly #parents: Parents;
  readonly #stored: string;
  /** Whether the stored value still stands under the same parents, so that it needs no checking. */
  readonly #isSettled: boolean;

  constructor(private readonly slot: Slot) {
    const { plan, scope, original } = slot;
    const { environment } = scope.binding;
    this.entry = new Entry(plan, original);
    this.#lookup = plan.suggestions?.lookup as string;
    this.#parents = parentsOf(plan, scope.holder, scope.model, environment);
    this.#stored = tokenOf(plan, original, environment);
    this.#isSettled =
      plan.suggestions?.dependsOn.length === 0 ||
      JSON.stringify(this.#parents) === JSON.stringify(parentsOf(plan, scope.before, scope.model, environment));
  }

  /** `shown` is the label that the page had for the id. Left as it was, it means that id, whatever has it now. */
  bind(id = this.#stored, label: string | undefined, shown?: string): Entry {
    const isStored = isEcho(id, this.#stored);
    // Where its label could not be fetched, the page showed the id itself.
    const text = label !== undefined && isStored && id !== '' && isEcho(label, id) ? undefined : label;
    if (isStored && (id === '' ? !clean(text ?? '') : text === undefined && this.#isSettled)) return this.entry;
    if (clean(id) === '' || (isStored && text !== undefined && clean(text) === '')) return this.#byText(text ?? '');
    const found = this.#resolve(isStored ? this.#stored : clean(id));
    if (found === PENDING || found === CHECK_FAILED) return settle(this.entry, found, text ?? id);
    const isAsShown = text !== undefined && shown !== undefined && isEcho(text, shown) && this.#isSettled;
    if (isAsShown && found instanceof Refusal) return isStored ? this.entry : this.entry.refuse(found, text);
    if (found instanceof Refusal)
      return clean(text ?? '') ? this.#byText(text as string) : this.entry.refuse(found, id);
    if (text !== undefined && !isAsShown && !isEcho(clean(text), clean(found.label))) return this.#byText(text);
    return this.#take(found, text ?? found.label);
  }

  #resolve(id: string): LookupItem | Refusal | typeof PENDING {
    const { plan, scope } = this.slot;
    // A lookup of numeric ids is never handed anything else.
    if (plan.numberStyle && plan.converter.parse(id, { timeZone: 'UTC' }) instanceof Refusal) return NO_MATCH;
    const found = scope.binding.questions.resolve(this.#lookup, this.#parents, id);
    if (found === 'pending') return PENDING;
    return found === 'failed' ? CHECK_FAILED : (found ?? NO_MATCH);
  }

  #byText(typed: string): Entry {
    const { questions, post } = this.slot.scope.binding;
    const term = clean(typed);
    if (term === '') return acceptBlank(this.entry);
    const found = term.length > post.limits.termLength ? [] : questions.search(this.#lookup, this.#parents, term);
    if (!Array.isArray(found)) return settle(this.entry, found, typed);
    const same = found.filter(({ label }) => label === term);
    const exact = same.length > 0 ? same : found.filter(({ label }) => foldText(label) === foldText(term));
    if (exact.length === 1) return this.#take(exact[0] as LookupItem, typed);
    if (found.length === 0) return this.entry.refuse(NO_MATCH, typed);
    this.entry.matches = exact.length > 1 ? exact : found.slice(0, MATCHES_OFFERED);
    const matches = this.entry.matches.map(({ label }) => label).join('; ');
    return this.entry.refuse(new Refusal('chooseMatch', { matches }), typed);
  }

  #take(item: LookupItem, typed: string): Entry {
    const { plan, scope, posted } = this.slot;
    const { questions, environment } = scope.binding;
    const token = String(item.value);
    if (token === this.#stored) return this.entry;
    const value = plan.binder
      ? questions.parse(posted as object, plan, token)
      : plan.converter.parse(token, { timeZone: environment.timeZone });
    return settle(this.entry, value, typed);
  }
}

export function bindPick(slot: Slot): Entry {
  const { plan, posted, scope } = slot;
  const pick = new Pick(slot);
  const { entry } = pick;
  entry.isPosted = posted !== undefined;
  entry.isPending = scope.entries.some(
    (other) => other?.isPending && plan.suggestions?.dependsOn.includes(other.plan.name),
  );
  if (entry.isPending) return entry;
  const choice = posted?.textAt(WIRE.choice);
  if (choice) return pick.bind(choice, undefined);
  const id = textOf(posted);
  const label = textOf(posted?.child(WIRE.label));
  if (id instanceof Unreadable) return entry.refuse(id.refusal, id.typed);
  if (label instanceof Unreadable) return entry.refuse(label.refusal, label.typed);
  return pick.bind(id, label, posted?.textAt(WIRE.shown));
}
