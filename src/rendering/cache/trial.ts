import { hasFixedChoices } from '../controls/choices.js';
import type { BoundField, Recorder } from '../fields/bound-field.js';
import { FieldView } from '../helpers/field-view.js';
import type { HelperFactory } from '../helpers/variables.js';
import { render, Variables } from '../helpers/variables.js';
import { SafeHtml } from '../markup/safe-html.js';
import type { DrawOptions, Turn } from '../templates/template-context.js';
import { TemplateContext } from '../templates/template-context.js';
import type { Gap } from './cached-markup.js';

// A template is tried on a stand-in. If it asks only for what is below, its markup serves every instance. If it
// asks for anything else, such as the field's value, the trial ends, and the template is a gap that runs every time.

const FIXED_PROPERTIES = new Set<unknown>([
  'layout',
  'width',
  'isLocked',
  'attributes',
  'attributesFor',
  'marker',
  'currency',
  'percentSign',
  'locale',
  'direction',
  'message',
]);
/** Those too, where they are given no selector and no data. */
const OWN_FIELD_HELPERS = /^(label|description|validationMessage|editor|textBox|password|checkBox|dropDownList)For$/;

function hasFixedMetadata({ compiled, page }: BoundField): boolean {
  const isSimple = (value: unknown): boolean => value !== Object(value);
  return (
    !compiled.hasFunctionText && !page.environment.translate && Object.values(compiled.additionalValues).every(isSimple)
  );
}

class Trial {
  hasEnded = false;

  constructor(private readonly field: BoundField) {}

  watch(target: object): object {
    return new Proxy(target, { get: (_, name) => this.#get(target, name) });
  }

  #end(): never {
    this.hasEnded = true;
    throw new Error('The template depends on the instance.');
  }

  #get(target: object, name: string | symbol): unknown {
    if (name === 'choices' && target instanceof FieldView && hasFixedChoices(this.field))
      return this.#choicesOf(target);
    const isHelper = OWN_FIELD_HELPERS.test(String(name));
    if (!isHelper && !FIXED_PROPERTIES.has(name) && !(name === 'metadata' && hasFixedMetadata(this.field))) this.#end();
    const value: unknown = Reflect.get(target, name);
    if (typeof value !== 'function') return this.#seal(value);
    return (first?: unknown, second?: DrawOptions) => {
      const isOwn = !isHelper || (!first && !second?.data);
      return isOwn && first !== 'choices' ? this.#seal(value.call(target, first, second)) : this.#end();
    };
  }

  /** A choice's id is made of the field's, which is a gap. */
  #choicesOf({ choices }: FieldView): FieldView['choices'] {
    for (const { items } of choices)
      for (const choice of items) Object.defineProperty(choice, 'id', { get: () => this.#end() });
    return choices;
  }

  /** Markup with gaps may be printed, but not looked into. */
  #seal(value: unknown): unknown {
    const end = (): never => this.#end();
    return value instanceof SafeHtml
      ? Object.assign(new SafeHtml(value.markup), { toString: end, toHTML: end })
      : value;
  }
}

/** It holds nothing of the page that the trial was made on. */
function runEachTime(
  { isLocked, mode, options, controlId, isFramed, turn }: TemplateContext,
  helperFor: HelperFactory,
): Gap['write'] {
  return (field, { data }) =>
    render(new TemplateContext(field, data, isLocked, mode, options, controlId, isFramed, turn), helperFor);
}

/** The markup of the template whose turn it is, with gaps. */
export function tryTemplate(context: TemplateContext, recorder: Recorder, helperFor: HelperFactory): string {
  const { template } = context.turn as Turn;
  const standIn = context.field;
  const trial = new Trial(standIn);
  const variables = Object.create(new Variables(template, context, helperFor), {
    html: { value: trial.watch(helperFor(context)) },
    field: { value: trial.watch(new FieldView(standIn, context)) },
  });
  try {
    const markup = template.isSelfContained && context.finish(template.render(variables));
    if (markup !== false && !trial.hasEnded) return markup;
  } catch {
    // An error of the template's own comes again when it runs for the instance.
  }
  return recorder.gap(runEachTime(context, helperFor));
}
