import { toWords } from '../../text/text.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel, Context, Text } from '../fields/context.js';
import type { Option } from '../fields/field-options.js';
import { fieldContext } from './environment.js';

/** One option of a select, a radio list or a checkbox list. */
export interface Choice {
  value: unknown;
  label?: string;
  group?: string;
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
      };
    });
  }
  if (typeof list !== 'object' || list === null || list instanceof Promise) {
    throw new TypeError('Choices takes an enum, an array, or a function that returns one of them without awaiting.');
  }
  const members = list as Record<string, string | number>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string): boolean => members[members[key] as string] === Number(key);
  return Object.entries(members)
    .filter(([member]) => !isReverse(member))
    .map(([member, value]) => ({ value, member, label: labelOf(member) ?? labelOf(value) ?? toWords(member) }));
}

export function optionsOf(compiled: CompiledField, container: object, context: Context): readonly Option[] {
  const { choices = [] } = compiled;
  return typeof choices === 'function' ? choices(container as never, fieldContext(compiled, context)) : choices;
}
