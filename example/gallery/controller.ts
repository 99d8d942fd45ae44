import {
  type ActionContext,
  type ActionResult,
  Controller,
  Get,
  json,
  listLookup,
  notFound,
  Post,
  view,
} from 'express-editorfor';
import type { Database } from '../database/open.js';
import { Feature } from './feature.js';
import { PAGES } from './pages.js';
import { sourceOf } from './source.js';

const timeZones = listLookup(Intl.supportedValuesOf('timeZone'));

@Controller('/gallery')
@Feature('gallery')
export class GalleryController {
  constructor(private readonly database: Database) {}

  @Get('/time-zones')
  timeZones({ query }: ActionContext): ActionResult {
    return json(timeZones.search({ term: String(query.q ?? '').slice(0, 200) }).map(({ label }) => label));
  }

  @Get('/filters')
  filters(): ActionResult {
    return view('filters', undefined, {
      title: 'Filters',
      source: sourceOf('feature.ts', '../database/transactional.ts'),
    });
  }

  @Get('/:slug')
  show(context: ActionContext<'slug'>): Promise<ActionResult> {
    return this.#page(context, false);
  }

  @Post('/:slug')
  send(context: ActionContext<'slug'>): Promise<ActionResult> {
    return this.#page(context, true);
  }

  async #page({ params, query, response, bind }: ActionContext<'slug'>, isPost: boolean): Promise<ActionResult> {
    const page = PAGES.find(({ slug }) => slug === params.slug);
    if (!page) return notFound();
    const labels = this.database
      .prepare('SELECT field, label FROM labels WHERE tenant = ?')
      .raw()
      .all(String(query.tenant ?? ''));
    response.locals.labels = new Map(labels as [string, string][]);
    const form = isPost ? await bind(page.create()) : undefined;
    const data = {
      ...page,
      source: sourceOf(`models/${page.slug}.ts`),
      changed: form?.isValid ? form.changed : undefined,
    };
    return view('page', form ?? page.create(), data);
  }
}
