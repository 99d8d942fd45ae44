import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { valueIn } from '../metadata/fields/lists.js';
import { editText, isChosen, tokenOf } from '../metadata/instances/value-text.js';
import { type FoundValue, type PathField, stepsOf, valuesAt } from '../offer/paths.js';
import { seenField } from '../offer/seen.js';
import { plainText, type TextSources } from '../offer/text.js';
import { isBlank } from '../text/text.js';

// Excel takes a file as UTF-8 only with this mark, and splits it at semicolons where the decimal mark is a comma.
const BYTE_ORDER_MARK = '\uFEFF';
const STARTS_FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

const asText = (text: string): string => (STARTS_FORMULA.test(text) ? `'${text}` : text);

function cellOf(column: PathField, row: object, sources: TextSources, decimalMark: string): string {
  if (!column.steps && row.constructor === column.containerType) {
    const field = seenField(column, row, sources.environment);
    return field ? textOf({ field, container: row, value: valueIn(row, field) }, sources, decimalMark) : '';
  }
  const found = valuesAt(stepsOf(column), row, sources.environment);
  if (found.length === 1) return textOf(found[0] as FoundValue, sources, decimalMark);
  return [...new Set(found.map((each) => textOf(each, sources, decimalMark)))].filter(Boolean).join(', ');
}

function textOf({ field, value, container: row }: FoundValue, sources: TextSources, decimalMark: string): string {
  const { environment } = sources;
  if (field.isPassword || isBlank(value)) return '';
  const number = field.numberStyle && tokenOf(field, value, environment);
  const label = isChosen(field) ? plainText(field, value, row, sources) : undefined;
  if (number && (label ?? number) === number && /^-?[\d.e+-]+$/.test(number))
    return decimalMark === '.' ? number : number.replace('.', decimalMark);
  return asText(
    label ??
      (field.dateKind ? editText(field, value, environment).replace('T', ' ') : plainText(field, value, row, sources)),
  );
}

/** The cells of some rows. They are made again as long as that has asked for labels or choices. */
async function cellsOf(
  fields: readonly CompiledField[],
  rows: readonly object[],
  sources: TextSources,
  decimalMark: string,
): Promise<string[][]> {
  const { environment, labels } = sources;
  for (;;) {
    const cells = rows.map((row) => fields.map((field) => cellOf(field, row, sources, decimalMark)));
    if (!environment.choices.isOpen && !labels.isOpen) return cells;
    await Promise.all([environment.choices.load(), labels.fetch()]);
  }
}

/** The lines of a file, a batch of rows at a time. The next batch is asked for only when this one has been taken. */
export async function* writeCsv(
  headings: readonly string[],
  fields: readonly CompiledField[],
  batches: AsyncIterable<readonly object[]>,
  nextSources: () => TextSources,
): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  const decimalMark = nextSources().environment.culture.symbols.decimal === ',' ? ',' : '.';
  const options = { delimiter: decimalMark === ',' ? ';' : ',', record_delimiter: '\r\n', quoted_match: /[\r\n,;\t]/ };
  let start = BYTE_ORDER_MARK + stringify([headings.map(asText)], options);
  for await (const rows of batches) {
    yield start + stringify(await cellsOf(fields, rows, nextSources(), decimalMark), options);
    start = '';
  }
  if (start) yield start;
}
