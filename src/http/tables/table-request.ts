import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import type { Request, Response } from 'express';
import type { BoundForm } from '../../binding/form.js';
import { asModel } from '../../binding/saving/to-model.js';
import { ResolveBatch } from '../../lookups/batch.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { ModelClass } from '../../metadata/fields/field-type.js';
import type { Environment } from '../../metadata/instances/environment.js';
import type { TextSources } from '../../offer/text.js';
import { helperFor } from '../../rendering/helpers/html.js';
import type { TemplateSet } from '../../rendering/templates/store.js';
import { TableAddress } from '../../tables/address.js';
import { EXPORT_BATCH, inBatches, queryArray } from '../../tables/array-source.js';
import { writeCsv } from '../../tables/csv.js';
import type { TableDefinition } from '../../tables/definition.js';
import { defineTable, offeredTable } from '../../tables/definition.js';
import type { Words } from '../../tables/filters.js';
import { FILTER_PREFIX, filterModel, isRangeField, readFilters } from '../../tables/filters.js';
import type { CanQuery, TableOptions, TablePage, TableQuery, TableSource } from '../../tables/query.js';
import type { TableView } from '../../tables/view.js';
import { columnViews, pagerView } from '../../tables/view.js';
import { bindQuery } from '../bind-source.js';
import { queryOf } from '../body/reader.js';
import { type Action, running } from '../controllers/action.js';
import { listTitle, rowLinker } from '../controllers/respond.js';
import { fragmentFor } from '../fragments.js';
import { openPage, sendPage } from '../pages.js';
import type { Services } from '../services.js';

/** What `crud` adds to a table. */
export interface TableExtras {
  readonly create?: string;
  linkOf?(row: object): string | undefined | Promise<string | undefined>;
  readonly canQuery?: CanQuery;
  /** Whether the application's `can` reads each row, and so its eager relations. */
  readonly areRowsJudged?: boolean;
  batchesOf?(query: TableQuery): AsyncIterable<readonly object[]> | undefined;
}

const hasOwnChoices = ({ choices, dependsOn }: CompiledField): boolean =>
  typeof choices === 'function' || dependsOn.length > 0;

/** Answers one request for a table, with a page or a file. */
export class TableRequest {
  readonly #services: Services;
  readonly #action: Action;
  readonly #request: Request;
  readonly #environment: Environment;
  readonly #model: CompiledModel;
  readonly #definition: TableDefinition;
  readonly #gone = new AbortController();

  constructor(
    private readonly response: Response,
    private readonly type: ModelClass,
    private readonly source: TableSource<AnyModel>,
    private readonly options: TableOptions<AnyModel>,
    private readonly extras: TableExtras,
  ) {
    this.#request = response.req;
    ({ services: this.#services, action: this.#action } = running.get(response.req) as {
      services: Services;
      action: Action;
    });
    this.#environment = this.#services.environments.of(this.#request);
    this.#model = this.#environment.models.model(type);
    const table = defineTable(this.#model, options, Array.isArray(source) ? () => true : extras.canQuery);
    this.#definition = offeredTable(table, this.#model, this.#environment);
    response.once('close', () => response.writableFinished || this.#gone.abort());
  }

  async send(): Promise<void> {
    const form = await this.#bindFilters();
    const { filters = {}, parameters = [] } = form ? readFilters(form) : {};
    const path = this.#services.urls.ownUrl(this.#request).replace(/\?.*/s, '');
    const address = new TableAddress(
      this.#definition,
      path,
      queryOf(this.#request),
      parameters,
      this.#services.settings.limits.termLength,
    );
    const query: TableQuery = {
      term: address.term,
      search: this.#definition.search,
      filters,
      sort: address.sort,
      offset: (address.page - 1) * this.#definition.pageSize,
      limit: this.#definition.pageSize,
      columns: this.#definition.columns.map(({ name }) => name),
      locale: this.#environment.context.locale,
      request: this.#request,
      signal: this.#gone.signal,
      model: { compiled: this.#model, models: this.#environment.models, areRowsJudged: this.extras.areRowsJudged },
    };
    try {
      await (address.wantsCsv ? this.#sendCsv(address, query) : this.#sendPage(address, query, form));
    } catch (error) {
      if (!this.#gone.signal.aborted) throw error;
    }
  }

  get #title(): string {
    return listTitle(this.#environment, this.#action, this.options.title);
  }

  #translate(text: string): string {
    return this.#environment.translate?.(text) ?? text;
  }

  #bindFilters(): Promise<BoundForm> | undefined {
    if (this.#definition.filters.length === 0) return undefined;
    const { environments } = this.#services;
    const words: Words =
      (key) =>
      (_, { request }) =>
        environments.of(request).message(key);
    return bindQuery(
      this.#services,
      filterModel(environments.models, this.#model, this.#definition.filters, words),
      this.#request,
      { prefix: FILTER_PREFIX },
    );
  }

  #toModels(rows: readonly object[]): object[] {
    return rows.map((row) => asModel(this.type, row));
  }

  async #fetch(query: TableQuery): Promise<TablePage> {
    const { source } = this;
    const { computed } = this.#model;
    // A getter is there only once a plain row is a model.
    const needsModels = [...query.search, ...Object.keys(query.filters), ...query.sort.map(({ field }) => field)].some(
      (name) => computed.includes(name),
    );
    const page =
      typeof source === 'function'
        ? await source(query)
        : queryArray(needsModels ? this.#toModels(source) : source, query);
    const total = Number(page?.total);
    if (Array.isArray(page?.rows) && total >= 0) return { rows: page.rows.slice(0, query.limit), total };
    throw new TypeError(`The source of the table of ${this.type.name} must give { rows, total }.`);
  }

  async #sendPage(address: TableAddress, query: TableQuery, form: BoundForm | undefined): Promise<void> {
    const { extras } = this;
    const { pageSize } = this.#definition;
    let { rows, total } = await this.#fetch(query);
    const page = Math.max(1, Math.min(address.page, Math.ceil(total / pageSize)));
    if (page < address.page && total > 0)
      ({ rows, total } = await this.#fetch({ ...query, offset: (page - 1) * pageSize }));
    const subject = this.#toModels(rows);
    const templates = this.#services.renderer.templates(this.#action.folder);
    const table: TableView = {
      columns: columnViews(this.#definition, address, this.#model, this.#environment),
      links: await this.#linksOf(subject, extras),
      create: extras.create,
      csv: this.#definition.hasCsv && total > 0 ? address.with({ format: 'csv' }) : undefined,
      form: await this.#formView(address, form, templates),
      clear: address.isNarrowed || form?.isValid === false ? address.cleared : undefined,
      ...pagerView(address, { page, shown: rows.length, total, pageSize }, this.#environment),
    };
    const own = `${this.#action.folder}/${this.#action.name}`;
    const view = templates.all(own).length > 0 ? own : 'Pages/List';
    await sendPage(this.#services, this.response, { view, subject, templates, data: { title: this.#title, table } });
  }

  async #linksOf(
    rows: object[],
    { linkOf = rowLinker(this.#services, this.#action, this.response) }: TableExtras,
  ): Promise<TableView['links']> {
    const { actions = [] } = this.options;
    const labels = actions.map(({ label }) => this.#translate(label));
    const links = async (row: object): Promise<TableView['links'][number]> => {
      const hrefs =
        actions.length > 0
          ? await Promise.all(actions.map((action) => action.href(row as AnyModel, this.#request)))
          : [];
      return {
        href: await linkOf(row),
        actions: hrefs.flatMap((href, at) => (href ? { href, label: labels[at] as string } : [])),
      };
    };
    return Promise.all(rows.map(links));
  }

  async #formView(
    address: TableAddress,
    form: BoundForm | undefined,
    templates: TemplateSet,
  ): Promise<TableView['form']> {
    const { search, filters } = this.#definition;
    if (search.length === 0 && !form) return undefined;
    const idPrefix = fragmentFor(this.response, undefined, this.#services.settings.fragments)?.idPrefix;
    return {
      action: address.path,
      kept: address.kept,
      term: search.length > 0 ? address.term : undefined,
      searchId: `${idPrefix ?? ''}ef-search`,
      filters: filters.map((field) => ({ name: field.name, isRange: !field.item && isRangeField(field) })),
      html: form && helperFor(await openPage(this.#services, this.#request, form, templates, { idPrefix })),
    };
  }

  /** An array is sorted once. Any other source that has no better way is asked for page after page. */
  async *#pages(query: TableQuery): AsyncGenerator<readonly object[]> {
    if (Array.isArray(this.source))
      return yield* inBatches((await this.#fetch({ ...query, offset: 0, limit: Infinity })).rows);
    for (let offset = 0, total = 1; offset < total; ) {
      const page = await this.#fetch({ ...query, offset, limit: EXPORT_BATCH });
      yield page.rows;
      offset += page.rows.length;
      total = page.rows.length > 0 ? page.total : 0;
    }
  }

  async *#batches(query: TableQuery): AsyncGenerator<readonly object[]> {
    for await (const rows of this.extras.batchesOf?.(query) ?? this.#pages(query)) {
      yield this.#toModels(rows);
      // An array or SQLite answers at once, and would keep other requests waiting for the whole file.
      await setImmediate();
    }
  }

  /** What is fetched for one batch is dropped after it, but for lists of choices that all rows share. */
  #textSources(): TextSources {
    const { settings, environments } = this.#services;
    const varies = this.#definition.columns.some((field) => environments.models.reaches(field, hasOwnChoices));
    const environment = varies ? environments.of(this.#request) : this.#environment;
    return { environment, labels: new ResolveBatch(settings, this.#request, environment.report, 'display') };
  }

  async #sendCsv(address: TableAddress, query: TableQuery): Promise<void> {
    // htmx would put the file into the page. This has the browser ask for it again by itself.
    if (this.response.vary('HX-Request').req.headers['hx-request'])
      return void this.response.set('HX-Redirect', address.with({ format: 'csv' })).end();
    const headings = columnViews(this.#definition, address, this.#model, this.#environment).map(
      ({ heading }) => heading,
    );
    const lines = writeCsv(headings, this.#definition.columns, this.#batches(query), () => this.#textSources());
    // A source that fails at once still gets an error page.
    const first = await lines.next();
    this.response
      .attachment(`${this.#title.replace(/[\\/\p{Cc}]/gu, ' ')}.csv`)
      .set('X-Content-Type-Options', 'nosniff')
      .write(first.value);
    // A later failure breaks the download off, so that half a file does not pass for a whole one.
    await pipeline(Readable.from(lines, { highWaterMark: 1 }), this.response).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && error.name !== 'AbortError') this.#environment.report(error);
    });
  }
}
