import type { Culture } from '../text/culture.js';
import { en } from './catalogues/en.js';

/** The name of a built-in message. */
export type MessageKey = keyof typeof en;

/** A text with `{placeholders}`, or one such text for each plural form of `{count}`. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

export type MessageValues = Record<string, string | number>;

type Overrides = { [Key in MessageKey]?: Message };

/** Replacements for built-in messages: by key for every language, or by locale and then by key. */
export type Messages = Overrides | { [locale: string]: Overrides | Message };

/** Gives the built-in messages of one locale. */
export interface MessageWriter {
  (key: MessageKey, values?: MessageValues): string;
  /** Whether the application has put `{label}` in any of them. */
  readonly namesLabel: boolean;
}

export type Catalogue = Record<MessageKey, Message>;

export const MESSAGE_KEYS = Object.keys(en);

/** Puts values in place of `{placeholders}`, and leaves unknown ones as they are. */
export function fillIn(text: string, values: MessageValues, culture: Culture): string {
  let filled = '';
  let start = 0;
  for (let close = text.indexOf('}'); close >= 0; close = text.indexOf('}', start)) {
    const piece = text.slice(start, close);
    const open = piece.lastIndexOf('{');
    const name = piece.slice(open + 1);
    const value = open >= 0 && Object.hasOwn(values, name) ? values[name] : null;
    if (value === null) filled += `${piece}}`;
    else filled += piece.slice(0, open) + (typeof value === 'number' ? culture.writeNumber(value) : value);
    start = close + 1;
  }
  return filled + text.slice(start);
}

/** Norwegian goes by `no` as well as by the names of its two written forms. */
const ALSO_CALLED: Record<string, string> = { nb: 'no', nn: 'no', no: 'nb' };

/** The names that a locale's messages may stand under, the most specific last. `zh-TW` is written in `zh-Hant`. */
function namesOf(locale: string): string[] {
  const parsed = new Intl.Locale(locale);
  const { language, region, baseName } = parsed;
  const { script } = parsed.maximize();
  const regional = region ? [`${language}-${region}`, `${language}-${script}-${region}`] : [];
  return [ALSO_CALLED[language] ?? language, language, `${language}-${script}`, ...regional, baseName];
}

/** The messages of one locale: built-in ones, then the application's, the most specific last. */
export function messageWriter(culture: Culture, builtIn: Catalogue, messages: Messages): MessageWriter {
  const byLocale = messages as Record<string, Overrides | undefined>;
  const catalogue: Catalogue = Object.assign(
    {},
    builtIn,
    messages,
    ...namesOf(culture.locale).map((name) => byLocale[name]),
  );
  const write = (key: MessageKey, values?: MessageValues): string => {
    const message = catalogue[key] as Message;
    const text =
      typeof message === 'string' ? message : (message[culture.plurals.select(Number(values?.count))] ?? message.other);
    return values ? fillIn(text, values, culture) : text;
  };
  return Object.assign(write, { namesLabel: JSON.stringify(messages).includes('{label}') });
}
