import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lineageOf } from '../../metadata/annotations.js';
import type { FieldPlan } from '../../metadata/field.js';
import type { AnyClass } from '../../metadata/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import { isFileList, isMultiple } from '../../metadata/rows.js';
import { didYouMean } from '../../rules/nearest.js';
import type { Template, TemplateSet } from './store.js';

export type Mode = 'Editor' | 'Display';

const LAST_RESORT: Record<FieldPlan['shape'], string> = {
  scalar: 'String',
  object: 'Object',
  list: 'Collection',
  map: 'Dictionary',
};

/** The template that an option or a hint asks for by name. */
export function namedTemplates(set: TemplateSet, mode: Mode, name: string, plan: FieldPlan): Template[] {
  const path = `${mode}Templates/${name}`;
  const found = set.all(path);
  if (found.length > 0) return found;
  const folders = set.roots.map((root) => join(root, `${mode}Templates`)).filter(existsSync);
  const known = folders.flatMap((folder) => readdirSync(folder)).map((file) => file.replace(/\.eta$/, ''));
  const asker = `${plan.containerType.name}.${plan.name}`;
  throw new ModelError(
    `${asker} asks for the template "${name}", which has no file.${didYouMean(name, known)} Tried:\n${set.placesOf(path)}`,
  );
}

function kindsOf(plan: FieldPlan, mode: Mode): (string | undefined | false)[] {
  return [
    // The data type of a list is that of its items.
    !plan.item && plan.dataType,
    plan.shape === 'scalar' && plan.choices && 'Select',
    isMultiple(plan) && plan.choices && 'CheckboxList',
    isFileList(plan) && 'File',
    mode === 'Editor' && plan.shape === 'object' && plan.subtypes && 'OneOf',
  ];
}

/** The templates that could show a field, in the order they are tried. `type` is the class of what it holds. */
export function templatesFor(set: TemplateSet, mode: Mode, plan: FieldPlan, type: FieldPlan['type']): Template[] {
  const all = (name: string | undefined | false): Template[] => (name ? set.all(`${mode}Templates/${name}`) : []);
  const hint = plan.templateHint;
  const isOwnClass = plan.shape === 'object' || plan.binder !== undefined;
  const classes = plan.item ? [] : lineageOf(type as AnyClass).filter((each) => each !== Object);
  const chain = [
    ...(hint && mode === 'Editor' ? namedTemplates(set, mode, hint, plan) : all(hint)),
    ...kindsOf(plan, mode).flatMap(all),
    // A model that happens to be called Color or Month must not get the built-in editor of that name.
    ...classes.flatMap(({ name }) => all(name)).filter(({ isBuiltIn }) => !(isOwnClass && isBuiltIn)),
    ...all(type === BigInt && 'Number'),
    ...all(LAST_RESORT[plan.shape]),
  ];
  return [...new Set(chain)];
}
