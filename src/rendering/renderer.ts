import type { FormView } from '../binding/form-view.js';
import { ResolveBatch } from '../lookups/batch.js';
import type { ClientSettings } from '../lookups/client.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import type { AnySelector } from '../metadata/paths.js';
import { toOnly } from '../offer/only.js';
import type { Limits } from '../rules/limits.js';
import { SharedFields } from './common/shared-field.js';
import { noteLookupValues } from './fields/display-text.js';
import { TemplateContext, type ViewData } from './fields/template-context.js';
import { fieldThrough } from './fields/through.js';
import { rootField } from './fields/tree.js';
import { runWithVariables, Variables } from './helpers/variables.js';
import { NO_NAME, nameFrom } from './markup/field-name.js';
import { SafeHtml } from './markup/safe-html.js';
import { FormSize } from './page/form-size.js';
import { Ids } from './page/ids.js';
import type { Host, Page, RecordLinks } from './page/page.js';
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
  form: FormView | undefined;
  prefix?: string;
  only?: readonly AnySelector[];
  displayOnly?: readonly AnySelector[];
  data?: ViewData;
  /** What ids start with, in markup that will join another page. */
  idPrefix?: string;
  /** As if the model had `MergeEdits`. */
  merges?: boolean;
  links?: RecordLinks;
  /** For a table: the names and paths of its columns. */
  columns?: readonly string[];
  /** The model's fields that do not merge all the same. */
  unmerged?: readonly string[];
}

const rootLists = new WeakMap<CompiledField, CompiledField>();

/** An array is drawn as a list of its first item's class. */
function compileRoot(model: unknown, { models }: Environment): CompiledField {
  const item = models.model(typeOfValue(Array.isArray(model) ? model[0] : model) ?? Object).root;
  if (!Array.isArray(model)) return item;
  if (!rootLists.has(item))
    rootLists.set(item, { ...item, shape: 'list', type: Array, item, fixed: true, templateHint: undefined });
  return rootLists.get(item) as CompiledField;
}

/** Turns models and forms into helpers, for one instance of `createForms`. */
export class Renderer {
  #store: TemplateStore | undefined;
  #builtIns: TemplateStore | undefined;
  readonly #shared = new WeakMap<TemplateSet, WeakMap<Environment, SharedFields>>();
  readonly #idsByRequest = new WeakMap<object, Ids>();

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
  open(model: unknown, options: PageOptions): TemplateContext | Promise<TemplateContext> {
    const { environment, host, templates, form } = options;
    const { request } = environment.context;
    if (model instanceof Promise) throw new TypeError('The model is a promise. Write await before it.');
    const compiled = compileRoot(model, environment);
    const page: Page = {
      environment,
      host,
      templates,
      form,
      classes: templates.store.theme.classes,
      labels: new ResolveBatch(this.settings, request, environment.report, 'display'),
      ids: this.#idsOf(request),
      size: new FormSize(this.settings.limits, environment.report),
      shared: this.#sharedFields(templates, environment.shared),
      links: options.links,
      isTable: options.columns !== undefined,
      unmerged: options.unmerged ?? [],
      displayOnly: toOnly(options.displayOnly, compiled, environment.models),
    };
    const prefix = options.prefix ?? form?.prefix ?? '';
    const name = prefix || options.idPrefix ? nameFrom(prefix, '', options.idPrefix) : NO_NAME;
    const only = toOnly(options.only, compiled, environment.models) ?? form?.only;
    const root = rootField(
      page,
      { compiled, name, value: model ?? {}, state: form?.root },
      { only, merges: options.merges },
    );
    const context = new TemplateContext(root, { ...options.data }, runWithVariables);
    noteLookupValues(root);
    for (const path of options.columns?.filter((name) => name.includes('.')) ?? [])
      for (const row of root.children)
        for (const cell of [fieldThrough(row, path) ?? []].flat()) noteLookupValues(cell);
    // Choices can decide what a field is like, so the fields are made again once they are there.
    if (environment.choices.isOpen) return environment.choices.load().then(() => this.open(model, options));
    const pending = [page.labels.size > 0 ? page.labels.fetch() : undefined, page.links?.fetch()].filter(Boolean);
    return pending.length > 0 ? Promise.all(pending).then(() => context) : context;
  }

  #idsOf(request: object | undefined): Ids {
    const known = request && this.#idsByRequest.get(request);
    const ids = known ?? new Ids();
    if (request) this.#idsByRequest.set(request, ids);
    return ids;
  }

  #sharedFields(templates: TemplateSet, language: Environment): SharedFields {
    const byLanguage = this.#shared.get(templates) ?? new WeakMap<Environment, SharedFields>();
    if (!byLanguage.has(language))
      this.#shared.set(templates, byLanguage.set(language, new SharedFields(language, templates)));
    return byLanguage.get(language) as SharedFields;
  }
}

/** Runs a view, and then its layout around it. `layout` is the one to use unless the view names another. */
export function renderView(view: Template, root: TemplateContext, layout: string | false, mayChoose = true): string {
  let variables = new Variables(view, root);
  let markup = view.render(variables);
  const used = new Set<string>();
  for (
    let name = (mayChoose ? variables.layoutName : undefined) ?? layout;
    name && !used.has(name);
    name = variables.layoutName ?? false
  ) {
    used.add(name);
    const template = root.field.page.templates.first(name);
    variables = new Variables(template, root, root.data, new SafeHtml(markup));
    markup = template.render(variables);
  }
  return markup;
}
