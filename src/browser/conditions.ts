import type { ClientCondition, ClientRule } from '../rules/browser-data.js';
import { all, type Control, dataOf, scopeOf } from './dom.js';
import { valuesOf } from './values.js';

export function holds(tests: ClientCondition[] | undefined, scope: Element): boolean {
  return (tests ?? []).every(({ name, texts, not, stored }) => {
    const values = valuesOf(scope, name);
    return values ? (values[0] ? values : ['']).some((value) => texts.includes(value) !== Boolean(not)) : stored;
  });
}

/** Shows or hides what a `ShowIf` wraps. Says whether that changed anything. */
function follow(wrapper: HTMLElement): boolean {
  const isShown = holds(dataOf(wrapper, 'show'), scopeOf(wrapper));
  if (isShown !== wrapper.hidden) return false;
  const template = wrapper.querySelector<HTMLTemplateElement>(':scope>template');
  template?.replaceWith(template.content);
  wrapper.hidden = !isShown;
  return true;
}

export function followConditions(scope: Element): void {
  // What is shown or hidden may decide another condition.
  for (let rounds = 20; rounds > 0 && all(scope, '[data-ef-show]').filter(follow).length > 0; rounds--);
  for (const unit of all<Control>(scope, `[data-ef-rules*='"when"']`)) {
    const required = dataOf<ClientRule[]>(unit, 'rules').filter(({ kind }) => kind === 'required');
    const isRequired = required.some(({ when }) => holds(when, scopeOf(unit)));
    if (!required[0]?.when) continue;
    (unit.labels?.[0] ?? document.getElementById(`${unit.id}-label`))?.toggleAttribute('data-required', isRequired);
    if (unit.labels) unit.setAttribute('aria-required', String(isRequired));
  }
}
