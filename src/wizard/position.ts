import type { Judge } from '../binding/bind.js';
import type { BoundForm, FormStep } from '../binding/form.js';
import { isWizard } from './decorator.js';
import type { Step } from './steps.js';
import { holds, REVIEW, Steps } from './steps.js';

/** The step that each form shows, or undefined where it was validated whole and its errors decide. */
const positions = new WeakMap<BoundForm, string>();

export function stepsOf(form: BoundForm): Steps | undefined {
  const { root, only, environment } = form.state;
  const model = environment.models.modelOf(root.compiled, root.value);
  return isWizard(model) ? new Steps(model, form.model, root.before as object, only, environment) : undefined;
}

export function currentOf(form: BoundForm, steps: Steps): Step {
  return positions.has(form)
    ? steps.at(positions.get(form))
    : (steps.holding(Object.keys(form.errors)) ?? steps.at(REVIEW));
}

export function stepOf(form: BoundForm): FormStep | undefined {
  const steps = stepsOf(form);
  if (!steps) return undefined;
  const step = currentOf(form, steps);
  return { name: step.name, index: steps.all.indexOf(step), count: steps.all.length };
}

/** What a draft names the form's step by. */
export function stepIdOf(form: BoundForm): string | undefined {
  const steps = stepsOf(form);
  return steps && currentOf(form, steps).id;
}

/** Leaves a form unfinished at a step, with only the errors that cannot wait. */
export function pauseAt(id: string | undefined): Judge {
  return (form, check) => {
    const step = stepsOf(form)?.at(id);
    form.state.isUnfinished = true;
    if (step) positions.set(form, step.id);
    return check('none', (field) => (!step || holds(step, field.name) ? 'notices' : 'none'));
  };
}

/** Validates the post of a step, and moves the form on to the step that follows from it. */
export function judgeStep(id: string, go: string | undefined): Judge {
  return async (form, check) => {
    const steps = stepsOf(form) as Steps;
    const { post } = form.state;
    if (post.hasCommand || post.isExpired) return pauseAt(id)(form, check);
    if (go === 'back' || go?.startsWith('to:'))
      return pauseAt(go === 'back' ? steps.before(id).id : go.slice(3))(form, check);
    if (id === REVIEW) return check('all');
    const step = steps.at(id);
    await check('all', (field) => (holds(step, field.name) ? 'all' : 'none'));
    // The model's own validate method and schemas speak of later steps too.
    form.dropErrors((path) => !holds(step, path));
    if (form.status === 200) return pauseAt(steps.after(id).id)(form, check);
    form.state.isUnfinished = true;
    positions.set(form, step.id);
    return undefined;
  };
}
