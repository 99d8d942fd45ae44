import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { editText } from '../../metadata/instances/value-text.js';
import { digestOf, notedMembers } from '../../offer/edit-note.js';
import type { BindTarget } from '../binding.js';
import { textOf } from '../shapes/posted-text.js';
import type { Row } from '../shapes/rows.js';

/** The members of a list of choices, without those that someone else has removed, and with those that they have added. */
export function mergeMembers(chosen: Row[], { compiled, parent, was }: BindTarget, stored: readonly unknown[]): Row[] {
  const shown = notedMembers(was);
  if (!shown) return chosen;
  const wasShown = (text: unknown): boolean => typeof text === 'string' && shown.has(digestOf(text));
  const mine = chosen.filter(({ at, posted }) => at !== undefined || !wasShown(textOf(posted)));
  const kept = new Set(mine.map(({ at }) => at));
  const theirs = [...stored.keys()].filter(
    (at) =>
      !kept.has(at) && !wasShown(editText(compiled.item as CompiledField, stored[at], parent.binding.environment)),
  );
  return [...mine, ...theirs.map((at) => ({ wireKey: String(at), at }))];
}
