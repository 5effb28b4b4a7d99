import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { postgresDialect, tokenize } from '@relset/sql-ast/plugin';
import type { ColumnState, ConstraintState } from '../../check/state.js';
import { sizesOf } from '../../diff/losses.js';
import { read } from '../../introspection/read.js';
import type { CostedStep, StepCost } from '../../part/drift-part.js';

const REWRITE = 'rewrites the table, and blocks reads and writes meanwhile';
const SCAN = 'reads the whole table, and blocks reads and writes meanwhile';

export async function costOf(step: CostedStep, db: Database): Promise<StepCost> {
  switch (step.action) {
    case 'addColumn': {
      const { generated, autoIncrement, default: fallback } = step.column;
      if (generated?.stored || autoIncrement || (await isVolatile(fallback, db))) return { effect: REWRITE };
      return step.withCheck ? { effect: SCAN } : {};
    }
    case 'setType':
      if (!isRelabelled(step.from, step.to)) return { effect: REWRITE };
      return step.from.collation === step.to.collation
        ? {}
        : { effect: "rebuilds the column's indexes, and blocks reads and writes meanwhile" };
    case 'setNotNull':
      return { effect: SCAN };
    case 'update':
      return { effect: 'writes rows anew, and blocks other writes of them until the commit' };
    case 'addConstraint':
      return { effect: additionEffect(step.constraint) };
    default:
      return {};
  }
}

function additionEffect(constraint: ConstraintState): string | undefined {
  if ('notValid' in constraint && constraint.notValid) return undefined;
  if (constraint.kind === 'check') return SCAN;
  if (constraint.kind === 'foreign key')
    return 'reads the whole table, and blocks writes to both tables meanwhile';
  return constraint.kind === 'index'
    ? 'blocks writes while the index is built'
    : 'blocks reads and writes while its index is built';
}

/** A default that differs from row to row has to be written into each. */
async function isVolatile(fallback: string | null, db: Database): Promise<boolean> {
  const tokens = [...tokenize(fallback ?? '', postgresDialect)];
  const called = tokens.filter((_, i) => tokens[i + 1]?.value === '(').map(({ value }) => sql`${value}`);
  if (called.length === 0) return false;
  const rows = await read(
    db,
    sql`select 1 from pg_catalog.pg_proc where provolatile = 'v' and proname in (${sql.join(called)})`,
  );
  return rows.length > 0;
}

/** Whether a column is a timestamp with a time zone or without one. */
export function zoneOf({ sqlType }: ColumnState): 'with' | 'without' | undefined {
  if (!/^timestamp[^[]*$/i.test(sqlType)) return undefined;
  return /^timestamptz|with time zone/i.test(sqlType) ? 'with' : 'without';
}

/** Whether the stored values stay as they are: the same type with a wider limit, or none. */
function isRelabelled(from: ColumnState, to: ColumnState): boolean {
  const kindOf = (column: ColumnState): string | undefined => {
    const name = /^(text|varchar|character varying|numeric|decimal)\b[^[]*$/i.exec(column.sqlType)?.[1];
    return name ? (/^[nd]/i.test(name) ? 'numeric' : 'text') : zoneOf(column);
  };
  const [[oldSize = Infinity, oldScale = 0], [size = Infinity, scale = 0]] = [sizesOf(from), sizesOf(to)];
  const isWider = size === Infinity || (size >= oldSize && scale === oldScale) || (zoneOf(to) && size === 6);
  return kindOf(from) !== undefined && kindOf(from) === kindOf(to) && !!isWider;
}
