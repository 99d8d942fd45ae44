import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { type Environment, isFixedText, NO_INSTANCE, textOf } from '../../metadata/instances/environment.js';
import { hasFixedMessage } from '../../metadata/instances/rule-messages.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import { type Attributes, writeAttributes } from '../markup/attributes.js';
import { type FieldName, nameFrom } from '../markup/field-name.js';
import { escapeHtml } from '../markup/safe-html.js';
import { type Layout, layoutUnder, type Mode, templatesFor } from '../templates/candidates.js';
import type { Template, TemplateSet } from '../templates/store.js';
import { type ControlFacts, isSameFacts } from './control-facts.js';
import { modelAttributes } from './model-attributes.js';
import { ownRule, rulesOf } from './own-rules.js';

// All that pages share is made in this folder, from a model, a language and a set of templates. Nothing here is given a
// request, an instance or `locals`, and asking its environment for any of them throws.

/** The templates that could draw a field, in the order they are tried. */
export interface Candidates {
  readonly templates: readonly Template[];
  readonly layout: Layout;
}

export interface WrittenAttributes {
  readonly attributes: Attributes;
  readonly markup: string;
}

export function candidatesFor(set: TemplateSet, mode: Mode, compiled: CompiledField, type = compiled.type): Candidates {
  const templates = templatesFor(set, mode, compiled, type);
  return { templates, layout: layoutUnder(templates[0]?.name, compiled) };
}

/** What every page has in common of one field. */
export class SharedField {
  /** Its own part of its name. */
  readonly name: FieldName;
  /** Escaped. Undefined where a function gives it, or it is translated. */
  readonly label: string | undefined;
  /** Whether its control's attributes follow from the `ControlFacts` alone. */
  readonly hasFixedAttributes: boolean;
  /** The markup of the package's own templates for it, by its state. */
  readonly prepared = new Map<number, readonly string[]>();
  readonly #candidates: Partial<Record<Mode, Candidates>> = { Editor: undefined, Display: undefined };
  readonly #attributes: (WrittenAttributes & { readonly facts: ControlFacts })[] = [];

  constructor(
    private readonly compiled: CompiledField,
    private readonly environment: Environment,
    private readonly templates: TemplateSet,
  ) {
    const { displayName, prompt, choices, dependsOn } = compiled;
    const hasFixedLabel = isFixedText(displayName, environment);
    this.name = nameFrom(compiled.wireName, compiled.name);
    this.label = hasFixedLabel ? escapeHtml(textOf(displayName, compiled, NO_INSTANCE, environment)) : undefined;
    this.hasFixedAttributes =
      isFixedText(prompt, environment) &&
      (hasFixedLabel || !environment.message.namesLabel) &&
      !(choices && dependsOn.length > 0) &&
      rulesOf(compiled).every((rule) => rule.kind !== 'remote' && hasFixedMessage(rule, compiled, environment));
  }

  candidates(mode: Mode): Candidates {
    this.#candidates[mode] ??= candidatesFor(this.templates, mode, this.compiled);
    return this.#candidates[mode];
  }

  attributes(facts: ControlFacts): WrittenAttributes {
    for (const known of this.#attributes) if (isSameFacts(known.facts, facts)) return known;
    const { compiled, environment } = this;
    const source = { compiled, environment, container: NO_INSTANCE };
    const rules = rulesOf(compiled).flatMap((rule) => ownRule(rule, source, facts) ?? []);
    const attributes = modelAttributes(source, facts, this.templates.store.theme.classes, { rules });
    const made = { facts, attributes, markup: flat(writeAttributes(attributes)) };
    this.#attributes.push(made);
    return made;
  }
}

/** V8 keeps a joined string as a tree of its pieces, which every page that holds it would walk. */
export const flat = (markup: string): string => [...markup].join('');

/** The shared part of all fields, in one language and under one set of templates. */
export class SharedFields {
  /** The end of every autocomplete's settings. */
  readonly suggestTexts: { readonly json: string; readonly escaped: string };
  readonly #fields = new WeakMap<CompiledField, SharedField>();

  constructor(
    readonly environment: Environment,
    readonly templates: TemplateSet,
  ) {
    const { message } = environment;
    const texts: SuggestSettings['texts'] = {
      loading: message('suggestLoading'),
      none: message('suggestNone'),
      failed: message('suggestFailed'),
      count: message('suggestCount'),
      more: message('suggestMore'),
      remove: message('remove'),
      added: message('suggestAdded'),
      removed: message('suggestRemoved'),
      required: message('suggestRequired'),
    };
    const json = `,"texts":${JSON.stringify(texts)}}`;
    this.suggestTexts = { json, escaped: flat(escapeHtml(json)) };
  }

  of(compiled: CompiledField): SharedField {
    let field = this.#fields.get(compiled);
    if (!field) {
      field = new SharedField(compiled, this.environment, this.templates);
      this.#fields.set(compiled, field);
    }
    return field;
  }
}
