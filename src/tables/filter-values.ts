import type { BoundForm } from '../binding/form.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';
import { editText } from '../metadata/instances/value-text.js';
import { toDate } from '../text/converters/dates.js';
import { FieldError } from '../text/field-error.js';
import { isBlank } from '../text/text.js';
import { FILTER_PREFIX, type Filter } from './filters.js';
import type { MoreTests, TableQuery } from './query.js';

const parameterOf = (name: string): string => `${FILTER_PREFIX}.${name}`;

/** A URL that is written by hand may have a path with its dots, a choice several times, or a day for a moment. */
export function withUsualNames(query: string, filters: readonly Filter[]): string {
  const has = (name: string): boolean => filters.some((each) => each.name === name);
  const byLength = filters
    .toSorted((a, b) => b.field.name.length - a.field.name.length)
    .filter(({ kind }) => kind === 'value' || kind === 'range');
  const parameters = new URLSearchParams(query);
  const renamed = [...parameters].map(([given, value]): [string, string] => {
    const [, start = '', more] = /^(.*)(_(?:any|empty|days)(?:\..*)?)$/.exec(given) ?? [];
    const dotted = byLength.find(({ field }) => start === parameterOf(field.name));
    if (dotted) return [parameterOf(dotted.name) + more, value];
    const filter = byLength.find(({ field }) => `${given}.`.startsWith(`${parameterOf(field.name)}.`));
    if (!filter) return [given, value];
    const rest = given.slice(parameterOf(filter.field.name).length);
    const isRepeated = rest === '' && parameters.getAll(given).length > 1;
    const kind = isRepeated ? '_any' : /^\d{4}-\d\d-\d\d$/.test(value) && rest !== '' ? '_days' : '';
    return [parameterOf(filter.name + (has(filter.name + kind) ? kind : '')) + rest, value];
  });
  return String(new URLSearchParams(renamed));
}

/** "To 23:59" takes in all of that minute, and "to 23:59:30" all of that second. */
function endOfClockReading({ dateKind }: CompiledField, value: unknown): unknown {
  const start = dateKind?.endsWith('Time') ? toDate(value) : undefined;
  if (!start || start.getUTCMilliseconds() > 0) return value;
  const end = new Date(start.getTime() + (start.getUTCSeconds() > 0 ? 999 : 59_999));
  if (value instanceof Date) return end;
  return dateKind === 'DateTime' ? end.toISOString() : end.toISOString().slice(dateKind === 'Time' ? 11 : 0, -1);
}

/** The first or the last moment of a day in the request's zone, as the field holds one. */
function edgeOfDay(field: CompiledField, day: Date, isEnd: boolean, environment: Environment): unknown {
  const text = day.toISOString().slice(0, 10);
  // Where the clocks go forward at midnight, a day starts an hour later.
  const moments = (isEnd ? ['23:59'] : ['00:00', '01:00']).map((time) =>
    field.converter.parse(`${text}T${time}`, environment),
  );
  return moments.find((each) => !(each instanceof FieldError));
}

/** The filters that are set and were understood: their values for the source, and their parameters for links. */
export function readFilters(
  form: BoundForm,
  offered: readonly Filter[],
): { filters: TableQuery['filters']; more: MoreTests; parameters: [string, string][] } {
  const { environment, root } = form.state;
  const model = environment.models.modelOf(root.compiled, form.model);
  const parameters: [string, string][] = [];
  const [filters, anyOf, empty]: [AnyModel, Record<string, unknown[]>, Record<string, boolean>] = [{}, {}, {}];
  const isSet = (compiled: CompiledField, value: unknown, path: string): boolean => {
    if (isBlank(value) || Object.hasOwn(form.errors, path)) return false;
    parameters.push([parameterOf(path), editText(compiled, value, environment)]);
    return true;
  };
  for (const { name, field, kind } of offered) {
    const [compiled, value] = [model.field(name), (form.model as AnyModel)[name]];
    if (kind === 'value' && isSet(compiled, value, name)) filters[field.name] = value;
    if (kind === 'empty' && isSet(compiled, value, name)) empty[field.name] = value as boolean;
    const chosen =
      kind === 'any' ? ((value ?? []) as unknown[]).filter((each) => isSet(leafOf(compiled), each, name)) : [];
    if (chosen.length > 0) {
      anyOf[field.name] = field.name in filters ? [filters[field.name], ...chosen] : chosen;
      delete filters[field.name];
    }
    for (const end of kind === 'range' || kind === 'days' ? environment.models.modelOf(compiled, value).fields : []) {
      const [typed, isEnd] = [(value as AnyModel | null)?.[end.name], end.name === 'to'];
      if (!isSet(end, typed, `${name}.${end.name}`)) continue;
      const bound = kind === 'days' ? edgeOfDay(field, typed as Date, isEnd, environment) : typed;
      // A moment is the more exact, and stays where both are given.
      if (bound !== undefined)
        filters[field.name] = {
          [end.name]: isEnd ? endOfClockReading(field, bound) : bound,
          ...(filters[field.name] as object),
        };
    }
  }
  return { filters: filters as TableQuery['filters'], more: { anyOf, empty }, parameters };
}
