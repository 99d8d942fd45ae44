import { toWords } from '../../text/text.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel, Text } from '../fields/context.js';
import type { Option } from '../fields/field-options.js';
import { isDynamic } from '../fields/field-options.js';
import type { Environment } from './environment.js';
import { tokenOf } from './value-text.js';

/** One option of a select, a radio list or a checkbox list. */
export interface Choice {
  value: unknown;
  label?: string;
  group?: string;
  /** It cannot be picked, and stays where it is stored. */
  disabled?: boolean;
}

/** An enum, a list of values, or a list of choices. */
export type ChoiceList =
  Readonly<Record<string, string | number>> | readonly (string | number | bigint | boolean | Choice)[];

export type ChoiceLabels<Model = AnyModel> = Readonly<Record<string, Text<Model>>>;

export function toOptions(list: ChoiceList, labels: ChoiceLabels<never>): Option[] {
  const labelOf = (key: unknown): Text<never> | undefined =>
    Object.hasOwn(labels, String(key)) ? labels[String(key)] : undefined;
  if (Array.isArray(list)) {
    return list.map((each: unknown) => {
      const choice = (typeof each === 'object' && each !== null && 'value' in each ? each : { value: each }) as Choice;
      return {
        value: choice.value,
        label: labelOf(choice.value) ?? choice.label ?? String(choice.value),
        group: choice.group,
        disabled: choice.disabled,
      };
    });
  }
  if (typeof list !== 'object' || list === null) {
    throw new TypeError("Choices takes an enum, an array, a function that gives one of them, or a lookup's name.");
  }
  const members = list as Record<string, string | number>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string): boolean => members[members[key] as string] === Number(key);
  return Object.entries(members)
    .filter(([member]) => !isReverse(member))
    .map(([member, value]) => ({ value, member, label: labelOf(member) ?? labelOf(value) ?? toWords(member) }));
}

export function optionsOf(compiled: CompiledField, container: object, environment: Environment): readonly Option[] {
  const { choices = [] } = compiled;
  return isDynamic(choices) ? environment.choices.optionsOf(compiled, container) : choices;
}

/** The text that is posted for an option. */
export function optionToken(compiled: CompiledField, option: Option, environment: Environment): string {
  return option.token ?? tokenOf(compiled, option.value, environment);
}

const byToken = new WeakMap<readonly Option[], Map<string | undefined, Option>>();

/** The first option that is posted as this text. A lookup's are indexed, since each cell of a table asks. */
export function optionWith(
  compiled: CompiledField,
  options: readonly Option[],
  token: string,
  environment: Environment,
): Option | undefined {
  if (options[0]?.token === undefined)
    return options.find((each) => optionToken(compiled, each, environment) === token);
  if (!byToken.has(options)) byToken.set(options, new Map(options.toReversed().map((each) => [each.token, each])));
  return byToken.get(options)?.get(token);
}
