import { type DefaultTreeAdapterTypes, parse } from 'parse5';

type Element = DefaultTreeAdapterTypes.Element;
type Parent = DefaultTreeAdapterTypes.ParentNode;

/** An input, textarea, select or button, in the state that a browser would give it. */
export interface Control {
  name: string;
  /** An input's type, or `textarea`, `select` or `submit`. */
  type: string;
  /** What it holds; for a select, the values of its selected options. */
  values: string[];
  files?: File[];
  isChecked: boolean;
  isDisabled: boolean;
  isReadOnly: boolean;
  /** A button's text. */
  text: string;
  options: { value: string; label: string }[];
}

const attribute = (element: Element, name: string): string | undefined =>
  element.attrs.find((each) => each.name === name)?.value;
const has = (element: Element, name: string): boolean => attribute(element, name) !== undefined;

/** The content of a `<template>` is not among its children, so it is passed over, as in a browser. */
function descendants(parent: Parent): Element[] {
  return parent.childNodes.flatMap((node) => ('tagName' in node ? [node, ...descendants(node)] : []));
}

function textIn(parent: Parent): string {
  return parent.childNodes
    .map((node) => ('tagName' in node ? textIn(node) : 'value' in node ? node.value : ''))
    .join('');
}

function isDisabled(element: Element): boolean {
  const parent = element.parentNode && 'tagName' in element.parentNode ? element.parentNode : undefined;
  const disables = has(element, 'disabled') && element.tagName !== 'form';
  return disables || (parent !== undefined && isDisabled(parent));
}

const VALID: Record<string, RegExp> = {
  date: /^\d{4,}-\d\d-\d\d$/,
  month: /^\d{4,}-\d\d$/,
  time: /^\d\d:\d\d(:\d\d(\.\d+)?)?$/,
  'datetime-local': /^\d{4,}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?$/,
};

/** What a browser makes of an input's `value` attribute. */
function sanitised(type: string, value: string | undefined): string {
  if (type === 'checkbox' || type === 'radio') return value ?? 'on';
  if (type === 'hidden' || type === 'submit') return value ?? '';
  const line = (value ?? '').replace(/[\r\n]/g, '');
  if (type === 'color') return /^#[\da-f]{6}$/i.test(line) ? line.toLowerCase() : '#000000';
  if (type === 'email' || type === 'url') return line.replace(/^[\t\f ]+|[\t\f ]+$/g, '');
  return type === 'file' || VALID[type]?.test(line) === false ? '' : line;
}

function toControl(element: Element): Control {
  const { tagName } = element;
  const type =
    tagName === 'input' || tagName === 'button'
      ? (attribute(element, 'type') ?? (tagName === 'input' ? 'text' : 'submit'))
      : tagName;
  const options = descendants(element)
    .filter((each) => each.tagName === 'option')
    .map((each) => ({
      value: attribute(each, 'value') ?? textIn(each).trim(),
      label: textIn(each).trim(),
      isSelected: has(each, 'selected'),
    }));
  const selected = options.filter(({ isSelected }) => isSelected);
  const chosen = has(element, 'multiple') ? selected : [selected.at(-1) ?? options[0] ?? []].flat();
  const own = tagName === 'textarea' ? textIn(element) : sanitised(type, attribute(element, 'value'));
  return {
    name: attribute(element, 'name') ?? '',
    type,
    values: tagName === 'select' ? chosen.map(({ value }) => value) : [own],
    isChecked: has(element, 'checked'),
    isDisabled: isDisabled(element),
    isReadOnly: has(element, 'readonly'),
    text: tagName === 'button' ? textIn(element).trim() : own,
    options,
  };
}

/** The controls of each form of a page. Markup with no form counts as one. */
export function formsIn(html: string): { id: string | undefined; controls: Control[] }[] {
  const document = parse(html);
  const forms = descendants(document).filter(({ tagName }) => tagName === 'form');
  return (forms.length > 0 ? forms : [document]).map((form) => ({
    id: 'tagName' in form ? attribute(form, 'id') : undefined,
    controls: descendants(form)
      .filter(({ tagName }) => /^(input|textarea|select|button)$/.test(tagName))
      .map(toControl),
  }));
}
