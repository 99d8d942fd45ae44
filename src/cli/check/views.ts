import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Services } from '../../http/services.js';
import { declarationsOf } from '../../metadata/compile/declarations.js';
import type { Registry } from '../../metadata/compile/registry.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { splitPath } from '../../metadata/paths.js';
import { compile, type Tag, TemplateError, tagsOf } from '../../rendering/templates/compile.js';
import { didYouMean } from '../../text/nearest.js';
import { filesIn } from '../shell.js';
import type { Mistake } from './models.js';

const DECLARATION = /^\/\*+\s*@model\s+([\w$]+)(\[\])?/;
const SELECTOR =
  /\bhtml\.(?!urlFor)\w+For\(\s*(?:\(?([\w$]+)\)?\s*=>\s*\1((?:\s*\??\.[\p{L}\d_$]+|(?:\?\.)?\[[^\]]*\])*)|(['"`])([^'"`]*)\3)\s*[,)]/gu;

/** A selector as segments. What stands between brackets may be computed, and any item will do. */
function segmentsIn([, , steps, , text]: RegExpMatchArray): string[] {
  const path = (steps ?? text ?? '')
    .replace(/\s|\?(?=\.)|\?\.(?=\[)/g, '')
    .replace(/\.?\[(?:['"]([^\]]*)['"]|[^\]]*)\]/g, (_, quoted?: string) => `[${quoted ?? 0}]`);
  return path.includes('${') ? [] : splitPath(path.replace(/^\./, ''));
}

function selectorMistakes(tags: Tag[], file: string, registry: Registry, types: AnyClass[]): Mistake[] {
  const declaring = tags.find(({ code }) => DECLARATION.test(code));
  const [, name, isList] = DECLARATION.exec(declaring?.code ?? '') ?? [];
  if (!declaring || !name) return [];
  const type = types.find((each) => each.name === name);
  if (!type) {
    const advice = didYouMean(
      name,
      types.map((each) => each.name),
    );
    return [{ location: `${file}:${declaring.line}`, message: `The module exports no model "${name}".${advice}` }];
  }
  const model = registry.model(type);
  // A field with a mistake of its own is left out of the model, and has been reported.
  const broken = declarationsOf(type).filter((field) => !model.find(field.name));
  return tags.flatMap(({ code, line }) =>
    [...code.matchAll(SELECTOR)].flatMap((match) => {
      const segments = segmentsIn(match).slice(isList ? 1 : 0);
      try {
        if (!broken.some((field) => field.name === segments[0])) registry.locate(model.root, segments);
        return [];
      } catch (error) {
        return [
          {
            location: `${file}:${line + code.slice(0, match.index).split('\n').length - 1}`,
            message: (error as Error).message,
          },
        ];
      }
    }),
  );
}

export function checkViews(
  { settings }: Services,
  registry: Registry,
  types: AnyClass[],
): { count: number; mistakes: Mistake[] } {
  const folders = settings.theme ? [settings.views, settings.theme] : [settings.views];
  const files = folders.flatMap((folder) =>
    filesIn(folder)
      .filter((name) => name.endsWith('.eta'))
      .map((name) => join(folder, name)),
  );
  const mistakes = files.flatMap((file) => {
    const source = readFileSync(file, 'utf8');
    try {
      compile(source, file);
      return selectorMistakes(tagsOf(source, file), file, registry, types);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return [{ location: `${file}:${error.line}`, message: error.reason }];
    }
  });
  return { count: files.length, mistakes };
}
