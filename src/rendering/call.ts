import type { ChoiceList } from '../metadata/choices.js';
import type { Suggestions } from '../metadata/decorators/auto-complete.js';
import type { Attributes } from './attributes.js';
import type { Place } from './places/place.js';
import type { Mode } from './templates/choice.js';
import type { Template } from './templates/store.js';

export type ViewData = Record<string, unknown>;

/** How a field's label stands to its editor: above it, after its checkbox, as a legend, or not at all. */
export type Layout = 'control' | 'checkbox' | 'group' | 'hidden';

/** One helper call for one place. A template that asks for its own field carries the call on. */
export class Call {
  mode: Mode = 'Editor';
  template: string | undefined = undefined;
  attributes: Attributes | undefined = undefined;
  choices: ChoiceList | undefined = undefined;
  suggestions: Suggestions | undefined = undefined;
  layout: Layout | undefined = undefined;
  /** The id of the control, where it is not the place's own. */
  controlId: string | undefined = undefined;
  /** Whether `fieldFor` draws the label, description and message around it. */
  isFramed = false;
  /** The templates that have had their turn. */
  used: readonly Template[] | undefined = undefined;
  isLocked: boolean;
  /** Markup to follow the template that is running, by what it is for. */
  after: Map<string, string> | undefined = undefined;

  constructor(
    readonly place: Place,
    public data: ViewData,
    looksLocked: boolean,
  ) {
    this.isLocked = looksLocked || place.isLocked;
  }

  get id(): string {
    return this.controlId ?? this.place.id;
  }

  /** What the ids of the description and the message start with. */
  get partsId(): string {
    return this.isFramed ? this.id : this.place.id;
  }

  fork(): Call {
    const call = new Call(this.place, this.data, this.isLocked);
    call.mode = this.mode;
    call.template = this.template;
    call.attributes = this.attributes;
    call.choices = this.choices;
    call.suggestions = this.suggestions;
    call.layout = this.layout;
    call.controlId = this.controlId;
    call.isFramed = this.isFramed;
    call.used = this.used;
    return call;
  }
}
