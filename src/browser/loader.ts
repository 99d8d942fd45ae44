import { hub } from './features.js';

/** The file of each feature, and the markup that needs it. */
const NEEDS = Object.entries({
  suggest: '[data-ef-suggest],[data-ef-choices]',
  rows: '[data-ef-rows],[data-ef-one-of]',
  adding: '[data-ef-add]',
  leaving: '[data-ef-warn]',
  uploads: '[type=file][data-ef-rules]',
  formats: `[data-ef-rules*='"url"'],[data-ef-rules*='"creditCard"']`,
});
const asked = new Set<string>();
const nonce = document.currentScript?.nonce;

/** Until a feature has arrived, and if it never does, its fields work as they do with no script. */
export function loadFeatures(): void {
  for (const [name, selector] of NEEDS) {
    if (asked.has(name) || !document.querySelector(selector)) continue;
    const src = hub().url.replace('editorfor.js', `editorfor-${name}.js`);
    asked.add(name);
    document.head.append(
      Object.assign(document.createElement('script'), { src, nonce, onerror: () => asked.delete(name) }),
    );
  }
}
