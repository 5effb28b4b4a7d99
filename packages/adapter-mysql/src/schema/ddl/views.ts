import type { DdlContext, RelationName } from '@relset/schema/plugin';
import { type Token, tokenize } from '@relset/sql-ast/plugin';
import { columnUses } from '../catalogue/dependents.js';
import { showCreate } from '../catalogue/read-table.js';
import { quote } from '../sql-text.js';

// A view keeps the names that it reads as text. So that it follows a rename as on other databases, it is read before
// the rename and replaced after it, with its own definer and options.

type Follow = () => Promise<void>;

async function following(
  views: readonly RelationName[],
  to: string,
  { db, run }: DdlContext,
  usesIn: (statement: string) => readonly Token[],
): Promise<Follow> {
  const statements: string[] = [];
  for (const view of views) {
    const statement = await showCreate(db, 'view', view);
    const text = usesIn(statement).reduceRight(
      (sum, { start, end }) => sum.slice(0, start) + quote(to) + sum.slice(end),
      statement,
    );
    statements.push(text.replace(/^CREATE/, 'ALTER'));
  }
  return async () => {
    for (const statement of statements) await run(statement);
  };
}

export function followColumn(
  views: readonly RelationName[],
  table: string,
  column: string,
  to: string,
  ddl: DdlContext,
): Promise<Follow> {
  return following(views, to, ddl, (statement) => columnUses(statement, table, column, ddl.dialect));
}

/** A table stands as a source or as a qualifier, with or without its schema. Any other name like it is a column's. */
export function followTable(
  views: readonly RelationName[],
  { schema, name }: RelationName,
  to: string,
  ddl: DdlContext,
): Promise<Follow> {
  return following(views, to, ddl, (statement) => {
    const tokens = [...tokenize(statement, ddl.dialect)];
    return tokens.filter(({ kind, value }, i) => {
      if (kind !== 'name' || value !== name) return false;
      const before = tokens[i - 1]!;
      if (before.value === '.') return tokens[i - 2]!.value === schema && tokens[i - 3]?.value !== '.';
      if (tokens[i + 1]?.value === '.') return tokens[i + 3]?.value !== '.';
      const lead = tokens.slice(0, i).findLast((token) => token.value !== '(')!;
      return lead.kind === 'word' && /^(from|(straight_)?join)$/.test(lead.value);
    });
  });
}
