const DIRECTION_MARKS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/** Turns full-width, Arabic and the locale's own `digits` into ASCII, and odd spaces into plain ones. */
export function plainDigits(text: string, digits = ''): string {
  const own = [...digits];
  return text
    .replace(DIRECTION_MARKS, '')
    .replace(/[^\0-\x7f]/gu, (character) => {
      const code = character.charCodeAt(0);
      if (own.includes(character)) return String(own.indexOf(character));
      if (/[٠-٩۰-۹]/.test(character)) return String(code % 16);
      if (code > 0xff00 && code < 0xff5f) return String.fromCharCode(code - 0xfee0);
      return /\s/.test(character) ? ' ' : character;
    })
    .trim();
}
