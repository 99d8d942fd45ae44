import type { BoundForm } from '../binding/form.js';
import { Undecodable } from '../binding/input/encoding.js';
import type { Post } from '../binding/input/post.js';
import { UnreadFile } from '../binding/input/posted.js';
import { leafOf, variantsOf } from '../metadata/compile/compile-field.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { memberPath, splitPath, WIRE } from '../metadata/paths.js';
import { entryStart, findNoted, noteEntry } from '../offer/edit-note.js';

/** A posted name, without the form's prefix, and its text. */
export type Entry = [name: string, text: string];

/** Whether a posted name is that of a password. */
export function isPasswordName(root: CompiledField, name: string, models: Registry): boolean {
  let fields = [root];
  for (const segment of splitPath(name)) {
    fields = fields.flatMap((field) => {
      if (field.item) return field.item;
      const inner = models
        .modelsIn(field)
        .flatMap((model) => model.fields.filter(({ wireName }) => wireName.toLowerCase() === segment.toLowerCase()));
      return segment === WIRE.value && inner.length === 0 ? field : inner;
    });
  }
  return fields.flatMap(variantsOf).some((field) => leafOf(field).isPassword);
}

/** What was posted for some of a form's fields, as text. A file stands as its token, or as a blank one if it is not kept. */
export function postedEntries(
  form: BoundForm,
  wanted: (field: CompiledField) => boolean,
  keptFiles: ReadonlyMap<File, string>,
): Entry[] {
  const { root, posted, environment } = form.state;
  const fields = environment.models.modelOf(root.compiled, root.value).fields.filter(wanted);
  const notes = fields.map(({ wireName }) => {
    const noted = findNoted(posted?.children?.get(WIRE.was)?.values, wireName);
    return noted ? noteEntry(entryStart(wireName), noted.digest, noted.wasShown) : '';
  });
  const pairs = fields.flatMap(({ wireName }) => posted?.children?.get(wireName)?.pairs(wireName) ?? []);
  const chosen = new Set(pairs.filter(([, value]) => value instanceof File).map(([name]) => name));
  const entries = pairs.flatMap(([name, value]): Entry[] => {
    if (name.endsWith(`.${WIRE.kept}`) || name.endsWith(`.${WIRE.held}`)) return [];
    if (!(value instanceof File || value instanceof UnreadFile))
      return [[name, value instanceof Undecodable ? value.guess : String(value ?? '')]];
    const field = name.replace(`.${WIRE.keptFile}`, '');
    const token = value instanceof File ? keptFiles.get(value) : undefined;
    const isReplaced = token === undefined && field !== name && chosen.has(field);
    return isReplaced ? [] : [[memberPath(field, WIRE.kept), token ?? '']];
  });
  return notes.join('') ? [...entries, [WIRE.was, notes.join('')]] : entries;
}

export function addEntries(post: Post, entries: readonly [string, unknown][], prefix: string): Post {
  for (const [name, value] of entries) post.add(memberPath(prefix, name), value);
  return post;
}
