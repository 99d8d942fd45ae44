import { escapeHtml } from './safe-html.js';

/** HTML attributes. `true` writes the bare name; `false`, null and undefined leave the attribute out. */
export type Attributes = Readonly<Record<string, string | number | boolean | null | undefined>>;

const joinClasses = (a: string, b: string): string => [...new Set(`${a} ${b}`.split(' '))].filter(Boolean).join(' ');

/** `class` adds up; any other attribute replaces an earlier one. */
export function mergeAttributes(...layers: (Attributes | undefined)[]): Attributes {
  const merged: Record<string, Attributes[string]> = {};
  let classes = '';
  for (const layer of layers) {
    Object.assign(merged, layer);
    if (layer?.class) classes = classes ? joinClasses(classes, String(layer.class)) : String(layer.class);
  }
  merged.class = classes || undefined;
  return merged;
}

export function writeAttribute(name: string, value: string | number | boolean): string {
  if (!/^[\w:.@-]+$/.test(name))
    throw new TypeError(`"${name}" is not an attribute name. Write letters, digits and hyphens.`);
  if (value === true && !name.startsWith('aria-')) return name;
  const text = String(value);
  // JSON is full of double quotes, and is far shorter between single ones.
  if (text.startsWith('[{') || text.startsWith('{"')) return `${name}='${text.replace(/[&<>']/g, escapeHtml)}'`;
  return `${name}="${escapeHtml(text)}"`;
}

/** An attribute after a space, or nothing where its value leaves it out. */
export function spacedAttribute(name: string, value: Attributes[string]): string {
  const isLeftOut = value === undefined || value === null || (value === false && !name.startsWith('aria-'));
  return isLeftOut ? '' : ` ${writeAttribute(name, value)}`;
}

export function writeAttributes(attributes: Attributes): string {
  let written = '';
  for (const name of Object.keys(attributes)) written += spacedAttribute(name, attributes[name]);
  return written.slice(1);
}

export function hiddenInput(name: string, value: string): string {
  return `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`;
}
