// Letters that Unicode does not split into a base letter and a mark, and punctuation typed two ways.
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ð: 'd',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ø: 'o',
  ə: 'e',
  ς: 'σ',
  '’': "'",
  '‘': "'",
  ʻ: "'",
  ʼ: "'",
};
const SPECIAL = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');
// Latin, Hebrew and Arabic marks only: in other scripts a mark makes a different letter.
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]/g;

/**
 * Text as searches compare it: lower case, no accents, and one space for each run of spaces and dashes.
 * Store it in a search column to make a database match as `listLookup` does.
 *
 * @example foldText('Łódź') // 'lodz'
 */
export function foldText(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(SPECIAL, (letter) => PLAIN[letter] as string)
    .replace(/[\s\p{Pd}]+/gu, ' ')
    .trim();
}
