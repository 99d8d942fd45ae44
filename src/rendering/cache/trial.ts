import { type AnySelector, segmentsOf } from '../../metadata/paths.js';
import { hasFixedChoices } from '../controls/choices.js';
import type { BoundField, Recorder } from '../fields/bound-field.js';
import { modelOf } from '../fields/bound-object.js';
import { FieldView } from '../helpers/field-view.js';
import type { TemplateField } from '../helpers/template-field.js';
import { render, Variables } from '../helpers/variables.js';
import { SafeHtml } from '../markup/safe-html.js';
import { type DrawOptions, TemplateContext, type Turn } from '../templates/template-context.js';
import type { Gap } from './cached-markup.js';
import { childMark, type DrawChild, hasFixedFields, withChildGaps } from './child-gaps.js';

// A template is tried on a stand-in. If it asks only for what is below, its markup serves every instance. If it
// asks for anything else, such as the field's value, the trial ends, and the template is a gap that runs every time.

const FIXED_PROPERTIES = new Set<unknown>([
  'hasName',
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
  /** What the template holds in place of an object's fields, each with its name. It can only hand them to a helper. */
  readonly #children = new Map<unknown, string>();

  constructor(private readonly context: TemplateContext) {}

  watch(target: object): object {
    return new Proxy(target, { get: (_, name) => this.#get(target, name) });
  }

  #end(): never {
    this.hasEnded = true;
    throw new Error('The template depends on the instance.');
  }

  #isFixed(name: string | symbol): boolean {
    const { field } = this.context;
    if (name === 'metadata') return hasFixedMetadata(field);
    if (name === 'errors') return field.errors.length === 0;
    if (name === 'name') return !field.cache.isRelative;
    return name === 'id' ? this.context.id === field.cache.name.id : FIXED_PROPERTIES.has(name);
  }

  #get(target: object, name: string | symbol): unknown {
    const { field } = this.context;
    if (target instanceof FieldView) {
      if (name === 'choices' && hasFixedChoices(field)) return this.#choicesOf(target);
      if (name === 'fields' && hasFixedFields(field)) return this.#hide(target.fields);
      if (name === 'groups' && hasFixedFields(field))
        return target.groups.map(({ name, items }) => ({ name, items: this.#hide(items) }));
    }
    const isHelper = OWN_FIELD_HELPERS.test(String(name)) || name === 'fieldFor';
    if (!isHelper && !this.#isFixed(name)) this.#end();
    const value: unknown = Reflect.get(target, name);
    if (typeof value !== 'function') return this.#seal(value);
    return (first?: unknown, second?: DrawOptions) => {
      if (first && !second && (name === 'fieldFor' || name === 'editorFor'))
        return this.#child(first, name === 'fieldFor');
      const isOwn = !isHelper || (!first && !second?.data);
      return isOwn && first !== 'choices' ? this.#seal(value.call(target, first, second)) : this.#end();
    };
  }

  #hide(views: readonly TemplateField[]): object[] {
    return views.map(({ metadata }) => {
      const hidden = new Proxy({}, { get: () => this.#end(), has: () => this.#end() });
      this.#children.set(hidden, metadata.name);
      return hidden;
    });
  }

  #child(target: unknown, isFramed: boolean): unknown {
    const [name = '', deeper] = this.#children.has(target)
      ? [this.#children.get(target)]
      : segmentsOf(target as AnySelector);
    const at = this.context.field.decide(modelOf)?.indexOf(name) ?? -1;
    return at < 0 || deeper !== undefined ? this.#end() : this.#seal(new SafeHtml(childMark(at, isFramed)));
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
function runEachTime({ isLocked, mode, options, controlId, isFramed, turn }: TemplateContext): Gap['write'] {
  return (field, { data }) =>
    render(new TemplateContext(field, data, isLocked, mode, options, controlId, isFramed, turn));
}

/** The markup of the template whose turn it is, with gaps. */
export function tryTemplate(context: TemplateContext, recorder: Recorder, draw: DrawChild): string {
  const { template } = context.turn as Turn;
  const standIn = context.field;
  const trial = new Trial(context);
  const variables = Object.create(new Variables(template, context), {
    html: { value: trial.watch(standIn.page.helperFor(context)) },
    field: { value: trial.watch(new FieldView(standIn, context)) },
  });
  try {
    const markup = template.isSelfContained && context.finish(template.render(variables));
    if (markup !== false && !trial.hasEnded) return withChildGaps(markup, context, recorder, draw);
  } catch {
    // An error of the template's own comes again when it runs for the instance.
  }
  return recorder.gap(runEachTime(context));
}
