import { UsageError } from '@relset/sql-ast';
import type { Token } from '@relset/sql-ast/plugin';

interface Name {
  readonly schema?: string | undefined;
  readonly name: string;
}

const RELATIONS = new Set(['table', 'view', 'index', 'sequence']);
const FILLERS = new Set(['materialized', 'foreign', 'concurrently', 'if', 'exists', 'only', ...RELATIONS]);

/** The tables, views, indexes and sequences that a statement drops, alters or truncates. */
export function targetsOf([verb, ...rest]: readonly Token[]): Name[] {
  const start = rest.findIndex(({ kind, value }) => kind !== 'word' || !FILLERS.has(value));
  const onRelation = rest.slice(0, start).some(({ value }) => RELATIONS.has(value));
  if (start < 0 || !(verb!.value === 'truncate' || (onRelation && ['drop', 'alter'].includes(verb!.value))))
    return [];
  const targets: Name[] = [];
  for (let at = start; rest[at]; at++) {
    const qualified = rest[at + 1]?.value === '.' && rest[at + 2] !== undefined;
    targets.push(
      qualified ? { schema: rest[at]!.value, name: rest[at + 2]!.value } : { name: rest[at]!.value },
    );
    at += qualified ? 3 : 1;
    if (rest[at]?.value !== ',') break;
  }
  return targets;
}

/** Throws if DDL for one tenant names a table of another. */
export function checkTarget(
  { schema, name }: Name,
  own: string,
  isTenants: (schema: string) => boolean,
): void {
  if (schema === undefined || schema === own || !isTenants(schema)) return;
  throw new UsageError(
    `"${schema}"."${name}" is another tenant's table. Change it inside db.acrossTenants(...).`,
  );
}
