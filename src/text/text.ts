/** An `<input>` strips CR and LF from its value but keeps this, so it stands for a line end there. */
export const LINE_SEPARATOR = '\u2028';

const LINE_END = /\r\n?|\u2028/g;
const hasLineEnd = (text: string): boolean => text.includes('\r') || text.includes(LINE_SEPARATOR);
const MAY_BE_ALTERED = /[\r\u2028\0\ud800-\udfff]/;

/** Databases cut text at a NUL or refuse it, and UTF-8 has no way to write half a surrogate pair. */
export const UNSTORABLE = /[\0\p{Cs}]/u;

export function unifyLineEnds(text: string): string {
  return hasLineEnd(text) ? text.replace(LINE_END, '\n') : text;
}

/** A text as it is after a round trip through a page. HTML cannot carry NUL or half a surrogate pair. */
export function asCarried(text: string): string {
  return unifyLineEnds(text).replace(/[\0\p{Cs}]/gu, '\uFFFD');
}

/** Whether `posted` is what a browser sends for a control that showed `shown` and was left alone. */
export function isEcho(posted: string, shown: string): boolean {
  if (posted === shown) return true;
  return shown !== '' && (MAY_BE_ALTERED.test(shown) || hasLineEnd(posted)) && asCarried(posted) === asCarried(shown);
}

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;
const JOINER = /[\u200c\u200d]/;

/** Drops direction marks, zero-width spaces and the like, which copying from another program brings along. */
export function withoutInvisibles(text: string): string {
  return text.replace(INVISIBLE, '');
}

/** The same for a web address, where a joiner between two letters is part of a Persian or Indic word. */
export function withJoinersOnly(text: string): string {
  const isLetter = (at: number): boolean => /[\p{L}\p{M}]/u.test(text[at] ?? '') && text.charCodeAt(at) > 0x5ff;
  return text.replace(INVISIBLE, (mark, at: number) =>
    JOINER.test(mark) && isLetter(at - 1) && isLetter(at + 1) ? mark : '',
  );
}

const isPrintableAscii = (code: number): boolean => code > 32 && code < 127;

export function isBlank(value: unknown): boolean {
  if (typeof value === 'string')
    return value === '' || (!isPrintableAscii(value.charCodeAt(0)) && !VISIBLE.test(value));
  return value === undefined || value === null || Number.isNaN(value);
}

/** `firstName`, `first_name` and `FIRST_NAME` all give "First name"; acronyms keep their capitals. */
export function toWords(name: string): string {
  const words = (/\p{Ll}/u.test(name) || name.length <= 3 ? name : name.toLowerCase())
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\p{Ll})(?=\d)/gu, ' ')
    .split(/[\s_-]+/)
    .filter(Boolean)
    .map((word) => (/^\p{Lu}{2,}$/u.test(word) ? word : word.toLowerCase()))
    .join(' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
