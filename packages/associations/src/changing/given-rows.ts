import { NotFound, type Row } from '@relset/dataset';
import {
  databaseOf,
  dialectOf,
  queryOf,
  type UntypedDataset,
  withQuery,
  withRequestContext,
} from '@relset/dataset/plugin';
import { type Instance, isInstance, type ModelInfo, modelOf, parseKey } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isBytes, isDate, isPlainObject, kindOf, revise } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { keysAmong } from '../keys/conditions.js';
import { keyReader } from '../keys/tokens.js';
import { besideOwner } from '../loading/owned.js';
import { rowIdentity } from '../models.js';
import { columnsOf, pin } from '../sql/queries.js';
import type { Subject } from './change.js';

/** A primary key that stands for a row which is still to be read. */
export class RowKey {
  constructor(
    readonly columns: Row,
    /** Its place in the caller's list, if it came in one. */
    readonly index: number | undefined,
  ) {}
}

/** A row as a caller may give it. */
export type GivenRow = Instance | RowKey;

function isKeyPart(value: unknown): boolean {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) || isDate(value) || isBytes(value);
}

function looksLikeKey({ definition: { primaryKey, columns } }: ModelInfo, value: unknown): boolean {
  if (primaryKey.length === 0 || value === null || value === undefined || isInstance(value)) return false;
  if (isPlainObject(value))
    return Object.keys(value).every((name) => primaryKey.includes(name)) && Object.keys(value).length > 0;
  return isKeyPart(value) || Array.isArray(value) || columns.get(primaryKey[0]!)!.family === 'custom';
}

/** An instance of the association's target, or a key in any form that `find` takes. */
export function checkRow(
  call: string,
  { targets, title }: Association,
  given: unknown,
  index?: number,
): GivenRow {
  if (given instanceof RowKey || targets.some((target) => given instanceof target.class))
    return given as GivenRow;
  const target = targets[0]!;
  if (!looksLikeKey(target, given)) {
    const got = isInstance(given) ? `an instance of ${modelOf(given).name}` : kindOf(given);
    const advice = isPlainObject(given) ? ' For a new row, use create().' : '';
    const keys =
      targets.length === 1 && target.definition.primaryKey.length > 0 ? ' Their primary keys do too.' : '';
    throw new UsageError(
      `${call}() takes for ${title} instances of ${targets.map(({ name }) => name).join(' or ')}, but got ${got}.${keys}${advice}`,
    );
  }
  if (targets.length > 1)
    throw new UsageError(`${title} cannot tell of which model a key is. Pass an instance.`);
  const values = parseKey(target, given, call);
  return new RowKey(
    Object.fromEntries(target.definition.primaryKey.map((name, i) => [name, values[i]])),
    index,
  );
}

/** One row or a list of them. Where the key is composite, a list of plain values is one key. */
export function checkRows(call: string, association: Association, given: unknown): GivenRow[] {
  const composite = association.targets[0]!.definition.primaryKey.length > 1;
  const isList = Array.isArray(given) && !(composite && given.length > 0 && given.every(isKeyPart));
  if (!isList) return [checkRow(call, association, given)];
  return Array.from(given, (each: unknown, index) => checkRow(call, association, each, index));
}

/** Which of the given rows a message is about. A key is a value, which stays out of messages. */
export function givenAt(index: number | undefined): string {
  return index === undefined ? 'that was given' : `at index ${index} of the list`;
}

/** The row of a dataset that has each key in the columns `names`, as the database matches them. */
export async function findEach(
  dataset: UntypedDataset,
  { definition }: ModelInfo,
  names: readonly string[],
  keys: readonly Row[],
): Promise<(Instance | undefined)[]> {
  const query = revise(queryOf(dataset), { columns: null });
  const read = async (some: readonly Row[]): Promise<Instance[]> => {
    const parts = some.map((key) => names.map((name) => key[name])).filter((key) => !key.includes(null));
    if (parts.length === 0) return [];
    const among =
      names.length === 0
        ? []
        : [
            keysAmong(
              columnsOf(query.from!, names),
              names.length === 1 ? parts.map(([part]) => part) : parts,
            ),
          ];
    const narrowed = withQuery(dataset, pin(query, ...among));
    return (await withRequestContext(narrowed, { current: true, followUp: true }).all()) as Instance[];
  };
  const types = names.map((name) => definition.columns.get(name)!);
  const tokenOf = keyReader(dialectOf(databaseOf(dataset)), names, types);
  const byToken = new Map((await read(keys)).map((row) => [tokenOf(row), row]));
  const found = keys.map((key) => byToken.get(tokenOf(key)));
  // A collation may find a row under another spelling, and then only the database can say for which key.
  const loose = types.some(({ family }) => family === 'text' || family === 'custom');
  if (loose && (await read(keys.filter((_, i) => !found[i]))).length > 0)
    for (const [i, key] of keys.entries()) found[i] ??= (await read([key]))[0];
  return found;
}

/** All the targets that a key may stand for: the model's, with the scopes that `related` has lifted left out. */
export function candidates(association: Association, related?: Subject): UntypedDataset {
  const { dataset } = association.targets[0]!;
  if (!related) return dataset;
  const from = association.routes.length === 1 ? queryOf(related.dataset).from : queryOf(dataset).from;
  return besideOwner(association, related.owner, withQuery(dataset, revise(queryOf(dataset), { from })));
}

/** An instance for each given row: itself, or the one that its key finds. */
export async function instanceForEach(
  association: Association,
  given: readonly GivenRow[],
  related?: Subject,
): Promise<Instance[]> {
  const keys = given.filter((each) => each instanceof RowKey);
  if (keys.length === 0) return given as Instance[];
  const target = association.targets[0]!;
  const { primaryKey, name: table } = target.definition;
  const found = await findEach(
    candidates(association, related),
    target,
    primaryKey,
    keys.map(({ columns }) => columns),
  );
  const missing = keys.filter((_, i) => !found[i]);
  if (missing.length > 0) {
    const more = missing.length > 1 ? `, nor one for ${missing.length - 1} more of the keys` : '';
    throw new NotFound(
      `There is no ${target.name} with the ${primaryKey.join(' and ')} ${givenAt(missing[0]!.index)}${more}, so ${association.title} was not changed.`,
      { table },
    );
  }
  let next = 0;
  return given.map((each) => (isInstance(each) ? each : found[next++]!));
}

/** What `instanceForEach` has found, where a row that is given twice, by a key or beside its instance, comes once. */
export function withoutRepeats(
  { targets }: Association,
  given: readonly GivenRow[],
  found: readonly Instance[],
): Instance[] {
  if (given.every(isInstance)) return [...new Set(found)];
  const identify = rowIdentity(targets[0]!);
  const seen = new Set(given.filter(isInstance).map(identify));
  const first = (record: Instance): boolean => !seen.has(identify(record)) && !!seen.add(identify(record));
  return [...new Set(found.filter((record, i) => isInstance(given[i]) || first(record)))];
}

/** Reads the rows that keys stand for, and gives each row once. */
export async function instancesFor(
  association: Association,
  given: readonly GivenRow[],
  related?: Subject,
): Promise<Instance[]> {
  return withoutRepeats(association, given, await instanceForEach(association, given, related));
}
