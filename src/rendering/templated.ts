import { ModelError } from '../metadata/model-error.js';
import { type AnySelector, segmentsOf } from '../metadata/paths.js';
import { hiddenInput, mergeAttributes } from './attributes.js';
import { Call } from './call.js';
import { FieldView } from './field-view.js';
import type { EditorOptions } from './html-helper.js';
import { whenShown } from './live/conditions.js';
import { nextTemplate } from './next-template.js';
import { carriedInputs, listNotes } from './notes.js';
import { placeAt } from './places/find.js';
import { fieldsOf, instanceOf } from './places/objects.js';
import type { Place } from './places/place.js';
import { NOTHING, SafeHtml } from './safe-html.js';
import { Scope } from './scope.js';
import { fromStencil } from './stencil.js';
import type { TemplateField } from './template-field.js';
import type { Mode } from './templates/choice.js';
import type { Template } from './templates/store.js';

export type Target = AnySelector | TemplateField | undefined;

/** The half of the helper that picks and runs templates. */
export abstract class TemplatedHelper {
  /** `isInTemplate` says that `call` is under way, so that asking for the same field carries it on. */
  constructor(
    protected readonly call: Call,
    private readonly isInTemplate: boolean,
  ) {}

  protected abstract scopedTo(call: Call): unknown;

  editorFor(target?: Target, options?: EditorOptions): SafeHtml {
    return this.editor(this.callFor(target, options));
  }

  displayFor(target?: Target, options?: EditorOptions): SafeHtml {
    const call = this.callFor(target, options);
    return this.isOwn(call) || call.place.isShown ? this.#next(call, 'Display') : NOTHING;
  }

  editorForModel(options?: EditorOptions): SafeHtml {
    this.#assertHasFields();
    return this.editorFor(undefined, options);
  }

  displayForModel(options?: EditorOptions): SafeHtml {
    this.#assertHasFields();
    return this.displayFor(undefined, options);
  }

  fieldFor(target?: Target, options?: EditorOptions): SafeHtml {
    const place = this.placeOf(target);
    const isAsDeclared = !options && !this.call.isLocked && place !== this.call.place;
    const known = isAsDeclared ? fromStencil(place, this) : undefined;
    if (known !== undefined) {
      place.page.size.countField(place);
      return new SafeHtml(known + this.#identities(place));
    }
    const call = this.callAt(place, options);
    call.isFramed = true;
    return this.control(call, place.page.templates.first('Parts/Field'));
  }

  rowFor(target?: Target, options?: EditorOptions): SafeHtml {
    const call = this.callFor(target, options);
    if (!call.place.row)
      throw new ModelError(
        `"${call.place.path}" is not a row. Write html.rowFor(m => m.list[0]), or pass one of field.rows.`,
      );
    const { size } = call.place.page;
    const before = size.markup;
    const row = this.control(call, call.place.page.templates.first('Parts/Row'));
    size.countRow(call.place, row.markup.length, before);
    // Reading a joined string makes V8 fuse its pieces, so a long list does not keep them all alive.
    row.markup.charCodeAt(0);
    return row;
  }

  readOnlyIfFor(target: Target, flag: boolean, options?: EditorOptions): SafeHtml {
    const call = this.callFor(target, options);
    call.isLocked ||= Boolean(flag);
    return this.editor(call);
  }

  protected placeOf(target: Target): Place {
    if (target === undefined || target === '') return this.call.place;
    if (target instanceof FieldView) return target.call.place;
    if (typeof target !== 'string' && typeof target !== 'function') {
      throw new TypeError(
        "A helper takes a selector, not a value. Write html.editorFor(m => m.name), or html.editorFor('name').",
      );
    }
    return placeAt(this.call.place, segmentsOf(target));
  }

  protected isOwn({ place }: Call): boolean {
    return this.isInTemplate && place === this.call.place;
  }

  protected callFor(target: Target, options?: EditorOptions): Call {
    return this.callAt(this.placeOf(target), options);
  }

  private callAt(place: Place, options?: EditorOptions): Call {
    const call =
      this.isInTemplate && place === this.call.place
        ? this.call.fork()
        : new Call(place, this.call.data, this.call.isLocked);
    if (!options) return call;
    call.template = options.template ?? call.template;
    // What the view asked for wins over what a template on the way adds.
    if (options.attributes) call.attributes = mergeAttributes(options.attributes, call.attributes);
    if (options.data) call.data = { ...call.data, ...options.data };
    if (call.attributes?.id) call.controlId = String(call.attributes.id);
    return call;
  }

  /** Draws a part of a field under the field's `ShowIf`, unless a template of that field is drawing it. */
  protected shown(call: Call, element: 'div' | 'span', draw: () => SafeHtml): SafeHtml {
    if (this.isOwn(call)) return draw();
    const { place } = call;
    const drawn = place.plan.showIf.length === 0 ? draw() : whenShown(place, element, draw);
    if (place.controls === 0 || call.isLocked) return drawn;
    const more =
      drawn === NOTHING
        ? place.controls === 1 && element === 'div'
          ? carriedInputs(place)
          : ''
        : this.#identities(place);
    return more === '' ? drawn : new SafeHtml(drawn.markup + more);
  }

  /** What tells the rows at and above a place apart, where the view or template has not drawn it. */
  #identities(place: Place): string {
    let markup = '';
    // Within a template, the row's own helper call is still to end, and will do it.
    for (
      let at: Place | undefined = place;
      at?.parent && !(this.isInTemplate && at === this.call.place);
      at = at.parent
    ) {
      if (!at.row || at.isLocked || at.templateDepth > 0 || !at.parent.plan.item) continue;
      if (!at.parent.isNoted) markup += listNotes(at.parent);
      const keys =
        at.plan.shape === 'object' && at.original ? fieldsOf(at).filter(({ plan }) => plan.isKey && plan.inEditor) : [];
      for (const key of keys) {
        if (key.controls > 0 || key.isNoted) continue;
        key.isNoted = true;
        markup += hiddenInput(key.name, key.text);
      }
    }
    return markup;
  }

  /** A field that is drawn again gets another id. */
  protected claimId(call: Call): void {
    if (this.isOwn(call)) return;
    if (!call.isLocked) call.place.page.size.countField(call.place);
    if (++call.place.controls > 1) call.controlId ??= `${call.place.id}-${call.place.controls}`;
  }

  protected control(call: Call, template: Template): SafeHtml {
    this.claimId(call);
    return this.shown(call, 'div', () => this.run(template, call));
  }

  protected editor(call: Call): SafeHtml {
    this.claimId(call);
    return this.shown(call, 'div', () => this.#next(call, 'Editor'));
  }

  run(template: Template, call: Call): SafeHtml {
    const drawn = new Scope(template, call, this.scopedTo(call)).run();
    return call.after ? new SafeHtml(drawn.markup + [...call.after.values()].join('')) : drawn;
  }

  #next(call: Call, mode: Mode): SafeHtml {
    // The `template` option names a template of the mode that it was given for.
    if (call.used && call.mode !== mode && call.template === this.call.template) call.template = undefined;
    call.mode = mode;
    const template = nextTemplate(call);
    call.used = call.used ? [...call.used, template] : [template];
    return this.run(template, call);
  }

  #assertHasFields(): void {
    const { place } = this.call;
    if (place.parent || place.plan.item || instanceOf(place).model.fields.length > 0) return;
    throw new ModelError(
      `The model is ${place.plan.type === Object ? 'a plain object' : `a ${place.plan.type.name}`}, which has no fields. Pass an instance of a class with decorated properties, or return json(value).`,
    );
  }
}
