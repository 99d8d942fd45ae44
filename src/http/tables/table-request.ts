import type { Request, Response } from 'express';
import type { BoundForm } from '../../binding/form.js';
import { asModel } from '../../binding/saving/to-model.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { seenInRows } from '../../offer/seen.js';
import { TableAddress } from '../../tables/address.js';
import { queryArray } from '../../tables/array-source.js';
import { defineTable, offeredTable, type TableDefinition } from '../../tables/definition.js';
import { readFilters, withUsualNames } from '../../tables/filter-values.js';
import { FILTER_PREFIX, type Filter, filterModel, filtersOf } from '../../tables/filters.js';
import type { MoreTests, TablePage, TableQuery } from '../../tables/query.js';
import type { TableSpec } from '../../tables/spec.js';
import { bindQuery } from '../bind-source.js';
import { queryOf } from '../body/reader.js';
import { type Action, type Running, running } from '../controllers/action.js';
import { listTitle } from '../controllers/respond.js';
import type { Services } from '../services.js';

/** How a table differs when it is part of another record's page. */
export interface Embedding {
  /** What its parameters start with, and the id of its section. */
  readonly prefix: string;
  readonly anchor: string;
  readonly filters: TableQuery['filters'];
  readonly within?: MoreTests['within'];
  /** The relation that would be the same in every row, as would any path through it. */
  readonly omitted?: string;
}

const EMBEDDED_ROWS = 10;
const EMBEDDED_COUNT = 1000;

function embedded(table: TableDefinition, { omitted }: Embedding): TableDefinition {
  const columns = table.columns.filter(({ name }) => name.split('.')[0] !== omitted);
  return {
    ...table,
    columns: columns.length > 0 ? columns : table.columns,
    filters: [],
    hasCsv: false,
    pageSize: Math.min(table.pageSize, EMBEDDED_ROWS),
    countUpTo: Math.min(table.countUpTo ?? EMBEDDED_COUNT, EMBEDDED_COUNT),
  };
}

/** One request for a table: what it is offered, and what its URL asks for. */
export class TableRequest {
  readonly services: Services;
  readonly action: Action;
  readonly environment: Environment;
  readonly model: CompiledModel;
  readonly definition: TableDefinition;
  readonly filters: readonly Filter[];
  /** The request whose page it is drawn on. */
  readonly pageRequest: Request;
  form: BoundForm | undefined;
  address!: TableAddress;
  query!: TableQuery;

  private constructor(
    readonly spec: TableSpec,
    readonly request: Request,
    readonly embedding: Embedding | undefined,
  ) {
    const { services, action, outer = request } = running.get(request) as Running;
    [this.services, this.action, this.pageRequest] = [services, action, outer];
    this.environment = services.environments.of(request);
    this.model = this.environment.models.model(spec.type);
    const table = defineTable(
      this.model,
      spec.options,
      this.environment.models,
      Array.isArray(spec.source) ? () => true : spec.canQuery,
    );
    this.definition = offeredTable(embedding ? embedded(table, embedding) : table, this.environment);
    this.filters = filtersOf(this.definition.filters, this.#isBuiltIn);
  }

  static async read(spec: TableSpec, request: Request, embedding?: Embedding): Promise<TableRequest> {
    const table = new TableRequest(spec, request, embedding);
    if (table.filters.length > 0) table.form = await table.#bindFilters();
    table.#readUrl();
    return table;
  }

  get #isBuiltIn(): boolean {
    return Array.isArray(this.spec.source) || this.spec.canQuery !== undefined;
  }

  get title(): string {
    return listTitle(this.environment, this.action, this.spec.options.title);
  }

  #bindFilters(): Promise<BoundForm> {
    const { services, request, filters } = this;
    const { environments } = services;
    const type = filterModel(environments.models, this.model, filters, (context) => environments.of(context.request));
    return bindQuery(services, type, request, { prefix: FILTER_PREFIX }, withUsualNames(queryOf(request), filters));
  }

  #readUrl(): void {
    const { services, request, definition, environment, embedding, model, spec } = this;
    const { filters = {}, more = {}, parameters = [] } = this.form ? readFilters(this.form, this.filters) : {};
    const path = services.urls.ownUrl(this.pageRequest).replace(/\?.*/s, '');
    const place = {
      path,
      query: queryOf(request),
      prefix: embedding?.prefix ?? '',
      anchor: embedding ? `#${encodeURIComponent(embedding.anchor)}` : '',
    };
    const address = new TableAddress(definition, place, parameters, services.settings.limits.termLength);
    const [key, another] = model.keys;
    const response = this.pageRequest.res as Response;
    const gone = new AbortController();
    response.once('close', () => response.writableFinished || gone.abort());
    this.address = address;
    this.query = {
      term: address.term,
      search: definition.search.map(({ name }) => name),
      filters: { ...filters, ...embedding?.filters },
      sort: address.order,
      offset: (address.page - 1) * definition.pageSize,
      limit: definition.pageSize,
      ...(definition.countUpTo && { countUpTo: Math.max(definition.countUpTo, address.page * definition.pageSize) }),
      columns: definition.columns.map(({ name }) => name),
      locale: environment.context.locale,
      request,
      signal: gone.signal,
      more: {
        ...more,
        within: embedding?.within,
        key: key && !another && seenInRows(key, environment) === 'all' ? key.name : undefined,
      },
      model: {
        compiled: model,
        models: environment.models,
        areRowsJudged: spec.areRowsJudged,
        unloaded: spec.unloaded,
      },
    };
  }

  toModels(rows: readonly object[]): object[] {
    return rows.map((row) => asModel(this.spec.type, row));
  }

  async fetch(query: TableQuery): Promise<TablePage> {
    const { source, type } = this.spec;
    const { computed } = this.model;
    // A getter is there only once a plain row is a model.
    const names = [
      ...query.search,
      ...Object.keys({ ...query.filters, ...query.more?.anyOf, ...query.more?.empty }),
      ...query.sort.map(({ field }) => field),
    ];
    const needsModels = names.some((name) => computed.includes(name));
    const page =
      typeof source === 'function'
        ? await source(query)
        : queryArray(needsModels ? this.toModels(source) : source, query);
    const total = Number(page?.total);
    if (Array.isArray(page?.rows) && total >= 0) return { rows: page.rows.slice(0, query.limit), total };
    throw new TypeError(`The source of the table of ${type.name} must give { rows, total }.`);
  }
}
