import { didYouMean } from '../../text/nearest.js';
import type { CompiledField, FieldRule } from '../fields/compiled-field.js';
import { isChoiceLookup } from '../fields/field-options.js';
import type { AnyClass } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import { leafOf, variantsOf } from './compile-field.js';
import { declarationsOf } from './declarations.js';

/** The names that a field may refer to. A kind that is left out is not checked. */
export interface KnownNames {
  properties?: readonly string[];
  lookups?: readonly string[];
  checks?: readonly string[];
}

function propertiesNamedBy(compiled: CompiledField): string[] {
  const tests = [...compiled.showTests, ...compiled.clauses.flatMap((clause) => clause.tests)];
  return [
    ...tests.flatMap(({ name }) => name ?? []),
    ...compiled.dependsOn,
    ...compiled.rules.flatMap((rule) => (rule.kind === 'compare' ? [rule.other] : [])),
    ...compiled.rules.flatMap((rule) => (rule.kind === 'remote' ? rule.with : [])),
  ];
}

function misfit(rule: FieldRule, compiled: CompiledField): string | undefined {
  if (rule.kind === 'unique') {
    if (compiled.shape !== 'list') return 'has Unique, which is for lists. Write it on the list that holds the rows';
    const { shape, subtypes, type } = compiled.item as CompiledField;
    const names = shape === 'object' ? declarationsOf(type as AnyClass).map(({ name }) => name) : [];
    const unknown = subtypes ? undefined : rule.fields.find((name) => !names.includes(name));
    return (
      unknown &&
      `has Unique("${unknown}"), which its rows lack${didYouMean(unknown, names).replace(/^ D(.*)\?/, ': d$1')}`
    );
  }
  if (compiled.binder) return undefined;
  if (rule.kind === 'length' && compiled.type !== String && !compiled.item)
    return 'has Length, which is for text and lists. Write @Range({ min, max })';
  if (rule.kind !== 'range' || compiled.numberStyle) return undefined;
  if (!compiled.dateKind) return 'has Range, which is for numbers and dates. Write @Length({ min, max })';
  const isDate = (bound: unknown): boolean => bound === undefined || bound instanceof Date;
  return isDate(rule.min) && isDate(rule.max)
    ? undefined
    : "has a Range that is not of dates. Write @Range({ min: '2000-01-01' })";
}

function mistakeIn(compiled: CompiledField, known: KnownNames): string | undefined {
  const unknown = (
    name: string | undefined,
    names: readonly string[] | undefined,
    advice: string,
  ): string | undefined =>
    name === undefined || !names || names.includes(name)
      ? undefined
      : `${advice.replaceAll('%', name)}.${didYouMean(name, names)}`;
  const leaf = leafOf(compiled);
  const misfits = [
    ...compiled.rules.map((rule) => misfit(rule, compiled)),
    ...leaf.rules.map((rule) => misfit(rule, leaf)),
  ];
  return [
    ...propertiesNamedBy(compiled).map((name) =>
      unknown(name, known.properties, 'refers to "%", which is not a property. Declare it with an initial value'),
    ),
    unknown(
      isChoiceLookup(compiled.choices) ? compiled.choices.lookup : compiled.suggestions?.lookup,
      known.lookups,
      'uses the unknown lookup "%". Add it with createForms({ lookups: { % } })',
    ),
    ...compiled.rules.map((rule) =>
      unknown(
        rule.kind === 'remote' ? rule.name : undefined,
        known.checks,
        'uses the unknown check "%". Add it with createForms({ checks: { % } })',
      ),
    ),
    ...misfits.map((mistake) => mistake && `${mistake}.`),
    compiled.isSigned && (compiled.shape !== 'scalar' || compiled.isWriteOnly)
      ? 'has Signed, which is for one hidden value. Write it on each field that holds one.'
      : undefined,
    typeof compiled.rowOrder === 'string' && (compiled.shape !== 'list' || compiled.item?.shape !== 'object')
      ? 'has an order, which is for a list of rows that the form edits. Leave it out.'
      : undefined,
    /[.[\]]/.test(compiled.wireName)
      ? 'is posted under a name with a dot or a bracket. Write @Alias with a plain name.'
      : undefined,
  ].find(Boolean);
}

/** Throws if a field refers to something that does not exist, or has a rule that cannot apply to it. */
export function assertSound(compiled: CompiledField, known: KnownNames): void {
  for (const variant of variantsOf(compiled)) {
    const mistake = mistakeIn(variant, known);
    if (mistake) throw new ModelError(`${compiled.containerType.name}.${compiled.name} ${mistake}`);
  }
}
