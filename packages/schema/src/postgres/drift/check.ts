import { sql } from '@relset/sql-ast';
import { postgresDialect, tokenize } from '@relset/sql-ast/plugin';
import type { ColumnState, EnumType } from '../../check/state.js';
import { read } from '../../introspection/read.js';
import type { CheckPart } from '../../part/drift-part.js';
import { documentSql } from '../indexes.js';
import { normalExpressions, normalTypes } from './normal-forms.js';

const SERIALS: readonly (readonly [RegExp, string])[] = [
  [/^(smallserial|serial2)$/i, 'smallint'],
  [/^serial4?$/i, 'integer'],
  [/^(bigserial|serial8)$/i, 'bigint'],
];

/** The types under which `t.enum` is only text. */
const TEXT = /^(text|citext|(var)?char|character( varying)?|bpchar|name)\b/i;

/** The sequence that a default takes its numbers from. */
function sequenceOf(fallback: string | null): string | undefined {
  if (!fallback || !/^nextval\('.*'::regclass\)$/s.test(fallback)) return undefined;
  return [...tokenize(fallback, postgresDialect)][2]!.value;
}

function enumTypeOf({ type, sqlType }: ColumnState): EnumType | undefined {
  const { values } = type.element ?? type;
  return values && !TEXT.test(sqlType) ? { name: sqlType.replace(/(\[\d*\])+$/, ''), values } : undefined;
}

export const postgresCheck: CheckPart = {
  defaultCollation: 'default',
  definedColumn(column) {
    const sqlType = SERIALS.find(([pattern]) => pattern.test(column.sqlType))?.[1];
    return {
      ...column,
      // Every type here has one stored form.
      type: { ...column.type, storedAs: undefined },
      enumType: enumTypeOf(column),
      ...(sqlType && { sqlType, autoIncrement: 'serial', nullable: false }),
    };
  },
  liveColumn: (column, { domain }) => ({
    ...column,
    enumType: domain ? undefined : enumTypeOf(column),
    ...(column.autoIncrement === 'serial' && { default: null, sequence: sequenceOf(column.default) }),
  }),
  definedIndex(index, spec, table) {
    const method = spec.method?.toLowerCase() ?? (spec.fullText ? 'gin' : spec.spatial ? 'gist' : 'btree');
    const keys = spec.fullText
      ? [{ ...index.terms[0]!, column: null, collation: null, expression: documentSql(table, spec) }]
      : index.terms;
    const { operatorClass } = spec;
    const terms = keys.map((term, i) => ({
      ...term,
      operatorClass: (typeof operatorClass === 'object' ? operatorClass[i] : operatorClass) ?? null,
    }));
    return { ...index, terms, method: method === 'btree' ? null : method };
  },
  // A sequence that the column does not own numbers it just as well.
  alignColumn: (defined, live) =>
    defined.autoIncrement && sequenceOf(live.default)
      ? { ...defined, autoIncrement: null, default: live.default }
      : defined,
  normalTypes: (types, { db }) => normalTypes(types, db),
  normalExpressions,
  async defaultOperatorClasses(db) {
    const rows = await read<{ name: string }>(
      db,
      sql`select amname || '.' || opcname as name
        from pg_catalog.pg_opclass join pg_catalog.pg_am am on am.oid = opcmethod where opcdefault`,
    );
    return rows.map(({ name }) => name);
  },
};
