import { ModelError } from '../../metadata/model-error.js';
import type { JsonSchema } from './json-schema.js';

/** The keywords that judge a value, and for which a form has no rule. */
const KEYWORDS = [
  'not',
  'if',
  'anyOf',
  'contains',
  'dependencies',
  'dependentRequired',
  'dependentSchemas',
  'patternProperties',
  'propertyNames',
];
const OF_COLLECTIONS = ['minItems', 'maxItems', 'uniqueItems', 'minProperties', 'maxProperties'];

/** A plain JSON Schema has no library to judge it, so a demand that no rule stands for would pass in silence. */
export function assertEnforced(schema: JsonSchema, path: string, isItem = false): void {
  const keywords = schema as Record<string, unknown>;
  const isIdle = (keyword: string): boolean =>
    !keywords[keyword] || (keyword === 'propertyNames' && JSON.stringify(keywords[keyword]) === '{"type":"string"}');
  const found = [...KEYWORDS, 'unresolvedRef', ...(isItem || schema.properties ? OF_COLLECTIONS : [])].find(
    (each) => !isIdle(each),
  );
  if (!found) return;
  const what =
    found === 'unresolvedRef'
      ? `follow the $ref "${keywords[found]}"`
      : `enforce "${found === 'anyOf' ? 'anyOf" or "oneOf' : found}"`;
  throw new ModelError(
    `modelFrom cannot ${what} in ${path ? `"${path}"` : 'the schema'}. Take it out of the schema, and check it with Check or Validate.`,
  );
}
