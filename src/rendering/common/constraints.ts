import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isCheckbox } from '../../metadata/instances/value-text.js';
import type { ClientRule } from '../../rules/browser-data.js';
import { addressConverter } from '../../text/converters/simple.js';
import type { Attributes } from '../markup/attributes.js';
import type { ControlFacts } from './control-facts.js';

/** Without the `u` flag, `.` and its like match half of a character such as 𠮷, where a browser's match all of it. */
function countsUnits(source: string): boolean {
  const outline = source.replace(/\\[^SWD]/g, 'a').replace(/\[(?!\^)[^\]\\]*\]/g, 'a');
  return /[\ud800-\udfff]/.test(source) || /\.|\[\^|\\[SWD]/.test(outline);
}

/** A `pattern` attribute is anchored, has no flags and sees the text untrimmed. Most expressions do not fit that. */
function nativePattern(source: string, flags: string, isTrimmed: boolean): string | undefined {
  const inner = /^\^(.*[^\\])\$$/s.exec(source)?.[1];
  if (
    inner === undefined ||
    /[^u]/.test(flags) ||
    /[|$]|(?<!\[)\^|\(\?[=!<]/.test(inner) ||
    (flags === '' && (/\\[pPu]/.test(inner) || countsUnits(inner)))
  )
    return undefined;
  try {
    new RegExp(inner, 'v');
  } catch {
    return undefined;
  }
  return isTrimmed ? `\\s*(?:${inner})\\s*` : inner;
}

/** A browser counts its steps from `min`, so seconds there would rule out every whole minute. */
const wholeMinute = (text: string | undefined): string | undefined => text?.replace(/(\d\d:\d\d):\d\d$/, '$1');

const TYPED = new Set(['text', 'search', 'email', 'url', 'tel', 'password', 'textarea', 'any']);
const DATED = new Set(['date', 'time', 'datetime-local', 'month']);
const NEVER_REQUIRED = new Set(['choice', 'choices', 'group', 'color', 'hidden']);

function constraintOf(
  rule: ClientRule,
  compiled: CompiledField,
  { control: { kind }, mayHide }: ControlFacts,
): Attributes {
  // With no script, a field that a condition may hide stays on show, and must not hold the form back.
  const mayBlock = mayHide === 'no' && !NEVER_REQUIRED.has(kind);
  switch (rule.kind) {
    case 'required':
      return {
        required: mayBlock && kind !== 'checkbox' && !isCheckbox(compiled) && !(compiled.item && kind !== 'file'),
      };
    case 'mustBeTrue':
      return { required: mayBlock };
    case 'length':
      return TYPED.has(kind) ? { minlength: rule.min, maxlength: rule.ofCharacters ? undefined : rule.max } : {};
    case 'range':
      return DATED.has(kind) ? { min: wholeMinute(rule.min as string | undefined), max: rule.max as string } : {};
    case 'pattern':
      // The server drops invisible characters from an address before it tests it.
      return TYPED.has(kind) && kind !== 'textarea' && compiled.converter !== addressConverter
        ? { pattern: nativePattern(rule.source, rule.flags, !compiled.isPassword && compiled.trim) }
        : {};
    case 'fileType':
      return { accept: rule.accept };
    default:
      return {};
  }
}

/** The constraints that a browser enforces by itself. Those under a condition are left to the script and the server. */
export function nativeConstraints(
  rules: readonly ClientRule[],
  compiled: CompiledField,
  facts: ControlFacts,
): Attributes {
  return Object.assign({}, ...rules.filter(({ when }) => !when).map((rule) => constraintOf(rule, compiled, facts)));
}
