import type { FieldRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { ruleMessage } from '../../metadata/instances/rule-messages.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { memberPath } from '../../metadata/paths.js';
import { keyFieldsOf } from '../../offer/rows.js';
import { isBlank } from '../../text/text.js';
import type { FieldState, ListState } from '../field-state.js';
import { rowPath } from '../state-paths.js';
import type { Validation } from './validation.js';

/** Reports each row that agrees with an earlier one in the fields of a `Unique`, or in a key that people type. */
export function checkUnique(
  { form, environment }: Validation,
  list: ListState,
  path: string,
  container: AnyModel,
): void {
  const { compiled } = list;
  const keys = keyFieldsOf(compiled, environment.models);
  const natural: FieldRule[] = keys.some(({ isNaturalKey }) => isNaturalKey)
    ? [{ kind: 'unique', fields: keys.map(({ name }) => name) }]
    : [];
  for (const rule of [...compiled.rules, ...natural]) {
    if (rule.kind !== 'unique') continue;
    const seen = new Set<string>();
    for (const [at, { state }] of list.rows?.entries() ?? []) {
      const parts = partsOf(state, rule.fields, environment);
      if (!parts || parts.every((part) => part === '')) continue;
      const offered =
        state.shape === 'object'
          ? rule.fields.find((name) => state.fields.some((field) => field?.compiled.name === name))
          : undefined;
      const own = rowPath(list, path, at);
      if (seen.has(JSON.stringify(parts)))
        form.report(offered ? memberPath(own, offered) : own, ruleMessage(rule, compiled, container, environment));
      seen.add(JSON.stringify(parts));
    }
  }
}

/** A row's values in those fields, or with none named in all. Undefined where one did not bind. */
function partsOf(state: FieldState, names: readonly string[], environment: Environment): string[] | undefined {
  if (state.error || isBlank(state.value)) return undefined;
  if (state.shape !== 'object') return [tokenOf(state.compiled, state.value, environment)];
  const fields = environment.models
    .modelOf(state.compiled, state.value)
    .fields.filter(({ name, isKey }) => (names.length > 0 ? names.includes(name) : !isKey));
  if (state.fields.some((field) => field?.error && fields.some(({ name }) => name === field.compiled.name)))
    return undefined;
  return fields.map((field) => tokenOf(field, (state.value as AnyModel)[field.name], environment));
}
