import type { Option } from '../../metadata/fields/field-options.js';
import { optionsOf, toOptions } from '../../metadata/instances/choices.js';
import { editText, isPicked, tokenOf } from '../../metadata/instances/value-text.js';
import { labelOfToken } from '../../offer/text.js';
import type { BoundField } from '../fields/bound-field.js';
import { optionLabel } from '../fields/display-text.js';
import type { TemplateContext } from '../fields/template-context.js';

/** One option of a select, a radio list or a checkbox list, ready to print. */
export interface TemplateChoice {
  readonly value: string;
  readonly label: string;
  readonly id: string;
  readonly selected: boolean;
  readonly disabled: boolean;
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
    const group =
      name === undefined ? (at > 0 ? groups[groups.length - 1] : undefined) : groups.find((each) => each.name === name);
    if (group && group.name === name) group.items.push(item);
    else groups.push({ name, items: [item] });
  }
  return groups;
}

type ListedOption = Pick<Option, 'label' | 'group' | 'token' | 'disabled'> & { text: string };

function textOfChoice({ compiled, page }: BoundField, value: unknown): string {
  const item = compiled.item ?? compiled;
  return (isPicked(item) || value === null ? tokenOf : editText)(item, value, page.environment);
}

function listed(field: BoundField, options: readonly Option[]): ListedOption[] {
  return options.map(({ value, label, group, token, disabled }) => ({
    label,
    group,
    token,
    disabled,
    text: token ?? textOfChoice(field, value),
  }));
}

/** A field's options. A value that is not among them is added, so that an untouched form keeps it. */
export function choiceGroups({ field, id, options: { choices } }: TemplateContext): Group<TemplateChoice>[] {
  const { compiled } = field;
  const isYesOrNo = !choices && !compiled.choices && compiled.type === Boolean;
  const given = isYesOrNo ? [true, false] : choices;
  const options = listed(
    field,
    given ? toOptions(given, {}) : optionsOf(compiled, field.scope.container, field.page.environment),
  );
  const current = new Set(
    compiled.item ? ((field.value ?? []) as unknown[]).map((value) => textOfChoice(field, value)) : [field.text],
  );
  const all = options.map(
    (option, at): TemplateChoice => ({
      value: option.text,
      label: isYesOrNo ? field.page.environment.message(at === 0 ? 'yes' : 'no') : optionLabel(field, option),
      id: `${id}-choice-${at}`,
      selected: current.has(option.text),
      // A disabled control posts nothing, so the stored choice is left open.
      disabled:
        option.disabled === true &&
        ![field.original].flat().some((value) => textOfChoice(field, value) === option.text),
    }),
  );
  for (const { value, selected } of all) if (selected) current.delete(value);
  for (const value of current)
    if (value !== '')
      all.push({
        value,
        label: labelOfToken(compiled, value, field.scope.container, field.page),
        id: `${id}-choice-${all.length}`,
        selected: true,
        disabled: false,
      });
  return toGroups(all, (_, at) => field.read(options[at]?.group));
}
