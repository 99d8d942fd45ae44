/** Markup that views print as it is. Helpers return it; wrap only markup that you trust. */
export class SafeHtml {
  constructor(readonly markup: string) {}

  toString(): string {
    return this.markup;
  }

  /** Handlebars prints objects with this method unescaped. */
  toHTML(): string {
    return this.markup;
  }
}

export const NOTHING = new SafeHtml('');

const SPECIAL = /[&<>"']/;
const NAMED: Record<string, string> = { '"': '&quot;', '&': '&amp;', "'": '&#39;', '<': '&lt;', '>': '&gt;' };
export const ENTITIES = Array.from({ length: 63 }, (_, code) => NAMED[String.fromCharCode(code)]);

export function escapeHtml(text: string): string {
  // An expression is the faster way through a long text, and the slower to start.
  return text.length > 32 && !SPECIAL.test(text) ? text : replaceCharacters(text, ENTITIES);
}

/** `replacements` is by character code. A loop, since `replace` with a function takes several times as long. */
export function replaceCharacters(text: string, replacements: readonly (string | undefined)[]): string {
  let replaced = '';
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const replacement = code < 63 ? replacements[code] : undefined;
    if (replacement === undefined) continue;
    replaced += text.slice(start, at) + replacement;
    start = at + 1;
  }
  return start === 0 ? text : replaced + text.slice(start);
}

/** What `<%= %>` prints for a value. */
export function print(value: unknown): string {
  if (value instanceof SafeHtml) return value.markup;
  if (typeof value === 'string') return escapeHtml(value);
  if (value === undefined || value === null) return '';
  if (Array.isArray(value) && value.some((each) => each instanceof SafeHtml)) return value.map(print).join('');
  return escapeHtml(String(value));
}
