import { isDynamic, type Option } from '../../metadata/fields/field-options.js';
import { optionsOf, toOptions } from '../../metadata/instances/choices.js';
import { editText, isPicked, tokenOf } from '../../metadata/instances/value-text.js';
import { labelOfToken } from '../../offer/text.js';
import { perField } from '../cache/field-cache.js';
import type { BoundField } from '../fields/bound-field.js';
import { optionLabel } from '../fields/display-text.js';
import type { TemplateContext } from '../templates/template-context.js';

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

const ownOptions = (field: BoundField): ListedOption[] =>
  listed(field, optionsOf(field.compiled, field.scope.container, field.page.environment));
const fixedOptions = perField(ownOptions);

/** Markup is cached for each option that is chosen, so a long list would cost more than it saves. */
const FEW = 16;

function chosenPlace(field: BoundField): number | 'blank' {
  const options = fixedOptions(field);
  for (let at = 0; at < options.length; at++) if (options[at]?.text === field.text) return at;
  return field.text === '' ? 'blank' : -1;
}

/** Whether all instances that have chosen the same option have the same options. */
export function hasFixedChoices(field: BoundField): boolean {
  const { choices, binder, shape } = field.compiled;
  if (!Array.isArray(choices) || choices.length > FEW || binder || shape !== 'scalar') return false;
  const isFixed = ({ label, group, disabled }: Option): boolean =>
    typeof label === 'string' && typeof group !== 'function' && !disabled;
  return !field.page.environment.translate && choices.every(isFixed) && field.decide(chosenPlace) !== -1;
}

/** A field's options. A value that is not among them is added, so that an untouched form keeps it. */
export function choiceGroups({ field, id, options: { choices } }: TemplateContext): Group<TemplateChoice>[] {
  const { compiled } = field;
  const isYesOrNo = !choices && !compiled.choices && compiled.type === Boolean;
  const isFixed = !isDynamic(compiled.choices) && !compiled.binder;
  const given = isYesOrNo ? [true, false] : choices;
  const options = given ? listed(field, toOptions(given, {})) : isFixed ? fixedOptions(field) : ownOptions(field);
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
