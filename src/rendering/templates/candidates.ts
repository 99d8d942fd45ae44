import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lineageOf } from '../../metadata/decorators/annotations.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { isFileList, isMultiple } from '../../metadata/fields/lists.js';
import { isCheckbox } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import { didYouMean } from '../../text/nearest.js';
import type { Template, TemplateSet } from './store.js';

export type Mode = 'Editor' | 'Display';

const LAST_RESORT: Record<CompiledField['shape'], string> = {
  scalar: 'String',
  object: 'Object',
  list: 'Collection',
  map: 'Dictionary',
};

/** The template that an option or a hint asks for by name. */
export function namedTemplates(set: TemplateSet, mode: Mode, name: string, compiled: CompiledField): Template[] {
  const path = `${mode}Templates/${name}`;
  const found = set.all(path);
  if (found.length > 0) return found;
  const folders = set.roots.map((root) => join(root, `${mode}Templates`)).filter(existsSync);
  const known = folders.flatMap((folder) => readdirSync(folder)).map((file) => file.replace(/\.eta$/, ''));
  const asker = `${compiled.containerType.name}.${compiled.name}`;
  throw new ModelError(
    `${asker} asks for the template "${name}", which has no file.${didYouMean(name, known)} Tried:\n${set.placesOf(path)}`,
  );
}

function kindsOf(compiled: CompiledField, mode: Mode): (string | undefined | false)[] {
  return [
    // The data type of a list is that of its items.
    !compiled.item && compiled.dataType,
    compiled.shape === 'scalar' && compiled.choices && 'Select',
    isMultiple(compiled) && compiled.choices && 'CheckboxList',
    isFileList(compiled) && 'File',
    mode === 'Editor' && compiled.shape === 'object' && compiled.subtypes && 'OneOf',
  ];
}

/** The templates that could show a field, in the order they are tried. `type` is the class of what it holds. */
export function templatesFor(
  set: TemplateSet,
  mode: Mode,
  compiled: CompiledField,
  type: CompiledField['type'],
): Template[] {
  const all = (name: string | undefined | false): Template[] => (name ? set.all(`${mode}Templates/${name}`) : []);
  const hint = compiled.templateHint;
  const isOwnClass = compiled.shape === 'object' || compiled.binder !== undefined;
  const classes = compiled.item ? [] : lineageOf(type as AnyClass).filter((each) => each !== Object);
  const chain = [
    ...(hint && mode === 'Editor' ? namedTemplates(set, mode, hint, compiled) : all(hint)),
    ...kindsOf(compiled, mode).flatMap(all),
    // A model that happens to be called Color or Month must not get the built-in editor of that name.
    ...classes.flatMap(({ name }) => all(name)).filter(({ isBuiltIn }) => !(isOwnClass && isBuiltIn)),
    ...all(type === BigInt && 'Number'),
    ...all(LAST_RESORT[compiled.shape]),
  ];
  return [...new Set(chain)];
}

/** How a field's label stands to its editor: above it, after its checkbox, as a legend, or not at all. */
export type Layout = 'control' | 'checkbox' | 'group' | 'hidden';

/** The layout that goes with the template of that name. */
export function layoutUnder(name: string | undefined, compiled: CompiledField): Layout {
  if (name === 'HiddenInput') return compiled.showsHiddenValue ? 'group' : 'hidden';
  if (name === 'RadioList' || name === 'CheckboxList') return 'group';
  if (name === 'AutoComplete' || name === 'File' || name === 'Select') return 'control';
  if (compiled.shape !== 'scalar') return 'group';
  return isCheckbox(compiled) ? 'checkbox' : 'control';
}
