import type { SuggestSettings } from '../rules/browser-data.js';
import { all, announceChange, dataOf, scopeOf } from './dom.js';
import { parentValues } from './suggest/source.js';

type Settings = Pick<SuggestSettings, 'url' | 'parents'>;

/** The parents that each select's options were last asked for. */
const loadedFor = new WeakMap<Element, string>();

async function reload(select: HTMLSelectElement, { url }: Settings, parents: [string, string][]): Promise<void> {
  const query = new URLSearchParams([['all', '1'], ...parents.map(([name, value]) => [`parents[${name}]`, value])]);
  const items: { value: string; label: string; disabled?: boolean }[] = await (await fetch(`${url}?${query}`)).json();
  if (loadedFor.get(select) !== String(parents)) return;
  const chosen = [...select.selectedOptions].map(({ value }) => value);
  const options = items.map(({ value, label, disabled }) =>
    Object.assign(new Option(label, value, false, chosen.includes(String(value))), { disabled }),
  );
  select.replaceChildren(...all(select, 'option[value=""]'), ...options);
  announceChange(select);
}

/** Fetches the options of selects whose `dependsOn` fields have changed. Where that fails, the next page has them. */
export function followChoices(scope: Element): void {
  for (const select of all<HTMLSelectElement>(scope, '[data-ef-choices]')) {
    const settings = dataOf<Settings>(select, 'choices');
    const parents = parentValues(settings, scopeOf(select));
    const known =
      loadedFor.get(select) ?? String(Object.entries(settings.parents).map(([name, { value }]) => [name, value]));
    loadedFor.set(select, String(parents));
    if (known !== String(parents)) reload(select, settings, parents).catch(() => undefined);
  }
}
