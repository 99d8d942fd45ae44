import type { FieldPlan } from '../metadata/field.js';
import { hiddenInput, mergeAttributes, writeAttributes } from './attributes.js';
import type { FormOptions } from './html-helper.js';
import type { Page } from './page.js';
import type { Place } from './places/place.js';

export const CSRF_FIELD = '_csrf';

const isFile = (plan: FieldPlan): boolean => plan.type === File;

export function formTag({ page, plan }: Place, { action, method = 'post', attributes }: FormOptions = {}): string {
  const isPost = method.toLowerCase() === 'post';
  if (!isPost && method.toLowerCase() !== 'get')
    throw new TypeError(`A browser cannot send a form with ${method}. Write method: 'post'.`);
  const enctype = isPost && page.environment.models.reaches(plan, isFile) ? 'multipart/form-data' : undefined;
  const own = { method, action, enctype, 'accept-charset': 'utf-8', class: page.classes.form };
  const token = isPost ? page.host.csrfToken() : '';
  return `<form ${writeAttributes(mergeAttributes(own, attributes))}>${token && hiddenInput(CSRF_FIELD, token)}`;
}

export function assetTags({ host, templates, classes }: Page): string {
  const own = templates.store.theme.defaultStyles ? ['base.css', 'theme.css'] : ['base.css'];
  const links = [...own.map((file) => host.assetUrl(file)), ...host.stylesheets].map(
    (href) => `<link ${writeAttributes({ rel: 'stylesheet', href })}>`,
  );
  const script = { src: host.assetUrl('editorfor.js'), defer: true, 'data-ef-invalid': classes.invalid || undefined };
  return `${links.join('\n')}\n<script ${writeAttributes(script)}></script>`;
}
