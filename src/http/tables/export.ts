import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import type { Response } from 'express';
import { ResolveBatch } from '../../lookups/batch.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { TextSources } from '../../offer/text.js';
import { EXPORT_BATCH, inBatches } from '../../tables/array-source.js';
import { writeCsv } from '../../tables/csv.js';
import { headingOf } from '../../tables/definition.js';
import type { TableQuery } from '../../tables/query.js';
import type { TableRequest } from './table-request.js';

const hasOwnChoices = ({ choices, dependsOn }: CompiledField): boolean =>
  typeof choices === 'function' || dependsOn.length > 0;

/** An array is sorted once. Any other source that has no better way is asked for page after page. */
async function* pagesOf(table: TableRequest, query: TableQuery): AsyncGenerator<readonly object[]> {
  if (Array.isArray(table.spec.source))
    return yield* inBatches((await table.fetch({ ...query, offset: 0, limit: Infinity })).rows);
  for (let offset = 0, total = 1; offset < total; ) {
    const page = await table.fetch({ ...query, offset, limit: EXPORT_BATCH });
    yield page.rows;
    offset += page.rows.length;
    total = page.rows.length > 0 ? page.total : 0;
  }
}

async function* batchesOf(table: TableRequest): AsyncGenerator<readonly object[]> {
  const { countUpTo: _, ...query } = table.query;
  for await (const rows of table.spec.batchesOf?.(query) ?? pagesOf(table, query)) {
    yield table.toModels(rows);
    // An array or SQLite answers at once, and would keep other requests waiting for the whole file.
    await setImmediate();
  }
}

/** What is fetched for one batch is dropped after it, but for lists of choices that all rows share. */
function textSources({
  services: { settings, environments },
  definition,
  request,
  environment: shared,
}: TableRequest): TextSources {
  const varies = definition.columns.some((field) =>
    environments.models.reaches(field.steps?.at(-1) ?? field, hasOwnChoices),
  );
  const environment = varies ? environments.of(request) : shared;
  return { environment, labels: new ResolveBatch(settings, request, environment.report, 'display') };
}

export async function sendCsv(table: TableRequest, response: Response): Promise<void> {
  const { definition, environment } = table;
  // htmx would put the file into the page. This has the browser ask for it again by itself.
  if (response.vary('HX-Request').req.headers['hx-request'])
    return void response.set('HX-Redirect', table.address.with({ format: 'csv' })).end();
  const headings = definition.columns.map((field) => headingOf(field, environment));
  const lines = writeCsv(headings, definition.columns, batchesOf(table), () => textSources(table));
  // A source that fails at once still gets an error page.
  const first = await lines.next();
  response
    .attachment(`${table.title.replace(/[\\/\p{Cc}]/gu, ' ')}.csv`)
    .set('X-Content-Type-Options', 'nosniff')
    .write(first.value);
  // A later failure breaks the download off, so that half a file does not pass for a whole one.
  await pipeline(Readable.from(lines, { highWaterMark: 1 }), response).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && error.name !== 'AbortError') environment.report(error);
  });
}
