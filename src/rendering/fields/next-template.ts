import { ModelError } from '../../metadata/model-error.js';
import { type Candidates, candidatesFor } from '../common/shared-field.js';
import { type Layout, layoutUnder, namedTemplates } from '../templates/candidates.js';
import type { Template } from '../templates/store.js';
import { modelOf } from './bound-object.js';
import type { TemplateContext } from './template-context.js';

/** An object may be of a subclass, which may have a template of its own. */
function candidatesOf({ field, mode }: TemplateContext): Candidates {
  const type = (field.content && modelOf(field)?.type) ?? field.compiled.type;
  return type === field.compiled.type
    ? field.shared.candidates(mode)
    : candidatesFor(field.page.templates, mode, field.compiled, type);
}

function firstNew(templates: readonly Template[], { running }: TemplateContext): Template | undefined {
  for (const template of templates) if (!running.includes(template)) return template;
  return undefined;
}

/** The first template in line that is not running yet. */
export function nextTemplate(context: TemplateContext): Template {
  const { field, mode, options } = context;
  const { templates } = field.page;
  const usual = candidatesOf(context).templates;
  const named =
    options.template === undefined ? undefined : namedTemplates(templates, mode, options.template, field.compiled);
  const template =
    (context.isLocked && mode === 'Editor'
      ? firstNew(templates.all('EditorTemplates/ReadOnlyIf'), context)
      : undefined) ??
    (named && firstNew(named, context)) ??
    firstNew(usual, context);
  if (template) return template;
  throw new ModelError(
    `No template comes after ${context.running.at(-1)?.file} for "${field.path}". Write the markup there, or use html.textBoxFor.`,
  );
}

export function layoutOf(context: TemplateContext): Layout {
  const { layout, template } = context.options;
  return (
    layout ?? (template === undefined ? candidatesOf(context).layout : layoutUnder(template, context.field.compiled))
  );
}
