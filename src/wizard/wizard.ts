import type { Judge } from '../binding/bind.js';
import { postedUnder } from '../binding/bind.js';
import type { BoundForm, FormStep } from '../binding/form.js';
import { Post } from '../binding/input/post.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Environment } from '../metadata/instances/environment.js';
import { isCommand, memberPath, splitPath, WIRE } from '../metadata/paths.js';
import type { Only } from '../offer/only.js';
import { hiddenInput } from '../rendering/markup/attributes.js';
import { SafeHtml } from '../rendering/markup/safe-html.js';
import { isWizard } from './decorator.js';
import type { Entry } from './entries.js';
import { addEntries, isPasswordName, postedEntries } from './entries.js';
import type { Step } from './steps.js';
import { holds, REVIEW, Steps } from './steps.js';

// The state travels in the page: what was posted for the other steps, sealed. A post of one step is joined with
// it, and bound as a whole form. So a wizard has no binding of its own, and only decides what is validated.

const NAMES = { state: '$wizard', step: '$step', go: '$go' };
const PURPOSE = 'wizard';

interface State {
  /** Entries are text in a locale and a zone, so a wizard stays in those that it began in. */
  locale: string;
  timeZone: string;
  entries: Entry[];
}

/** The step that each form shows, or undefined where it was validated whole and its errors decide. */
const positions = new WeakMap<BoundForm, string>();

function stepsOf(form: BoundForm): Steps | undefined {
  const { root, only, environment } = form.state;
  const model = environment.models.modelOf(root.compiled, root.value);
  return isWizard(model) ? new Steps(model, form.model, root.before as object, only, environment) : undefined;
}

function currentOf(form: BoundForm, steps: Steps): Step {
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

function judgeStep(id: string, go: string | undefined): Judge {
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

export interface JoinedPost {
  readonly post: Post;
  readonly judge: Judge;
  readonly region: { locale?: string; timeZone?: string };
}

/** Joins the post of one step with the state that it carries. Undefined where it carries none. */
export function joinSteps(
  sent: Post,
  model: CompiledModel,
  prefix: string,
  { secrets, models }: Pick<Environment, 'secrets' | 'models'>,
): JoinedPost | undefined {
  const posted = postedUnder(sent, prefix);
  const sealed = posted?.textAt(NAMES.state);
  if (!posted || sealed === undefined || sent.isJson) return undefined;
  const state = secrets.unseal(PURPOSE, sealed) as State | undefined;
  const isPassword = (name: string): boolean => isPasswordName(model.root, name, models);
  const own = [...(posted.children ?? [])]
    .filter(([name]) => !Object.values(NAMES).includes(name))
    .flatMap(([name, child]) => child.pairs(name));
  const typed = new Set(own.filter(([, value]) => value !== '').map(([name]) => name));
  const present = new Set(own.map(([name]) => splitPath(name)[0]));
  const named = new Set(own.map(([name]) => name));
  // Of a field that is on this step, only a password is carried, for as long as its box is there and left blank.
  const carried = (state?.entries ?? []).filter(
    ([name]) =>
      name === WIRE.was ||
      !present.has(splitPath(name)[0]) ||
      (named.has(name) && !typed.has(name) && isPassword(name)),
  );
  const held = new Set(carried.map(([name]) => name));
  const entries = [...own.filter(([name]) => name === WIRE.was || !held.has(name)), ...carried];
  const marks = entries
    .filter(([name, value]) => value !== '' && isPassword(name))
    .map(([name]): Entry => [memberPath(name, WIRE.held), '1']);
  const post = addEntries(
    Object.assign(new Post(sent.limits), { isExpired: sent.isExpired }),
    [...entries, ...marks],
    prefix,
  );
  const id = posted.textAt(NAMES.step) ?? '';
  const lost: Judge = async (form, check) => {
    await pauseAt(id === REVIEW ? undefined : id)(form, check);
    form.report('', form.state.environment.message('expired'));
  };
  return {
    post,
    judge: state ? judgeStep(id, posted.textAt(NAMES.go)) : lost,
    region: { locale: state?.locale, timeZone: state?.timeZone },
  };
}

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
    fields: shown.filter(({ inDisplay }) => inDisplay).map((field) => field.name),
  }));
  const wizard = {
    name: step.name,
    index: steps.all.indexOf(step),
    count: steps.all.length,
    isLast: step.id === REVIEW,
    button: memberPath(prefix, NAMES.go),
    sections,
    takesFocus,
    get state(): SafeHtml {
      const sealed = secrets.seal(PURPOSE, {
        locale: context.locale,
        timeZone: context.timeZone,
        entries: entries(),
      } satisfies State);
      return new SafeHtml(
        hiddenInput(memberPath(prefix, NAMES.state), sealed) + hiddenInput(memberPath(prefix, NAMES.step), step.id),
      );
    },
  };
  return { wizard, only: step.fields.map(({ name }) => name) };
}

/** The first step, for a model that has not been posted yet. */
export function firstPage(
  model: CompiledModel,
  instance: object,
  prefix: string,
  only: Only,
  environment: Environment,
): WizardPage {
  const steps = new Steps(model, instance, instance, only, environment);
  return pageOf(steps, steps.at(undefined), () => [], prefix, environment);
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
