import type { CompiledField, FieldRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel, Text } from '../../metadata/fields/context.js';
import type { ConditionTest } from '../../metadata/fields/field-options.js';
import type { BoundField } from '../fields/bound-field.js';
import { conditionsKey } from './conditions.js';
import { controlBeside, parentSources, siblingName } from './sibling-names.js';

const reloads = ({ choices, dependsOn }: CompiledField): boolean => choices !== undefined && dependsOn.length > 0;

/** What a field's rules and placeholder take from the instance and the request. For most fields that is nothing. */
export class Variation {
  readonly isNone: boolean;
  readonly #tests: ConditionTest[];
  readonly #rules: FieldRule[];
  readonly #texts: Text<never>[];

  constructor({ declared, compiled, page }: BoundField) {
    const { translate, message } = page.environment;
    const conditional = declared.clauses.filter(({ rules }) => rules.length > 0);
    const rules = [
      ...compiled.rules,
      ...(compiled.item?.rules ?? []),
      ...conditional.flatMap((clause) => clause.rules),
    ];
    const own = rules.flatMap((rule) => rule.message ?? []);
    const varies = (text: Text<never> | undefined): text is Text<never> =>
      typeof text === 'function' || Boolean(text && translate);
    const namesLabel = message.namesLabel || own.some((text) => varies(text) || String(text).includes('{label}'));
    this.#tests = conditional.flatMap(({ tests }) => tests);
    this.#rules = rules.filter(
      ({ kind }) => kind === 'compare' || kind === 'remote' || (kind === 'range' && compiled.dateKind === 'DateTime'),
    );
    this.#texts = [compiled.prompt, ...own, namesLabel ? compiled.displayName : undefined].filter(varies);
    this.isNone = this.#tests.length + this.#rules.length + this.#texts.length === 0 && !reloads(compiled);
  }

  /** Those things as a text, under which the markup that is made of them can be kept. */
  keyFor(field: BoundField): string {
    let key = this.#tests.length > 0 ? conditionsKey(field, this.#tests) : '';
    if (reloads(field.compiled)) key += field.page.host.base + JSON.stringify(parentSources(field, siblingName));
    for (const text of this.#texts) key += `${field.read(text)}\0`;
    for (const rule of this.#rules) {
      if (rule.kind === 'range') key += field.page.environment.timeZone;
      if (rule.kind === 'compare') key += siblingKey(field, rule.other) + field.scope.owner?.named(rule.other)?.label;
      if (rule.kind === 'remote') key += field.page.host.base + rule.with.map((name) => siblingKey(field, name)).join();
    }
    return key;
  }
}

function siblingKey(field: BoundField, name: string): string {
  const control = controlBeside(field, name);
  if (control) return `|${control.compiled.serial}${control.keepsStored}`;
  const value = (field.scope.container as AnyModel)[name];
  return `|${typeof value}:${typeof value === 'object' ? value === null : String(value)}\0`;
}
