import { didYouMean } from '../rules/nearest.js';
import { partsOf } from './conditions.js';
import type { FieldPlan, FieldRule } from './field.js';
import { ModelError } from './model-error.js';
import { leafOf, variantsOf } from './plan-field.js';

/** The names that a field may refer to. A kind that is left out is not checked. */
export interface KnownNames {
  properties?: readonly string[];
  lookups?: readonly string[];
  checks?: readonly string[];
}

function propertiesNamedBy(plan: FieldPlan): string[] {
  const conditions = [...plan.showIf, ...plan.clauses.flatMap((clause) => clause.conditions)];
  return [
    ...conditions.flatMap((condition) => partsOf(condition)?.map(([name]) => name) ?? []),
    ...(plan.suggestions?.dependsOn ?? []),
    ...plan.rules.flatMap((rule) => (rule.kind === 'compare' ? [rule.other] : [])),
    ...plan.rules.flatMap((rule) => (rule.kind === 'remote' ? rule.with : [])),
  ];
}

function misfit(rule: FieldRule, plan: FieldPlan): string | undefined {
  if (plan.binder) return undefined;
  if (rule.kind === 'length' && plan.type !== String && !plan.item)
    return 'has Length, which is for text and lists. Write @Range({ min, max })';
  if (rule.kind !== 'range' || plan.numberStyle) return undefined;
  if (!plan.dateKind) return 'has Range, which is for numbers and dates. Write @Length({ min, max })';
  const isDate = (bound: unknown): boolean => bound === undefined || bound instanceof Date;
  return isDate(rule.min) && isDate(rule.max)
    ? undefined
    : "has a Range that is not of dates. Write @Range({ min: '2000-01-01' })";
}

function mistakeIn(plan: FieldPlan, known: KnownNames): string | undefined {
  const unknown = (
    name: string | undefined,
    names: readonly string[] | undefined,
    advice: string,
  ): string | undefined =>
    name === undefined || !names || names.includes(name)
      ? undefined
      : `${advice.replaceAll('%', name)}.${didYouMean(name, names)}`;
  const leaf = leafOf(plan);
  const misfits = [...plan.rules.map((rule) => misfit(rule, plan)), ...leaf.rules.map((rule) => misfit(rule, leaf))];
  return [
    ...propertiesNamedBy(plan).map((name) =>
      unknown(name, known.properties, 'refers to "%", which is not a property. Declare it with an initial value'),
    ),
    unknown(
      plan.suggestions?.lookup,
      known.lookups,
      'uses the unknown lookup "%". Add it with createForms({ lookups: { % } })',
    ),
    ...plan.rules.map((rule) =>
      unknown(
        rule.kind === 'remote' ? rule.name : undefined,
        known.checks,
        'uses the unknown check "%". Add it with createForms({ checks: { % } })',
      ),
    ),
    ...misfits.map((mistake) => mistake && `${mistake}.`),
    /[.[\]]/.test(plan.wireName)
      ? 'is posted under a name with a dot or a bracket. Write @Alias with a plain name.'
      : undefined,
  ].find(Boolean);
}

/** Throws if a field refers to something that does not exist, or has a rule that cannot apply to it. */
export function assertSound(plan: FieldPlan, known: KnownNames): void {
  for (const variant of variantsOf(plan)) {
    const mistake = mistakeIn(variant, known);
    if (mistake) throw new ModelError(`${plan.containerType.name}.${plan.name} ${mistake}`);
  }
}
