import { didYouMean } from '../text/nearest.js';
import { type Control, formsIn } from './controls.js';

type Entry = string | number | bigint | boolean | null;

/** What to type, tick or choose, by path. A list of checkboxes takes an array. */
export type Changes = Readonly<Record<string, Entry | readonly Entry[]>>;

/** The same, with files to choose. */
type ChangesWithFiles = Readonly<Record<string, Changes[string] | File | readonly File[]>>;

/** The options of `submit`. */
export interface SubmitOptions {
  /** The id or position of the form. By default, the first that has the fields to change. */
  form?: string | number;
  /** The name or the text of the button to press. */
  button?: string;
}

const isTickable = ({ type }: Control): boolean => type === 'checkbox' || type === 'radio';
const isButton = ({ type }: Control): boolean => /^(submit|button|reset|image)$/.test(type);

/** A path counts rows by position, but a row's name holds its key, such as `lines[n1]`. */
function nameOf(path: string, controls: Control[]): string {
  return path.split(/(?=\[\d+\])/).reduce((list, part) => {
    const keys = controls.filter(({ name }) => name === `${list}.index`).flatMap(({ values }) => values);
    return (
      list + part.replace(/^\[(\d+)\]/, (whole, at: string) => (keys[Number(at)] ? `[${keys[Number(at)]}]` : whole))
    );
  });
}

/** The controls that a person would use for a path. For an autocomplete, that is its text box. */
function controlsAt(path: string, controls: Control[]): Control[] {
  const name = nameOf(path, controls);
  const named = (wanted: string): Control[] =>
    controls.filter((control) => control.name === wanted && !isButton(control));
  const visible = named(name).filter(({ type }) => type !== 'hidden');
  return [visible, named(`${name}.label`), named(name)].find(({ length }) => length > 0) ?? [];
}

function change(path: string, entry: ChangesWithFiles[string], all: Control[]): void {
  const controls = controlsAt(path, all);
  const [first] = controls;
  if (!first)
    throw new Error(
      `The form has no field "${path}".${didYouMean(
        path,
        all.map(({ name }) => name),
      )}`,
    );
  if (first.isDisabled || first.isReadOnly) throw new Error(`"${path}" is locked, so a browser could not change it.`);
  const files = [entry].flat().filter((each) => each instanceof File);
  if (files.length > 0 !== (first.type === 'file') && [entry].flat().some(Boolean))
    throw new Error(first.type === 'file' ? `"${path}" takes a File.` : `"${path}" is not a file field.`);
  first.files = files;
  const texts = [entry].flat().map((each) => String(each ?? ''));
  const offered = isTickable(first)
    ? controls.map(({ values }) => ({ value: values[0] as string, label: '' }))
    : first.options;
  const pick = (text: string): string => {
    const option = offered.find(({ value }) => value === text) ?? offered.find(({ label }) => label === text);
    if (option) return option.value;
    throw new Error(
      `"${path}" does not offer "${text}".${didYouMean(
        text,
        offered.map(({ value }) => value),
      )}`,
    );
  };
  if (first.type === 'checkbox' && typeof entry === 'boolean') first.isChecked = entry;
  else if (isTickable(first))
    for (const control of controls) control.isChecked = texts.map(pick).includes(control.values[0] as string);
  else first.values = first.type === 'select' ? texts.map(pick) : texts;
}

function buttonOf(wanted: string, controls: Control[]): Control {
  const buttons = controls.filter(({ type }) => type === 'submit');
  const button =
    buttons.find(({ name }) => name === nameOf(wanted, controls)) ?? buttons.find(({ text }) => text === wanted);
  if (!button)
    throw new Error(
      `The form has no button "${wanted}".${didYouMean(
        wanted,
        buttons.flatMap(({ name, text }) => [name, text]),
      )}`,
    );
  if (button.isDisabled) throw new Error(`The button "${wanted}" is disabled.`);
  return button;
}

/**
 * The urlencoded body that a browser would post for a page, token included, after some changes. Where those
 * have a `File`, the body is `FormData`.
 *
 * @example agent.post(url).type('form').send(submit(page.text, { name: 'Ada', 'lines[0].qty': 2 }))
 */
export function submit(html: string | { toString(): string }, changes?: Changes, options?: SubmitOptions): string;
export function submit(
  html: string | { toString(): string },
  changes: ChangesWithFiles,
  options?: SubmitOptions,
): FormData;
export function submit(
  html: string | { toString(): string },
  changes: ChangesWithFiles = {},
  options: SubmitOptions = {},
): string | FormData {
  const forms = formsIn(String(html));
  const paths = Object.keys(changes);
  const withFields = forms.find(({ controls }) => paths.every((path) => controlsAt(path, controls).length > 0));
  const form =
    options.form === undefined
      ? (withFields ?? forms[0])
      : forms.find(({ id }, at) => options.form === id || options.form === at);
  if (!form) throw new Error(`The page has no form ${JSON.stringify(options.form)}.`);
  for (const path of paths) change(path, changes[path] as ChangesWithFiles[string], form.controls);
  const pressed = options.button === undefined ? undefined : buttonOf(options.button, form.controls);
  const body = form.controls.some(({ files }) => files?.length) ? new FormData() : new URLSearchParams();
  for (const control of form.controls) {
    const isSent = isButton(control) ? control === pressed : !isTickable(control) || control.isChecked;
    if (!isSent || control.isDisabled || control.name === '') continue;
    for (const file of control.files ?? []) (body as FormData).append(control.name, file);
    for (const value of control.files?.length ? [] : control.values)
      body.append(control.name, value.replace(/\r\n?|\n/g, '\r\n'));
  }
  return body instanceof FormData ? body : body.toString();
}
