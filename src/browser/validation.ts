import { all, isConcealed, scopeOf } from './dom.js';
import { isInError, showErrors } from './errors.js';
import { judge, type Unit } from './judge.js';
import { askRemote, remoteMessages } from './remote.js';

const REMOTE_DELAY = 350;

/** Units whose messages are ours to change. Until then a message is the server's, which may know more. */
const owned = new WeakSet<Unit>();
const timers = new WeakMap<Unit, number>();

export const unitsIn = (scope: Element): Unit[] => all<Unit>(scope, '[data-ef-rules]');

export const unitOf = (target: Element): Unit | null =>
  target.closest<Unit>('[data-ef-rules]') ??
  target.closest('[data-ef-suggest]')?.querySelector<Unit>('[data-ef-rules]') ??
  null;

export function validate(unit: Unit): string[] {
  const own = isConcealed(unit) || unit.matches(':disabled') ? undefined : judge(unit);
  const messages = own?.length === 0 ? remoteMessages(unit) : (own ?? []);
  if (messages.length > 0) owned.add(unit);
  if (owned.has(unit) || !own) showErrors(unit, messages);
  return messages;
}

/** Asks the server about a unit that was edited and keeps its own rules. */
export function checkRemotely(unit: Unit): Promise<unknown> | undefined {
  clearTimeout(timers.get(unit));
  const isDue = owned.has(unit) && !isConcealed(unit) && judge(unit).length === 0;
  return isDue ? askRemote(unit)?.then(() => judge(unit).length > 0 || validate(unit)) : undefined;
}

/** While a person types, errors clear but none appears, except from a remote check. */
export function onEdit(target: Element): void {
  const unit = unitOf(target);
  if (unit) {
    owned.add(unit);
    clearTimeout(timers.get(unit));
    timers.set(unit, setTimeout(checkRemotely, REMOTE_DELAY, unit));
  }
  // The edit may also have mended a comparison or lifted a condition elsewhere.
  for (const each of unitsIn(scopeOf(target)).filter(isInError)) validate(each);
}
