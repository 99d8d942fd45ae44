import { type Option, optionsOf, toOptions } from '../metadata/choices.js';
import { editText, isPicked, tokenOf } from '../metadata/value-text.js';
import type { Call } from './call.js';

/** One option of a select, a radio list or a checkbox list, ready to print. */
export interface TemplateChoice {
  readonly value: string;
  readonly label: string;
  readonly id: string;
  readonly selected: boolean;
}

/** Neighbours that share a group name, or that have none. */
export interface Group<Item> {
  readonly name: string | undefined;
  readonly items: readonly Item[];
}

/** Gathers each named group at its first member. The rest keep their order. */
export function toGroups<Item>(
  items: readonly Item[],
  nameOf: (item: Item, at: number) => string | undefined,
): Group<Item>[] {
  const groups: { name: string | undefined; items: Item[] }[] = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at] as Item;
    const name = nameOf(item, at) || undefined;
    const group = name === undefined ? groups.at(-1) : groups.find((each) => each.name === name);
    if (group && group.name === name) group.items.push(item);
    else groups.push({ name, items: [item] });
  }
  return groups;
}

function labelled({ place, choices }: Call): (Pick<Option, 'value' | 'group'> & { label: string })[] {
  const { say, context } = place.page.environment;
  if (!choices && !place.plan.choices && place.plan.type === Boolean) {
    return [
      { value: true, label: say('yes') },
      { value: false, label: say('no') },
    ];
  }
  const options = choices ? toOptions(choices, {}) : optionsOf(place.plan, place.holder, context);
  return options.map(({ value, label, group }) => ({ value, label: place.read(label), group: place.read(group) }));
}

/** A field's options. A value that is not among them is added, so that an untouched form keeps it. */
export function choiceGroups(call: Call): Group<TemplateChoice>[] {
  const { place } = call;
  const { environment } = place.page;
  const plan = place.plan.item ?? place.plan;
  const textOf = (value: unknown): string =>
    (isPicked(plan) || value === null ? tokenOf : editText)(plan, value, environment);
  const current = new Set(place.plan.item ? ((place.value ?? []) as unknown[]).map(textOf) : [place.text]);
  const options = labelled(call).map((option) => ({ ...option, value: textOf(option.value) }));
  const listed = new Set(options.map(({ value }) => value));
  const unlisted = [...current].filter((value) => value !== '' && !listed.has(value));
  const all = [...options, ...unlisted.map((value) => ({ value, label: value, group: undefined }))];
  const choices = all.map(({ value, label }, at) => ({
    value,
    label,
    id: `${call.id}-choice-${at}`,
    selected: current.has(value),
  }));
  return toGroups(choices, (_, at) => all[at]?.group);
}
