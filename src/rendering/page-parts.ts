import type { FieldPlan } from '../metadata/field.js';
import { hiddenInput, mergeAttributes, writeAttributes } from './attributes.js';
import type { FormOptions } from './html-helper.js';
import type { Page } from './page.js';
import type { Place } from './places/place.js';

export const CSRF_FIELD = '_csrf';
/** Holds the locale and the time zone that a form was drawn in, with a space between them. */
export const REGION_FIELD = '_region';

const isFile = (plan: FieldPlan): boolean => plan.type === File;
const isPost = (method = 'post'): boolean => method.toLowerCase() === 'post';

function openingTag({ page, plan }: Place, { action, method = 'post', attributes }: FormOptions): string {
  if (!/^(get|post)$/i.test(method))
    throw new TypeError(`A browser cannot send a form with ${method}. Write method: 'post'.`);
  const enctype = isPost(method) && page.environment.models.reaches(plan, isFile) ? 'multipart/form-data' : undefined;
  const own = { method, action, enctype, 'accept-charset': 'utf-8', class: page.classes.form };
  return `<form ${writeAttributes(mergeAttributes(own, attributes))}>`;
}

export function formTag(root: Place, options?: FormOptions): string {
  root.memo.formTag ??= openingTag(root, {});
  const action = options?.action ?? root.page.host.fragmentUrl;
  const tag = options || action ? openingTag(root, { ...options, action }) : root.memo.formTag;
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

export function assetTags(page: Page): string {
  return page.prepared.assetTags.obtain(page.host.base, () => writeAssetTags(page));
}
