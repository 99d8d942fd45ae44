import type { Fingerprints } from '../metadata/instances/environment.js';
import { onlyFromText, onlyToText } from './only.js';
import { identify, needsIdentities, type OfferedList, type RowIdentity } from './row-identity.js';

// A page notes the rows that it showed, in a hidden input beside the list: `secret|only|row,row`, where
// a row is `name=digest.locked`. The name is left out where it is the row's place.

export interface ListNote {
  readonly prints: Fingerprints;
  /** The list as the page offered it, which may be narrower or wider than the post is bound to. */
  readonly list: OfferedList;
  /** By the names that the rows have in the page. */
  readonly rows: ReadonlyMap<string, RowIdentity>;
}

/** The note for a list's value, or undefined where it needs none. `names` are those of rows that are not named by place. */
export function writeListNote(list: OfferedList, value: unknown, names?: readonly string[]): string | undefined {
  if (!needsIdentities(list)) return undefined;
  const prints = list.environment.fingerprints[0] as Fingerprints;
  const rows = identify(list, value, prints);
  if (rows.every(({ digest }) => digest === '')) return undefined;
  const written = rows.map(({ digest, locked }, at) => {
    const name = names?.[at] ?? String(at);
    return (
      (name === String(at) ? '' : `${Buffer.from(name).toString('base64url')}=`) + digest + (locked && `.${locked}`)
    );
  });
  return `${prints.id}|${onlyToText(list.only)}|${written.join(',')}`;
}

/** Undefined for a text that is no note, or one from under a secret that is gone. */
export function readListNote(text: unknown, list: OfferedList, mostRows: number): ListNote | undefined {
  const [id, only = '', written] = typeof text === 'string' ? text.split('|', 3) : [];
  const prints = list.environment.fingerprints.find((each) => each.id === id);
  if (!prints || written === undefined) return undefined;
  const rows = written.split(',', mostRows).map((row, at): [string, RowIdentity] => {
    const [, name, digest = '', locked = ''] = /^(?:([^=]*)=)?([^.]*)\.?(.*)$/s.exec(row) ?? [];
    return [name === undefined ? String(at) : Buffer.from(name, 'base64url').toString(), { digest, locked }];
  });
  return { prints, list: { ...list, only: onlyFromText(only) }, rows: new Map(rows) };
}
