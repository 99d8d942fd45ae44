import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { creating } from '../../create-forms.js';
import { cruds } from '../../crud/crud.js';
import { annotating } from '../../metadata/decorators/annotations.js';
import { checkModels, findModels, type Mistake } from './models.js';
import { checkViews } from './views.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function lineOf({ location = '', message }: Mistake): string {
  const place = location.startsWith('file:') ? fileURLToPath(location) : location;
  return `${place && `${relative('.', place)}: `}${message.replace(/ Tried:\n[\s\S]*/, '')}`;
}

export async function checkModule(name: string, load: () => Promise<object>): Promise<string> {
  annotating.traced = new Map();
  creating.traced = [];
  cruds.traced = [];
  const exported = await load().catch((error: Error) =>
    Promise.reject(new Error(`${name} could not be loaded: ${error.stack}`)),
  );
  if (creating.traced.length === 0)
    throw new Error(`${name} does not call createForms. Name the module that does, or one that imports it.`);
  const roots = findModels(exported, annotating.traced);
  const results = creating.traced.map((services) => {
    const models = checkModels(roots, services, annotating.traced as NonNullable<typeof annotating.traced>);
    return { models, views: checkViews(services, models.registry, models.types) };
  });
  // With several instances nothing tells which a model belongs to, so it need only suit one.
  const [first = [], ...others] = results.map(({ models }) => models.mistakes.map(lineOf));
  const mistakes = new Set([
    ...first.filter((line) => others.every((lines) => lines.includes(line))),
    ...results.flatMap(({ views }) => views.mistakes.map(lineOf)),
  ]);
  const notes = results[0]?.models.unreached.map(lineOf) ?? [];
  const viewCount = results.reduce((sum, { views }) => sum + views.count, 0);
  const counts = `${counted(results[0]?.models.types.length ?? 0, 'model')} and ${counted(viewCount, 'view')}`;
  if (mistakes.size > 0)
    throw new Error([...mistakes, ...notes, `Mistakes: ${mistakes.size}, in ${counts}.`].join('\n'));
  return [...notes, `No mistakes in ${counts}.`].join('\n');
}
