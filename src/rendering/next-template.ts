import { ModelError } from '../metadata/model-error.js';
import { isCheckbox } from '../metadata/value-text.js';
import type { Call, Layout } from './call.js';
import { namedTemplates, templatesFor } from './templates/choice.js';
import type { Template } from './templates/store.js';

function usualTemplates({ place, mode }: Call): Template[] {
  const { plan, memo, page } = place;
  const type = plan.shape === 'object' ? page.environment.models.modelOf(plan, place.value).type : plan.type;
  if (type !== plan.type) return templatesFor(page.templates, mode, plan, type);
  if (mode === 'Display') memo.displays ??= templatesFor(page.templates, mode, plan, type);
  else memo.editors ??= templatesFor(page.templates, mode, plan, type);
  return (mode === 'Display' ? memo.displays : memo.editors) as Template[];
}

function unlockedTemplates(call: Call): Template[] {
  const { template, mode, place } = call;
  const usual = usualTemplates(call);
  return template === undefined
    ? usual
    : [...namedTemplates(place.page.templates, mode, template, place.plan), ...usual];
}

/** The first template in line that has not had its turn. */
export function nextTemplate(call: Call): Template {
  const { place, used } = call;
  const unlocked = unlockedTemplates(call);
  const line =
    call.isLocked && call.mode === 'Editor'
      ? [...place.page.templates.all('EditorTemplates/ReadOnlyIf'), ...unlocked]
      : unlocked;
  const template = used ? line.find((each) => !used.includes(each)) : line[0];
  if (template) return template;
  throw new ModelError(
    `No template comes after ${used?.at(-1)?.file} for "${place.path}". Write the markup there, or use html.textBoxFor.`,
  );
}

export function layoutOf(call: Call): Layout {
  if (call.layout) return call.layout;
  const { plan } = call.place;
  const name = call.template ?? usualTemplates(call)[0]?.name;
  if (name === 'HiddenInput') return plan.showsHiddenValue ? 'group' : 'hidden';
  if (name === 'RadioList' || name === 'CheckboxList') return 'group';
  if (name === 'AutoComplete' || name === 'File' || name === 'Select') return 'control';
  if (plan.shape !== 'scalar') return 'group';
  return plan.type === Boolean && isCheckbox(plan) ? 'checkbox' : 'control';
}
