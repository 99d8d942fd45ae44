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
const ENTITIES = Array.from({ length: 63 }, (_, code) => NAMED[String.fromCharCode(code)]);

export function escapeHtml(text: string): string {
  if (!SPECIAL.test(text)) return text;
  // A loop, since `replace` with a function takes several times as long.
  let escaped = '';
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const entity = code < 63 ? ENTITIES[code] : undefined;
    if (entity === undefined) continue;
    escaped += text.slice(start, at) + entity;
    start = at + 1;
  }
  return escaped + text.slice(start);
}

/** What `<%= %>` prints for a value. */
export function print(value: unknown): string {
  if (value instanceof SafeHtml) return value.markup;
  if (typeof value === 'string') return escapeHtml(value);
  if (value === undefined || value === null) return '';
  if (Array.isArray(value) && value.some((each) => each instanceof SafeHtml)) return value.map(print).join('');
  return escapeHtml(String(value));
}
