import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isCheckbox } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import { perField } from '../cache/field-cache.js';
import type { BoundField } from '../fields/bound-field.js';
import { modelOf } from '../fields/bound-object.js';
import { type Mode, namedTemplates, templatesFor } from './candidates.js';
import type { Template } from './store.js';
import type { Layout, TemplateContext } from './template-context.js';

function layoutUnder(name: string | undefined, compiled: CompiledField): Layout {
  if (name === 'HiddenInput') return compiled.showsHiddenValue ? 'group' : 'hidden';
  if (name === 'RadioList' || name === 'CheckboxList') return 'group';
  if (name === 'AutoComplete' || name === 'File' || name === 'Select') return 'control';
  if (compiled.shape !== 'scalar') return 'group';
  return isCheckbox(compiled) ? 'checkbox' : 'control';
}

/** The templates that could draw a field, in the order they are tried. */
class Candidates {
  readonly usual: Template[];
  readonly locked: Template[];
  readonly layout: Layout;

  constructor({ page, compiled }: BoundField, mode: Mode, type = compiled.type) {
    this.usual = templatesFor(page.templates, mode, compiled, type);
    this.locked = mode === 'Editor' ? page.templates.all('EditorTemplates/ReadOnlyIf') : [];
    this.layout = layoutUnder(this.usual[0]?.name, compiled);
  }
}

const editorsOf = perField((field: BoundField) => new Candidates(field, 'Editor'));
const displaysOf = perField((field: BoundField) => new Candidates(field, 'Display'));

function candidatesOf({ field, mode }: TemplateContext): Candidates {
  const type = (field.content && field.decide(modelOf)?.type) ?? field.compiled.type;
  if (type !== field.compiled.type) return new Candidates(field, mode, type);
  return mode === 'Editor' ? editorsOf(field) : displaysOf(field);
}

function firstNew(templates: readonly Template[], context: TemplateContext): Template | undefined {
  for (const template of templates) if (!context.hasRun(template)) return template;
  return undefined;
}

/** The first template in line that has not had its turn. */
export function nextTemplate(context: TemplateContext): Template {
  const { field, mode, options } = context;
  const { usual, locked } = candidatesOf(context);
  const named =
    options.template === undefined
      ? undefined
      : namedTemplates(field.page.templates, mode, options.template, field.compiled);
  const template =
    (context.isLocked ? firstNew(locked, context) : undefined) ??
    (named && firstNew(named, context)) ??
    firstNew(usual, context);
  if (template) return template;
  throw new ModelError(
    `No template comes after ${context.turn?.template.file} for "${field.path}". Write the markup there, or use html.textBoxFor.`,
  );
}

export function layoutOf(context: TemplateContext): Layout {
  const { layout, template } = context.options;
  return (
    layout ?? (template === undefined ? candidatesOf(context).layout : layoutUnder(template, context.field.compiled))
  );
}
