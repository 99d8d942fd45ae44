import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import type { BoundField } from '../fields/bound-field.js';
import { perField } from '../fields/field-name.js';
import type { FormOptions } from '../helpers/html-helper.js';
import { fused, hiddenInput, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import type { Page } from './page.js';

export const CSRF_FIELD = '_csrf';
/** Holds the locale and the time zone that a form was drawn in, with a space between them. */
export const REGION_FIELD = '_region';

const isFile = (compiled: CompiledField): boolean => compiled.type === File;
const isPost = (method = 'post'): boolean => method.toLowerCase() === 'post';

function openingTag({ page, compiled }: BoundField, { action, method = 'post', attributes }: FormOptions): string {
  if (!/^(get|post)$/i.test(method))
    throw new TypeError(`A browser cannot send a form with ${method}. Write method: 'post'.`);
  const enctype =
    isPost(method) && page.environment.models.reaches(compiled, isFile) ? 'multipart/form-data' : undefined;
  const own = { method, action, enctype, 'accept-charset': 'utf-8', class: page.classes.form };
  return `<form ${writeAttributes(mergeAttributes(own, attributes))}>`;
}

const usualTagOf = perField((root: BoundField) => openingTag(root, {}));

export function formTag(root: BoundField, options?: FormOptions): string {
  const action = options?.action ?? root.page.host.fragmentUrl;
  const tag = options || action ? openingTag(root, { ...options, action }) : usualTagOf(root);
  if (!isPost(options?.method)) return tag;
  const { host, environment } = root.page;
  const token = host.csrfToken();
  const region =
    host.regionVaries && hiddenInput(REGION_FIELD, `${environment.culture.locale} ${environment.timeZone}`);
  return tag + (token && hiddenInput(CSRF_FIELD, token)) + (region || '');
}

function writeAssetTags({ host, templates, classes }: Page): string {
  const own = templates.store.theme.defaultStyles ? ['base.css', 'theme.css'] : ['base.css'];
  const links = [...own.map((file) => host.assetUrl(file)), ...host.stylesheets].map(
    (href) => `<link ${writeAttributes({ rel: 'stylesheet', href })}>`,
  );
  const script = { src: host.assetUrl('editorfor.js'), defer: true, 'data-ef-invalid': classes.invalid || undefined };
  return `${links.join('\n')}\n<script ${writeAttributes(script)}></script>`;
}

/** By the path of the router that serves them. */
const assetTagsOf = perField(() => new BoundedCache<string>(8));

export function assetTags(root: BoundField): string {
  return assetTagsOf(root).obtain(root.page.host.base, () => fused(writeAssetTags(root.page)));
}
