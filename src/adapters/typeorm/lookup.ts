import type { EntityManager, ObjectLiteral, Repository } from 'typeorm';
import type { Lookup, LookupContext, LookupItem } from '../../lookups/lookup.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { FieldPath } from '../../tables/query.js';
import { type Labels, labelsOf } from './labels.js';
import { readProperty } from './metadata.js';
import { type Plan, planFor } from './plan.js';
import { cancellable } from './reading/cancel.js';
import { canQuery, search } from './reading/filters.js';
import { keyToken, orNoMatch, soleKeyOf, storedKey } from './reading/keys.js';
import { relationsFor } from './reading/list.js';
import { Loader } from './reading/loader.js';
import { endOf, joinSteps } from './reading/paths.js';
import { type Scope, scopeOf, selectInScope, type WhereOption } from './reading/scope.js';
import { textSql } from './reading/tests.js';
import { binderFor, columnSql, hasKeySql, ROW, type Select, slices } from './sql.js';
import type { ColumnValues } from './values.js';

/** The options of `typeormLookup`. */
export interface TypeormLookupOptions<Entity> {
  /** The columns or paths that are shown, searched and sorted by. By default those of `DisplayColumn`, or one named like `name`. */
  label?: FieldPath<Entity> | readonly FieldPath<Entity>[];
  /** Which rows are on offer. A function is given the request, and the `parents` of a field with `dependsOn`. */
  where?: WhereOption<Entity, LookupContext>;
}

/** The queries of one call to a lookup. */
class Asking {
  constructor(
    private readonly manager: EntityManager,
    private readonly plan: Plan,
    private readonly labels: Labels,
    private readonly scope: Scope,
  ) {}

  #columnsIn(builder: Select): { path: string; sql: string; text: string }[] {
    return this.labels.paths.map((path) => {
      const { steps, plan, name } = endOf(this.plan, path);
      const [values, alias] = [plan.columnAt(name) as ColumnValues, joinSteps(builder, steps)];
      return {
        path,
        sql: columnSql(plan, values.column, alias),
        text: textSql({ plan, alias, bind: binderFor(builder) }, values),
      };
    });
  }

  #labelIn(builder: Select): string {
    const texts = this.#columnsIn(builder).map(({ text }) => text);
    return texts.length === 1 ? (texts[0] as string) : this.plan.dialect.joined(texts);
  }

  async entities(narrow: (builder: Select) => void, withDeleted = false): Promise<AnyModel[]> {
    const { manager, plan, labels } = this;
    const builder = selectInScope(manager, plan, this.scope, withDeleted);
    narrow(builder);
    for (const { path, sql } of this.#columnsIn(builder)) if (canQuery(plan, path, 'sort')) builder.addOrderBy(sql);
    builder.addOrderBy(columnSql(plan, soleKeyOf(plan).column, ROW));
    const rows = await orNoMatch(
      plan,
      new Loader(manager).load(builder, plan, relationsFor(plan, labels.paths, true)),
      [],
    );
    return rows.map(({ entity }) => entity);
  }

  /** The whole label comes first, then those that start with the text. */
  matching(builder: Select, term: string): Select {
    const { plan, labels } = this;
    const [text, bind] = [withoutKey(term), binderFor(builder)];
    search(builder, plan, labels.paths.length > 0 ? text : (text.split(' ').at(-1) as string), labels.paths, true);
    if (text === '' || text.includes('\0') || labels.paths.length === 0) return builder;
    const is = (where: 'whole' | 'start'): string => plan.dialect.hasWord(this.#labelIn(builder), text, bind, where);
    const key = text === term ? undefined : storedKey(soleKeyOf(plan), term.slice(text.length + 3, -1));
    if (key !== undefined) builder.addOrderBy(`CASE WHEN ${hasKeySql(plan, [[key]], bind, ROW)} THEN 0 ELSE 1 END`);
    return builder.addOrderBy(`CASE WHEN ${is('whole')} THEN 0 WHEN ${is('start')} THEN 1 ELSE 2 END`);
  }

  /** Those of some labels that several rows have. */
  async repeated(labels: readonly string[]): Promise<Set<string>> {
    if (labels.length === 0 || this.labels.paths.length === 0) return new Set();
    const builder = selectInScope(this.manager, this.plan, this.scope);
    const sql = this.#labelIn(builder);
    builder.select(sql, 'label').andWhere(this.plan.dialect.isAmong(sql, [...new Set(labels)], binderFor(builder)));
    const rows = await orNoMatch(this.plan, builder.groupBy(sql).having('COUNT(*) > 1').getRawMany(), []);
    return new Set(rows.map(({ label }) => String(label).toLowerCase()));
  }

  /** A label that several rows have gets its row's key. */
  async itemsOf(
    entities: readonly AnyModel[],
    among: 'the table' | 'themselves' | 'none' = 'the table',
  ): Promise<LookupItem[]> {
    const labels = entities.map((entity) => this.labels.of(entity));
    const repeated = among === 'the table' ? await this.repeated(labels) : new Set<string>();
    const met = new Set<string>();
    for (const label of among === 'none' ? [] : labels) {
      if (met.has(label)) repeated.add(label.toLowerCase());
      met.add(label);
    }
    return entities.map((entity, at) => {
      const [key, label] = [readProperty(entity, soleKeyOf(this.plan).column), labels[at] as string];
      const isRepeated = repeated.has(label.toLowerCase());
      return {
        value: typeof key === 'number' ? key : keyToken(key),
        label: isRepeated ? `${label} (#${keyToken(key)})` : label,
        entity,
      };
    });
  }
}

const withoutKey = (term: string): string => term.replace(/ \(#[^()]*\)$/, '');

/**
 * A lookup over a table, for `Choices` and `AutoComplete`. Its items carry their entity, so it serves relations.
 *
 * @example createForms({ lookups: { departments: typeormLookup(departments, { label: 'name' }) } })
 */
export function typeormLookup<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  { label, where }: TypeormLookupOptions<NoInfer<Entity>> = {},
): Lookup {
  const planOf = (): Plan => planFor(repository.metadata, repository.manager.dataSource);
  if (repository.manager.dataSource.isInitialized) labelsOf(planOf(), label);

  const ask = async (
    context: LookupContext,
    work: (asking: Asking) => Promise<LookupItem[]>,
    signal?: AbortSignal,
  ): Promise<LookupItem[]> => {
    const [plan, scope] = [planOf(), await scopeOf(where, context)];
    return cancellable(repository.manager, plan, signal, (manager) =>
      work(new Asking(manager, plan, labelsOf(plan, label), scope)),
    );
  };
  const lookup: Lookup = {
    // One more than a list may have tells that there are too many.
    list: (context) =>
      ask(context, async (asking) =>
        asking.itemsOf(await asking.entities((builder) => builder.limit(1001)), 'themselves'),
      ),
    search: (query) =>
      ask(
        query,
        async (asking) =>
          asking.itemsOf(
            await asking.entities((builder) =>
              asking.matching(builder, query.term).limit(query.limit).offset(query.offset),
            ),
          ),
        query.signal,
      ),
    resolve: (values, context) =>
      ask(context, async (asking) => {
        const plan = planOf();
        const keys = values.map((value) => [storedKey(soleKeyOf(plan), value)]).filter(([key]) => key !== undefined);
        const items: LookupItem[] = [];
        for (const slice of slices(keys)) {
          const entities = await asking.entities(
            (builder) => builder.andWhere(hasKeySql(plan, slice, binderFor(builder), ROW)),
            context.isForDisplay,
          );
          items.push(...(await asking.itemsOf(entities, context.isForDisplay ? 'none' : 'the table')));
        }
        return items;
      }),
  };
  // Not enumerable, so that a lookup that the application spreads this one into does not claim it.
  return Object.defineProperty(lookup, 'offersAll', { value: where === undefined });
}
