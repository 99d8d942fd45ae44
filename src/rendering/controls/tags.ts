import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { BoundField } from '../fields/bound-field.js';
import { type Attributes, hiddenInput, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import type { Page } from '../page/page.js';

/** The options of `beginForm`. */
export interface FormOptions {
  /** Attributes for the `form` element. */
  attributes?: Attributes;
  /** By default, the page's own URL. */
  action?: string;
  /** A browser sends the last three as a post, which the router takes to the action of that method. */
  method?: 'post' | 'get' | 'put' | 'patch' | 'delete';
  /** Has the script ask before the person leaves with unsaved entries. */
  warnUnsaved?: boolean;
}

export const CSRF_FIELD = '_csrf';
/** Holds the locale and the time zone that a form was drawn in, with a space between them. */
export const REGION_FIELD = '_region';

const isFile = (compiled: CompiledField): boolean => compiled.type === File;
export const METHOD_FIELD = '_method';

const isGet = (method = ''): boolean => method.toLowerCase() === 'get';
const isOverride = (method = ''): boolean => /^(put|patch|delete)$/i.test(method);

/** The router cannot look into a multipart body before it knows the action, so there the method is in the URL. */
function withMethod(url: string, method: string): string {
  const [, path, query, hash] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) as string[];
  const parameters = new URLSearchParams(query);
  parameters.set(METHOD_FIELD, method);
  return `${path}?${parameters}${hash}`;
}

function openingTag({ page, compiled }: BoundField, options: FormOptions): string {
  const { action, method = 'post', warnUnsaved, attributes } = options;
  if (!/^(get|post)$/i.test(method) && !isOverride(method))
    throw new TypeError(`A form cannot be sent with ${method}. Write method: 'post'.`);
  const hasFiles = !isGet(method) && page.environment.models.reaches(compiled, isFile);
  const own = {
    method: isOverride(method) ? 'post' : method,
    action: hasFiles && isOverride(method) ? withMethod(action ?? page.host.ownUrl, method.toUpperCase()) : action,
    enctype: hasFiles ? 'multipart/form-data' : undefined,
    'accept-charset': 'utf-8',
    class: page.classes.form,
    'data-ef-warn': warnUnsaved ? (page.form?.isValid === false ? 'edited' : 'saved') : undefined,
  };
  const override = isOverride(method) ? hiddenInput(METHOD_FIELD, method.toUpperCase()) : '';
  return `<form ${writeAttributes(mergeAttributes(own, attributes))}>${override}`;
}

export function formTag(root: BoundField, options?: FormOptions): string {
  const action = options?.action ?? root.page.host.fragmentUrl;
  const tag = openingTag(root, { ...options, action });
  if (isGet(options?.method)) return tag;
  const { host, environment } = root.page;
  const token = host.csrfToken();
  const region =
    host.regionVaries && hiddenInput(REGION_FIELD, `${environment.culture.locale} ${environment.timeZone}`);
  return tag + (token && hiddenInput(CSRF_FIELD, token)) + (region || '');
}

export function assetTags({ host, templates, classes }: Page): string {
  const own = templates.store.theme.defaultStyles ? ['base.css', 'theme.css'] : ['base.css'];
  const links = [...own.map((file) => host.assetUrl(file)), ...host.stylesheets].map(
    (href) => `<link ${writeAttributes({ rel: 'stylesheet', href })}>`,
  );
  const script = { src: host.assetUrl('editorfor.js'), defer: true, 'data-ef-invalid': classes.invalid || undefined };
  return `${links.join('\n')}\n<script ${writeAttributes(script)}></script>`;
}
