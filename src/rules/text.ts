/** An `<input>` strips CR and LF from its value but keeps this, so it stands for a line end there. */
export const LINE_SEPARATOR = '\u2028';

const LINE_END = /\r\n?|\u2028/g;
const HAS_LINE_END = /[\r\u2028]/;
const IS_ALTERED = /[\r\u2028\0\ud800-\udfff]/;

export function unifyLineEnds(text: string): string {
  return HAS_LINE_END.test(text) ? text.replace(LINE_END, '\n') : text;
}

/** A text as it is after a round trip through a page. HTML cannot carry NUL or half a surrogate pair. */
export function asCarried(text: string): string {
  return unifyLineEnds(text).replace(/[\0\p{Cs}]/gu, '\uFFFD');
}

/** Whether `posted` is what a browser sends for a control that showed `shown` and was left alone. */
export function isEcho(posted: string, shown: string): boolean {
  if (posted === shown) return true;
  return (
    shown !== '' && (IS_ALTERED.test(shown) || HAS_LINE_END.test(posted)) && asCarried(posted) === asCarried(shown)
  );
}

export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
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
