import { isFixedText, NO_INSTANCE, unavailable } from '../metadata/instances/environment.js';
import { breaksDerivedRule } from '../metadata/instances/rule-tests.js';
import { hasConditionalRules } from './client/rules.js';
import { flat } from './common/shared-field.js';
import { BoundField } from './fields/bound-field.js';
import { type RunTemplate, TemplateContext } from './fields/template-context.js';
import { fitting, inputText, type Kind } from './markup/kinds.js';
import { Ids } from './page/ids.js';
import type { Page } from './page/page.js';

// The only templates that do not run for every request: the package's own `Parts/Field` around one of these editors of
// its own. They are run once, on a page that has no request and no instance, and their markup is filled in from then on.

/** Each with its kind of control, and a text that such a control can hold. */
const EDITORS = new Map<string, [kind: Kind, sample: string]>([
  ['String', ['text', 'a']],
  ['Number', ['text', 'a']],
  ['Decimal', ['text', 'a']],
  ['Currency', ['text', 'a']],
  ['Percent', ['text', 'a']],
  ['PhoneNumber', ['tel', 'a']],
  ['EmailAddress', ['email', 'a']],
  ['Url', ['url', 'a']],
  ['Date', ['date', '2000-01-01']],
  ['Boolean', ['checkbox', '']],
]);

/** What stands for the name and the id of a field that is nested or in a row. */
const ANY_NAME = { text: '\0name\0', escaped: '\0name\0', path: '', id: '\0id\0' };

/** A field that knows nothing but the `state` of a real one, as `drawPrepared` lists it. */
function blankField(
  { compiled, shared, scope, page, value, mayHide }: BoundField,
  hasOwnName: boolean,
  text: string,
): BoundField {
  const blankPage: Page = {
    environment: page.shared.environment,
    templates: page.templates,
    classes: page.classes,
    shared: page.shared,
    ids: new Ids(),
    form: undefined,
    links: undefined,
    isTable: false,
    displayOnly: undefined,
    unmerged: [],
    host: unavailable('the request'),
    labels: unavailable('a lookup'),
    size: unavailable('the page'),
  };
  const { contentFor, isInOptional } = scope;
  const nowhere = { parent: undefined, owner: undefined, only: undefined, label: undefined, templateDepth: 0 };
  const field = new BoundField(
    {
      page: blankPage,
      container: NO_INSTANCE,
      contentFor,
      isInOptional,
      mayHide,
      isLocked: false,
      merges: false,
      ...nowhere,
    },
    { compiled, name: hasOwnName ? shared.name : ANY_NAME, value: value === true || value === null ? value : false },
  );
  return Object.defineProperties(field, { text: { value: text }, mayHide: { value: mayHide } });
}

/** The markup in pieces. Every second one names a gap. */
function prepare(field: BoundField, run: RunTemplate): string[] {
  const markup = new TemplateContext(field, unavailable("a view's data"), run).run(field.page.templates.frame);
  const marked = field.text ? markup.replace(` value="${field.text}"`, ' value="\0text\0"') : markup;
  return marked.split(/\0(name|id|text)\0/).map(flat);
}

function editorOf(context: TemplateContext): [kind: Kind, sample: string] | undefined {
  const { field } = context;
  const { compiled, shared, scope, page } = field;
  const { templates, layout } = shared.candidates('Editor');
  const editor = templates[0]?.isBuiltIn && page.templates.frame.isBuiltIn ? EDITORS.get(templates[0].name) : undefined;
  const isAsDeclared =
    editor !== undefined &&
    field.content === undefined &&
    !compiled.isWriteOnly &&
    layout === (editor[0] === 'checkbox' ? 'checkbox' : 'control') &&
    shared.hasFixedAttributes &&
    shared.label !== undefined &&
    scope.label === undefined &&
    isFixedText(compiled.description, page.environment) &&
    !hasConditionalRules(field);
  const isUsual =
    isAsDeclared &&
    !context.isLocked &&
    context.controlId === undefined &&
    field.errors.length === 0 &&
    !(scope.owner && breaksDerivedRule(compiled, scope.owner.before)) &&
    fitting(editor[0], field).kind === editor[0];
  return isUsual ? editor : undefined;
}

/** What `fieldFor` with no options draws, or undefined where the templates must run. */
export function drawPrepared(context: TemplateContext): string | undefined {
  const editor = editorOf(context);
  if (editor === undefined) return undefined;
  const { field } = context;
  const { shared, id, value, scope, mayHide } = field;
  const hasOwnName = field.fullName === shared.name && id === shared.name.id;
  const state = [
    hasOwnName,
    value === true,
    value === null,
    scope.isInOptional,
    mayHide === 'client',
    mayHide === 'server',
  ];
  const key = state.reduce((bits, holds) => bits * 2 + Number(holds), 0);
  let pieces = shared.prepared.get(key);
  if (pieces === undefined) {
    pieces = prepare(blankField(field, hasOwnName, editor[1]), context.runTemplate);
    shared.prepared.set(key, pieces);
  }
  let markup = pieces[0] as string;
  for (let at = 1; at < pieces.length; at += 2)
    markup +=
      (pieces[at] === 'text' ? inputText(field.text) : pieces[at] === 'id' ? id : field.escapedName) + pieces[at + 1];
  return markup;
}
