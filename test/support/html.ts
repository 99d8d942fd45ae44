import { createForms, type Decorator, defineModel, listLookup } from 'express-editorfor';
import { parseHTML } from 'linkedom';

/** Parsed markup. `$` and `$$` see what a browser would: nothing inside a `<template>`. */
export function dom(markup: unknown) {
  const text = String(markup);
  const { document } = parseHTML(/<html/.test(text) ? text : `<html><body>${text}</body></html>`);
  const $$ = (selector: string): any[] =>
    [...document.querySelectorAll(selector)].filter((each) => !each.closest('template'));
  return {
    $$,
    $: (selector: string) => $$(selector)[0],
    texts: (selector: string) => $$(selector).map((each) => each.textContent.replace(/\s+/g, ' ').trim()),
    attributes: (selector: string, name: string) => $$(selector).map((each) => each.getAttribute(name)),
    value: (name: string) => $$(`[name="${name}"]`)[0]?.getAttribute('value'),
  };
}

export const countries = listLookup([
  { value: 'CH', label: 'Switzerland' },
  { value: 'ES', label: 'Spain' },
  { value: 'SE', label: 'Sweden' },
]);

export const forms = createForms({ lookups: { countries }, cache: true });

export const editor = async (subject: object, using = forms, options = {}) =>
  String((await using.html(subject, undefined, options)).editorForModel());
export const display = async (subject: object, using = forms, options = {}) =>
  String((await using.html(subject, undefined, options)).displayForModel());

export const make = <Model extends object>(Type: new () => Model, values: Partial<Model>) =>
  Object.assign(new Type(), values);

/** A model whose one field is `x`. */
export function single(initial: unknown, ...decorators: Decorator[]) {
  class Single {
    x: any = initial;
  }
  return defineModel(Single, { x: decorators });
}

/** The value that a text binds to, or its messages. */
export async function outcome(Model: ReturnType<typeof single>, text: string, options = {}) {
  const form = await forms.bind(Model, new URLSearchParams({ x: text }), options);
  return form.isValid ? form.model.x : form.errors.x;
}
