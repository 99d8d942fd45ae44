import type { PostedValue } from '../binding/input/posted.js';
import { postedRows } from '../binding/shapes/rows.js';
import { missing } from '../http/controllers/action.js';
import { listTitle } from '../http/controllers/respond.js';
import { type ActionResult, view } from '../http/controllers/results.js';
import { prefersJson } from '../http/problem.js';
import { variantsOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { WIRE } from '../metadata/paths.js';
import { isHiddenInput } from '../offer/fields.js';
import type { CrudRequest } from './request.js';

// Without its record, nothing tells what a form offered or who may see it. So the page repeats the post, and asks no lookup.

interface Entry {
  readonly label: string;
  readonly text: string;
}

const textsIn = (posted: PostedValue | undefined): string[] =>
  (posted?.values ?? []).filter((value): value is string => typeof value === 'string' && value.trim() !== '');

function entriesOf(crud: CrudRequest, field: CompiledField, posted: PostedValue | undefined, label: string): Entry[] {
  const { models, translate, message } = crud.environment;
  const isSecret = variantsOf(field).some(({ isWriteOnly }) => isWriteOnly);
  if (!posted || isSecret || isHiddenInput(field) || !field.inEditor) return [];
  const within = (name: string): string => (label ? `${label}, ${name}` : name);
  if (field.shape === 'object') {
    const fields = new Map(
      models.modelsIn(field).flatMap((model) => model.fields.map((each) => [each.wireName, each] as const)),
    );
    return [...fields].flatMap(([wireName, each]) => {
      const name = each.metadata.displayName;
      return entriesOf(crud, each, posted.child(wireName), within(translate?.(name) ?? name));
    });
  }
  const typed = textsIn(posted.child(WIRE.label));
  const values = field.item || typed.length === 0 ? [...textsIn(posted), ...typed] : typed;
  const text =
    field.type === Boolean && values.length > 0 ? message(values.includes('true') ? 'yes' : 'no') : values.join(', ');
  const { item } = field;
  const rows = item
    ? postedRows(posted, crud.services.settings.limits).filter(({ wireKey }) => wireKey !== WIRE.label)
    : [];
  return [
    ...(text ? [{ label, text }] : []),
    ...rows.flatMap(({ posted: row }, at) => {
      const name = within(row?.textAt(WIRE.key) ?? message('row', { number: at + 1 }));
      return entriesOf(
        crud,
        item as CompiledField,
        field.shape === 'map' ? (row?.child(WIRE.value) ?? row) : row,
        name,
      );
    }),
  ];
}

/** The answer to a post whose record has been deleted, or put out of reach: what was typed, so that it can be copied. */
export async function gonePage(crud: CrudRequest): Promise<ActionResult> {
  const { services, request, environment, action } = crud;
  if (prefersJson(request)) throw missing();
  const entries = entriesOf(crud, crud.definition.model.root, (await services.bodies.post(request)).root, '');
  const record = {
    entries,
    list: await crud.link('index'),
    listTitle: listTitle(environment, action, crud.setup.options.title),
  };
  crud.context.response.status(404);
  return view('Pages/Gone', undefined, { record, title: environment.message('summary') });
}
