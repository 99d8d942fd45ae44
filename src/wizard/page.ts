import type { BoundForm, FormStep } from '../binding/form.js';
import { lazyProperty } from '../lazy-property.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isCommand, memberPath } from '../metadata/paths.js';
import type { Only } from '../offer/only.js';
import { isListed } from '../offer/seen.js';
import { hiddenInput } from '../rendering/markup/attributes.js';
import { SafeHtml } from '../rendering/markup/safe-html.js';
import type { Entry } from './entries.js';
import { isPasswordName, postedEntries } from './entries.js';
import { currentOf, stepsOf } from './position.js';
import { NAMES, PURPOSE, type State } from './state.js';
import type { Step } from './steps.js';
import { holds, REVIEW, Steps } from './steps.js';

/** What the wizard's template is given, as `data.wizard`. */
export interface WizardView extends FormStep {
  readonly isLast: boolean;
  /** Whether its heading takes the focus, as it does after a post unless an error or a row does. */
  readonly takesFocus: boolean;
  /** The hidden inputs that carry the state. */
  readonly state: SafeHtml;
  /** The name of the buttons that go to another step. Their value is `back`, or a section's own. */
  readonly button: string;
  /** For the last page: the other steps, each with the names of its fields. */
  readonly sections: readonly { name: string; value: string; fields: readonly string[] }[];
}

interface WizardPage {
  readonly only: string[];
  readonly wizard: WizardView;
}

const addState = lazyProperty('state');

function pageOf(
  steps: Steps,
  step: Step,
  entries: () => Entry[],
  prefix: string,
  { secrets, context }: Environment,
  takesFocus = false,
): WizardPage {
  const sections = steps.all.slice(0, -1).map(({ id, name, shown }) => ({
    name,
    value: `to:${id}`,
    fields: shown.filter((field) => isListed(field)).map((field) => field.name),
  }));
  const view = {
    name: step.name,
    index: steps.all.indexOf(step),
    count: steps.all.length,
    isLast: step.id === REVIEW,
    button: memberPath(prefix, NAMES.go),
    sections,
    takesFocus,
  };
  const wizard = addState(view, () => {
    const sealed = secrets.seal(PURPOSE, {
      locale: context.locale,
      timeZone: context.timeZone,
      entries: entries(),
    } satisfies State);
    return new SafeHtml(
      hiddenInput(memberPath(prefix, NAMES.state), sealed) + hiddenInput(memberPath(prefix, NAMES.step), step.id),
    );
  });
  return { wizard, only: step.fields.map(({ name }) => name) };
}

/** The first step, for a model that has not been posted yet. */
export function firstPage(
  model: CompiledModel,
  instance: object,
  prefix: string,
  only: Only,
  environment: Environment,
  carried: readonly Entry[] = [],
): WizardPage {
  const steps = new Steps(model, instance, instance, only, environment);
  const step = steps.at(undefined);
  const entries = (): Entry[] => carried.filter(([name]) => !step.fields.some(({ wireName }) => wireName === name));
  return pageOf(steps, step, entries, prefix, environment);
}

export function pageAfterPost(form: BoundForm, keptFiles: ReadonlyMap<File, string>): WizardPage | undefined {
  const steps = stepsOf(form);
  if (!steps) return undefined;
  const { root, prefix, environment } = form.state;
  const step = currentOf(form, steps);
  const entries = (): Entry[] => {
    const passwords = postedEntries(form, ({ name }) => holds(step, name), keptFiles).filter(
      ([name, text]) => text !== '' && isPasswordName(root.compiled, name, environment.models),
    );
    return [...postedEntries(form, ({ name }) => !holds(step, name), keptFiles), ...passwords].filter(
      ([name]) => !isCommand(name),
    );
  };
  return pageOf(steps, step, entries, prefix, environment, form.status === 200 && !form.state.post.hasCommand);
}
