import { isCheckbox } from '../metadata/value-text.js';
import { Call } from './call.js';
import { type ControlKind, fitting, oneLine } from './control-kinds.js';
import { isPlain } from './controls.js';
import { nextTemplate } from './next-template.js';
import { Place } from './places/place.js';
import { escapeHtml, type SafeHtml } from './safe-html.js';
import type { Template } from './templates/store.js';

// The simplest built-in templates give the same markup for a field every time, but for its name, id and
// text. So they are run once on stand-ins for those three, and the result is kept with holes in it.
// An application's own template may depend on anything, and so is run every time.

const NAME = '\uE000';
const ID = '\uE001';
const TEXT = '\uE002';
const HOLE = /([\uE000-\uE002])/;

/** Each template that this holds for, with its kind of control and a text that the control can hold. */
const STAND_INS = new Map<string, [ControlKind, string]>([
  ['String', ['text', TEXT]],
  ['Number', ['text', TEXT]],
  ['Currency', ['text', TEXT]],
  ['PhoneNumber', ['tel', TEXT]],
  ['EmailAddress', ['email', 'stand@in']],
  ['Url', ['url', TEXT]],
  ['Date', ['date', '1111-11-11']],
  ['Boolean', ['checkbox', '']],
]);

export class Stencil {
  /** Markup at the even places, and holes at the odd ones. */
  readonly #pieces: string[];
  /** What stands before and after the text, for the name and id that the field has at the top of a form. */
  readonly #top: string[];

  constructor(
    readonly kind: ControlKind,
    markup: string,
    { plan }: Place,
  ) {
    this.#pieces = markup.split(HOLE).map(compact);
    this.#top = this.#fill(escapeHtml(plan.wireName), plan.idPart, TEXT).split(TEXT).map(compact);
  }

  draw(place: Place): string {
    const text = this.#top.length === 1 ? '' : escapeHtml(oneLine(place.text));
    if (place.name !== place.plan.wireName || place.id !== place.plan.idPart)
      return this.#fill(escapeHtml(place.name), place.id, text);
    return this.#top[0] + text + (this.#top[1] ?? '');
  }

  #fill(name: string, id: string, text: string): string {
    const pieces = this.#pieces;
    let markup = pieces[0] as string;
    for (let at = 1; at < pieces.length; at += 2)
      markup += (pieces[at] === ID ? id : pieces[at] === NAME ? name : text) + pieces[at + 1];
    return markup;
  }
}

/** A piece of a string with holes takes two bytes a character, and so would every page made from it. */
const compact = (text: string): string => JSON.parse(JSON.stringify(text));

interface Runner {
  run(template: Template, call: Call): SafeHtml;
}

function cut(place: Place, runner: Runner): Stencil | null {
  const frame = place.page.templates.first('Parts/Field');
  const editor = nextTemplate(new Call(place, {}, false));
  const standIn = frame.isBuiltIn && editor.isBuiltIn ? STAND_INS.get(editor.name) : undefined;
  if (!standIn) return null;
  const [kind, text] = standIn;
  // Only a two-state box is the same for every value but true.
  if (kind === 'checkbox' && (place.plan.blank === null || !isCheckbox(place.plan))) return null;
  const draw = (name: string, id: string, shown: string): string => {
    const dummy = Object.assign(new Place(place.page, place.parent, place.plan, place.value, place.path, name), {
      holder: place.holder,
    });
    dummy.assume(id, shown);
    return runner.run(frame, Object.assign(new Call(dummy, {}, false), { isFramed: true })).markup;
  };
  // A label could hold the very characters that mark the holes.
  if (HOLE.test(draw(place.plan.wireName, 'id', ''))) return null;
  return new Stencil(kind, draw(NAME, ID, text).replace(` value="${text}"`, ` value="${TEXT}"`), place);
}

/** What `fieldFor` gives for a field with no options, where a stencil can give it. */
export function fromStencil(place: Place, runner: Runner): string | undefined {
  if (place.plan.shape !== 'scalar' || place.controls > 0 || place.isLocked || !place.hasFixedTexts) return undefined;
  if (place.errors.length > 0 || !isPlain(place)) return undefined;
  const { stencils } = place.wording;
  const variant = place.value === true ? 1 : 0;
  if (stencils[variant] === undefined) stencils[variant] = cut(place, runner);
  const stencil = stencils[variant];
  if (!stencil || fitting(stencil.kind, place) !== stencil.kind) return undefined;
  place.controls++;
  return stencil.draw(place);
}
