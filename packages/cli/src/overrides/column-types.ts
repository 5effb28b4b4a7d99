import type { ColumnInfo } from '@relset/schema';
import type { FoundColumn, SourceType } from '@relset/schema/internal';
import { type ColumnType, UsageError } from '@relset/sql-ast';
import { checkOptions, didYouMean, isPlainObject, specOf, type ValueType } from '@relset/sql-ast/plugin';
import type { Imports } from './imports.js';

/** What `generate` writes for a column: a `t` type, or the source of a TypeScript type for its values. */
export type ColumnOverride =
  | ColumnType<unknown, boolean>
  | string
  | {
      /** The `T` of a JSON or custom column, such as `'Settings'` or `'Tag[]'`. */
      readonly type?: string | undefined;
      /** Makes it a JSON column, although the database declares it as another, such as `text`. */
      readonly json?: boolean | undefined;
      /** The name of a codec, with which any column becomes a `t.custom`. */
      readonly codec?: string | undefined;
      /** The module that exports the codec and the names in the type, as the generated file imports it. */
      readonly from?: string | undefined;
    };

/** What the database says of a column, and an override therefore cannot. */
const NOT_TYPE =
  'nullable name default primaryKey unique index references collation generated comment sqlType'.split(' ');

/** The types that the config's `columnTypes` choose. With `schemas`, those for other schemas are passed over. */
export function chosenTypes(
  overrides: Readonly<Record<string, ColumnOverride>>,
  columns: readonly FoundColumn[],
  schemas: readonly string[] | undefined,
  imports: Imports,
): Map<ColumnInfo, SourceType> {
  const short = ({ table, column }: FoundColumn): string => `${table.name}.${column.name}`;
  const types = new Map<ColumnInfo, SourceType>();
  for (const [key, override] of Object.entries(overrides)) {
    const subject = `The override "${key}" in columnTypes`;
    const [found, other] = columns.filter((each) =>
      [short(each), `${each.table.schema}.${short(each)}`].includes(key),
    );
    const [schema, ...rest] = key.split('.');
    if (!found && rest.length > 1 && schemas && !schemas.includes(schema!)) continue;
    if (!found) {
      const advice = didYouMean(key, columns.map(short)) || " Write TABLE.COLUMN, with the database's names.";
      throw new UsageError(`${subject} matches no column.${advice}`);
    }
    if (other)
      throw new UsageError(`${subject} matches several columns. Write it as "${found.table.schema}.${key}".`);
    if (types.has(found.column)) throw new UsageError(`${subject} is the second for its column.`);
    const given = typeof override === 'string' ? { type: override } : override;
    const type = isPlainObject(given)
      ? fromSource(subject, given, found.type, imports)
      : fromType(subject, given);
    if (found.implies === 'check')
      throw new UsageError(`${subject} is for a t.enum column, whose check states its type.`);
    if (found.implies === 'numbering' && type.family !== 'integer' && type.family !== 'bigint')
      throw new UsageError(`${subject} is for a numbered key, which is t.integer() or t.bigint().`);
    types.set(found.column, type.family === 'timestamp' ? { ...type, zone: found.type.zone } : type);
  }
  return types;
}

function fromType(subject: string, type: unknown): ValueType {
  const spec = specOf(type, subject);
  for (let part: ValueType | undefined = spec; part; part = part.element) {
    if (part.family === 'custom')
      throw new UsageError(
        `${subject} cannot be written out. In place of t.custom(), give { type, codec, from }.`,
      );
  }
  const [extra] =
    Object.entries(spec).find(([key, value]) => NOT_TYPE.includes(key) && (key !== 'nullable' || value)) ??
    [];
  if (extra)
    throw new UsageError(`${subject} gives only a type. Leave out ${extra}, which comes from the database.`);
  return spec;
}

function fromSource(
  subject: string,
  given: Record<string, unknown>,
  found: ValueType,
  imports: Imports,
): SourceType {
  checkOptions(subject, given, ['type', 'json', 'codec', 'from']);
  const [type, codec, from] = ['type', 'codec', 'from'].map((key) => {
    const value = given[key];
    if (value === undefined || (typeof value === 'string' && value.trim() !== '')) return value;
    throw new UsageError(`${subject} takes "${key}" as text that is not empty.`);
  });
  const typeArgument = type && from ? imports.type(type, from) : type;
  if (codec !== undefined) {
    if (!from || !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(codec))
      throw new UsageError(`${subject} takes the name of an export as "codec", and its module as "from".`);
    return { family: 'custom', typeArgument, codec: imports.value(codec, from) };
  }
  if (type === undefined) throw new UsageError(`${subject} needs a "type" or a "codec".`);
  return withArgument(subject, given.json ? { family: 'json' } : found, typeArgument!);
}

/** In an array, the type is that of the items. */
function withArgument(subject: string, type: ValueType, typeArgument: string): SourceType {
  if (type.element) return { ...type, element: withArgument(subject, type.element, typeArgument) };
  if (type.family === 'json' || type.family === 'custom') return { ...type, typeArgument };
  if (type.family === 'text')
    throw new UsageError(
      `${subject} is for a column of text. Give it t.enum([...]), or for JSON { type, json: true }.`,
    );
  throw new UsageError(
    `${subject} is for a column of ${type.family}, which has no T. Give it a t type or a codec.`,
  );
}
