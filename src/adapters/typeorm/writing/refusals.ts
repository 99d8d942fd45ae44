import { memberPath } from '../../../metadata/paths.js';
import { type RefusalKey, StoreRefusal } from '../../../tables/store.js';
import type { Failure } from '../dialects/dialect.js';
import { type Column, pathOf } from '../metadata.js';
import type { Plan } from '../plan.js';
import { driverErrorOf } from '../reading/keys.js';

/** The statement that failed. */
export interface Attempt {
  readonly plan: Plan;
  /** The row's place in the form. */
  readonly path: string;
  /** The columns that it set. */
  readonly columns?: readonly Column[];
  readonly entity?: object;
}

const KEYS: Partial<Record<NonNullable<Failure['kind']>, RefusalKey>> = {
  taken: 'taken',
  link: 'linkBroken',
  required: 'required',
  invalid: 'invalid',
  busy: 'savedMeanwhile',
};

/** The fields that a column may be edited by: its own, and its relation's. */
export const pathsOf = (column: Column, path: string): string[] =>
  [column, column.relationMetadata ?? []].flat().map((property) => memberPath(path, pathOf(property)));

/** The columns that a text names, as SQL does, or as a part of a constraint's name such as `shop_staff_check`. */
function columnsIn(text: string, { metadata }: Plan, edge: string): Column[] {
  const placeOf = ({ databaseName }: Column): number =>
    text.search(
      new RegExp(`(?<![${edge}])${databaseName.replace(/[^\p{L}\d_ ]/gu, '.')}(?![${edge}]|["\`]?\\.)`, 'iu'),
    );
  return metadata.columns.filter((column) => placeOf(column) >= 0).sort((a, b) => placeOf(a) - placeOf(b));
}

function columnsOf({ constraint = '', about = '' }: Failure, plan: Plan): readonly Column[] {
  const { uniques, indices, foreignKeys, checks, primaryColumns } = plan.metadata;
  const named = ({ name }: { name: string }): boolean => name === constraint;
  const declared =
    constraint === 'PRIMARY' ? primaryColumns : [...uniques, ...indices, ...foreignKeys].find(named)?.columns;
  const mentioned = columnsIn(checks.find(named)?.expression ?? about, plan, '\\p{L}\\d_');
  if (declared?.length) return declared;
  return mentioned.length > 0 ? mentioned : columnsIn(constraint, plan, '\\p{L}\\d');
}

/** A failed statement as a message for the person, at the field where that can be told. Any other error stays as it is. */
export function toRefusal(error: unknown, { plan, path, columns = [], entity }: Attempt): unknown {
  const cause = driverErrorOf(error);
  if (!cause) return error;
  const failure = plan.dialect.explain(cause);
  const key = (failure.kind && KEYS[failure.kind]) ?? 'notSaved';
  const named = columnsOf(failure, plan).toReversed();
  const isSet = (column: Column): number => Number(columns.includes(column));
  const unread = (error as { parameters?: unknown[] }).parameters?.[failure.parameter ?? -1];
  const isUnread = (column: Column): boolean => entity !== undefined && plan.storedIn(entity, column) === unread;
  const guessed = columns.length === 1 ? columns : unread === undefined ? [] : columns.filter(isUnread);
  const suspects = named.length > 0 ? named.sort((a, b) => isSet(b) - isSet(a)) : guessed;
  const isAboutFields = key !== 'notSaved' && key !== 'savedMeanwhile';
  return new StoreRefusal(key, {
    paths: isAboutFields ? suspects.flatMap((column) => pathsOf(column, path)) : [],
    cause: error,
    isFault: failure.kind === undefined,
  });
}

/** Runs a statement. A deadlock stays what it is, so that its transaction can start again. */
export async function attempt<Result>(statement: Promise<Result>, context: Attempt): Promise<Result> {
  try {
    return await statement;
  } catch (error) {
    const cause = driverErrorOf(error);
    throw cause && context.plan.dialect.explain(cause).kind === 'busy' ? error : toRefusal(error, context);
  }
}
