import { existsSync, readdirSync } from 'node:fs';
import { cruds } from '../../crud/crud.js';
import { defineCrud } from '../../crud/definition.js';
import { routeOf } from '../../http/controllers/routes.js';
import type { Services } from '../../http/services.js';
import { leafOf, variantsOf } from '../../metadata/compile/compile-field.js';
import { declarationsOf } from '../../metadata/compile/declarations.js';
import { blame, Registry } from '../../metadata/compile/registry.js';
import { classBuilder } from '../../metadata/compile/shape.js';
import { type annotating, CLASS, lineageOf } from '../../metadata/decorators/annotations.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { namedTemplates } from '../../rendering/templates/candidates.js';
import { TemplateSet } from '../../rendering/templates/store.js';

export interface Mistake {
  /** `file:line`. */
  location?: string;
  message: string;
}

type Traced = NonNullable<typeof annotating.traced>;

const isClass = (value: unknown): value is AnyClass =>
  typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));

/** The classes that only hand annotations on to a model: its bases, and those it borrows from. */
function donorsOf(type: AnyClass): AnyClass[] {
  const lender = classBuilder(type).borrowsFrom?.();
  return [...lineageOf(type).slice(1), ...(lender ? lineageOf(lender) : [])];
}

/** The module's exported classes, also within arrays, and any others that were seen being annotated. */
export function findModels(exported: object, traced: Traced): AnyClass[] {
  const { default: whole } = exported as { default?: unknown };
  const named = [...Object.values(exported), ...Object.values(whole ?? {})].flat().filter(isClass);
  const seen = [...traced.keys()].filter(isClass);
  const donors = new Set([...named, ...seen].flatMap(donorsOf));
  return [...new Set([...named, ...seen.filter((type) => !donors.has(type))])];
}

/** The templates of every folder at once, since a model may be shown by any controller. */
function allTemplates({ renderer, settings: { views } }: Services): TemplateSet {
  const { store, roots } = renderer.templates();
  const folders = existsSync(views) ? readdirSync(views, { recursive: true, encoding: 'utf8' }) : [];
  const own = folders
    .filter((name) => /.EditorTemplates$/.test(name))
    .map((name) => store.under(name.slice(0, -'/EditorTemplates'.length)).roots[0] as string);
  return new TemplateSet(store, [...own, ...roots]);
}

function fieldMistakes(field: CompiledField, templates: TemplateSet, registry: Registry): Mistake[] {
  return variantsOf(field).flatMap((compiled) => {
    try {
      if (compiled.templateHint) namedTemplates(templates, 'Editor', compiled.templateHint, compiled);
      if (leafOf(compiled).isRelation) registry.keyOf(leafOf(compiled));
      if (compiled.suggestions?.action) routeOf(...compiled.suggestions.action());
      return [];
    } catch (error) {
      const declaration = declarationsOf(field.containerType).find(({ name }) => name === field.name);
      return [{ location: declaration && blame(error as Error, declaration), message: (error as Error).message }];
    }
  });
}

function crudMistakes(registry: Registry): Mistake[] {
  return (cruds.traced ?? []).flatMap(({ type, options }) => {
    try {
      defineCrud(type, options, registry);
      return [];
    } catch (error) {
      return [{ message: `crud(${type.name}): ${(error as Error).message}` }];
    }
  });
}

/** Standard decorators never see their class, so one that nothing leads to is known by its line alone. */
function unreachedBy(types: AnyClass[], traced: Traced): Mistake[] {
  const reached = new Set<unknown>(
    types.flatMap((type) => [type, ...donorsOf(type)]).flatMap((type) => [type, type[Symbol.metadata]]),
  );
  return [...traced].flatMap(([owner, members]) => {
    const field = [...members].find(([name, { isMethod }]) => name !== CLASS && !isMethod)?.[1];
    const message = 'note: this model was not checked. Export it from the module.';
    return field && !reached.has(owner) ? [{ location: field.annotations[0]?.location, message }] : [];
  });
}

export function checkModels(
  roots: AnyClass[],
  services: Services,
  traced: Traced,
): { registry: Registry; types: AnyClass[]; mistakes: Mistake[]; unreached: Mistake[] } {
  const mistakes: Mistake[] = [];
  const registry = new Registry({
    ...services.environments.models.options,
    onMistake: (error) => mistakes.push(error),
  });
  const templates = allTemplates(services);
  const types = new Set(roots.filter((type) => declarationsOf(type).length > 0));
  for (const type of types) {
    for (const field of registry.model(type).fields) {
      mistakes.push(...fieldMistakes(field, templates, registry));
      for (const model of registry.modelsIn(field)) types.add(model.type);
    }
  }
  mistakes.push(...crudMistakes(registry));
  return { registry, mistakes, types: [...types], unreached: unreachedBy([...types], traced) };
}
