import { withoutInvisibles } from './text.js';

/** Turns full-width, Arabic and the locale's own `digits` into ASCII, and odd spaces into plain ones. */
export function plainDigits(text: string, digits = ''): string {
  const own = [...digits];
  return withoutInvisibles(text)
    .replace(/[^\0-\x7f]/gu, (character) => {
      const code = character.charCodeAt(0);
      if (own.includes(character)) return String(own.indexOf(character));
      if (/[٠-٩۰-۹]/.test(character)) return String(code % 16);
      if (code > 0xff00 && code < 0xff5f) return String.fromCharCode(code - 0xfee0);
      return /\s/.test(character) ? ' ' : character;
    })
    .trim();
}
