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
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string) : text;
}

/** What `<%= %>` prints for a value. */
export function print(value: unknown): string {
  if (value instanceof SafeHtml) return value.markup;
  if (typeof value === 'string') return escapeHtml(value);
  if (value === undefined || value === null) return '';
  if (Array.isArray(value) && value.some((each) => each instanceof SafeHtml)) return value.map(print).join('');
  return escapeHtml(String(value));
}
