import { isChosen, tokenOf } from '../metadata/instances/value-text.js';
import type { BoundField } from '../rendering/fields/bound-field.js';
import { objectIn } from '../rendering/fields/bound-object.js';
import { displayText } from '../rendering/fields/display-text.js';
import type { Culture } from '../text/culture.js';
import { isBlank } from '../text/text.js';

// Excel takes a file as UTF-8 only with this mark, and splits it at semicolons where the decimal mark is a comma.
const BYTE_ORDER_MARK = '\uFEFF';
const STARTS_FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

const asText = (text: string): string => (STARTS_FORMULA.test(text) ? `'${text}` : text);

function cellOf(field: BoundField | undefined, decimalMark: string): string {
  if (!field?.isShown || isBlank(field.value)) return '';
  const { compiled, value, page } = field;
  if (compiled.shape !== 'scalar') return asText(displayText(field));
  const number = compiled.numberStyle && tokenOf(compiled, value, page.environment);
  if (isChosen(compiled) && displayText(field) !== number) return asText(displayText(field));
  if (number && /^-?[\d.e+-]+$/.test(number)) return number.replace('.', decimalMark);
  return asText(compiled.dateKind ? field.text.replace('T', ' ') : displayText(field));
}

/** The lines of a file, a batch of rows at a time. The next batch is asked for only when this one has been taken. */
export async function* writeCsv(
  columns: readonly { name: string; heading: string }[],
  batches: AsyncIterable<readonly BoundField[]>,
  culture: Culture,
): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  const decimalMark = culture.symbols.decimal === ',' ? ',' : '.';
  const options = { delimiter: decimalMark === ',' ? ';' : ',', record_delimiter: '\r\n', quoted_match: /[\r\n,;\t]/ };
  let start = BYTE_ORDER_MARK + stringify([columns.map(({ heading }) => asText(heading))], options);
  for await (const rows of batches) {
    yield start +
      stringify(
        rows.map((row) => columns.map(({ name }) => cellOf(objectIn(row)?.named(name), decimalMark))),
        options,
      );
    start = '';
  }
  if (start) yield start;
}
