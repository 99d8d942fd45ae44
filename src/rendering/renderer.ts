import { BoundForm } from '../binding/form.js';
import { ResolveBatch } from '../lookups/batch.js';
import type { ClientSettings } from '../lookups/client.js';
import type { Environment } from '../metadata/context.js';
import type { FieldPlan } from '../metadata/field.js';
import { type ModelClass, typeOfValue } from '../metadata/field-type.js';
import type { AnySelector } from '../metadata/paths.js';
import { toOnly } from '../offer/only.js';
import { BoundedCache } from '../rules/bounded-cache.js';
import type { Limits } from '../rules/limits.js';
import { Call, type ViewData } from './call.js';
import { FormSize } from './form-size.js';
import { Html } from './html.js';
import type { Host, Page } from './page.js';
import { Place } from './places/place.js';
import { noteLookupValues } from './places/value-labels.js';
import { Prepared } from './prepared.js';
import type { SafeHtml } from './safe-html.js';
import { Scope } from './scope.js';
import { type Template, type TemplateSet, TemplateStore } from './templates/store.js';
import { BUILT_IN_VIEWS } from './templates/theme.js';

export interface RenderSettings extends ClientSettings {
  readonly views: string;
  readonly limits: Limits;
  readonly theme: string | undefined;
  /** Whether templates are compiled once, or read again for every page. */
  readonly cache: boolean;
}

export interface PageOptions {
  environment: Environment;
  host: Host;
  templates: TemplateSet;
  prefix?: string;
  only?: readonly AnySelector[];
  data?: ViewData;
}

const listPlans = new WeakMap<FieldPlan, FieldPlan>();

/** An array is drawn as a list of its first item's class. */
function rootPlan(model: unknown, { models }: Environment): FieldPlan {
  const item = models.model(typeOfValue(Array.isArray(model) ? model[0] : model) ?? Object).root;
  if (!Array.isArray(model)) return item;
  if (!listPlans.has(item))
    listPlans.set(item, { ...item, shape: 'list', type: Array, item, fixed: true, templateHint: undefined });
  return listPlans.get(item) as FieldPlan;
}

/** Turns models and forms into helpers, for one instance of `createForms`. */
export class Renderer {
  #store: TemplateStore | undefined;
  #builtIns: TemplateStore | undefined;
  readonly #prepared = new WeakMap<TemplateSet, BoundedCache<Prepared>>();
  readonly #idsByRequest = new WeakMap<object, Set<string>>();

  constructor(private readonly settings: RenderSettings) {}

  /** The templates for the views in a folder. In development they are read afresh. */
  templates(folder = ''): TemplateSet {
    const { views, theme, cache } = this.settings;
    if (!cache || !this.#store) this.#store = new TemplateStore(views, theme);
    return this.#store.under(folder);
  }

  /** The built-in templates alone, for when the application's have failed. */
  builtInTemplates(): TemplateSet {
    this.#builtIns ??= new TemplateStore(BUILT_IN_VIEWS, undefined);
    return this.#builtIns.under('');
  }

  /** The root of a page, with the labels of its lookup values fetched. */
  open(subject: unknown, options: PageOptions): Call | Promise<Call> {
    const { environment, host, templates } = options;
    const { request } = environment.context;
    const form = subject instanceof BoundForm ? subject : undefined;
    const model =
      form?.model ??
      (typeof subject === 'function' ? environment.models.model(subject as ModelClass).create() : subject);
    if (model instanceof Promise) throw new TypeError('The model is a promise. Write await before it.');
    const page: Page = {
      environment,
      host,
      templates,
      form,
      classes: templates.store.theme.classes,
      labels: new ResolveBatch(this.settings, request, environment.report),
      ids: this.#idsOf(request),
      size: new FormSize(this.settings.limits, environment.report),
      prepared: this.#preparedFor(templates, environment),
    };
    const root = new Place(
      page,
      undefined,
      rootPlan(model, environment),
      model ?? {},
      '',
      options.prefix ?? form?.state.prefix ?? '',
    );
    root.entry = form?.state.root;
    root.only = toOnly(options.only, root.plan, environment.models) ?? form?.state.only;
    const call = new Call(root, Object.assign({}, options.data), false);
    return noteLookupValues(root) ? page.labels.fetch().then(() => call) : call;
  }

  #idsOf(request: object | undefined): Set<string> {
    const ids = (request && this.#idsByRequest.get(request)) ?? new Set<string>();
    if (request) this.#idsByRequest.set(request, ids);
    return ids;
  }

  #preparedFor(templates: TemplateSet, { culture }: Environment): Prepared {
    if (!this.#prepared.has(templates)) this.#prepared.set(templates, new BoundedCache(32));
    return (this.#prepared.get(templates) as BoundedCache<Prepared>).obtain(culture.locale, () => new Prepared());
  }
}

/** Runs a view, and then its layout around it. `layout` is the one to use unless the view names another. */
export function renderView(view: Template, root: Call, layout: string | false): string {
  const html = new Html(root, false);
  let scope = new Scope(view, root, html);
  let body: SafeHtml = scope.run();
  const used = new Set<string>();
  for (let name = scope.layoutName ?? layout; name && !used.has(name); name = scope.layoutName ?? false) {
    used.add(name);
    scope = new Scope(root.place.page.templates.first(name), root, html);
    scope.body = body;
    body = scope.run();
  }
  return body.markup;
}
