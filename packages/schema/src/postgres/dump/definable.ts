import { isSoleKey } from '../../dump/column-source.js';
import { keyOf } from '../../dump/context.js';
import { sqlTypeOf } from '../../dump/type-source.js';
import { constraintsOf, isPlain } from '../../introspection/constraints.js';
import type { TableInfo } from '../../introspection/types.js';
import type { DumpContext, Numbering } from '../../part/dump-part.js';
import { usualNotNullName } from './not-null.js';
import type { SchemaObject } from './object.js';
import type { SequenceDetail, TableDetail } from './objects/relations.js';
import { splitOff } from './order.js';

/** The tables that are written as definitions, each with how its columns are numbered, by their names. */
export type Definable = ReadonlyMap<SchemaObject, ReadonlyMap<string, Numbering>>;

const SERIALS: Readonly<Record<string, string>> = {
  smallint: 'smallserial',
  integer: 'serial',
  bigint: 'bigserial',
};

const CONSTRAINTS = ['primary key', 'unique key', 'exclusion constraint', 'check', 'NOT NULL', 'foreign key'];

/** Finds the tables that a definition can state, and leaves inline only the parts that it states with them. */
export function findDefinable(
  dump: DumpContext,
  objects: readonly SchemaObject[],
  described: ReadonlyMap<SchemaObject, TableInfo>,
): Definable {
  const isContested = contestedNames(objects);
  const tables = [...described].filter(([{ kind }]) => kind === 'table');
  const definable = new Map<SchemaObject, Map<string, Numbering>>();
  for (const [table, info] of tables) {
    const { parents, partitionKey, method, columns } = table.detail as TableDetail;
    const fits =
      parents.length === 0 &&
      partitionKey === null &&
      method === null &&
      columns.length > 0 &&
      info.columns.every((column) => sqlTypeOf(dump, column) !== undefined) &&
      columns.every((column) => column.visibleCollation) &&
      !columns.some((column) => column.constraint && isContested(table, usualNotNullName(table, column)));
    if (fits) definable.set(table, new Map());
  }

  for (const [table, info] of tables) {
    const constraints = new Map(constraintsOf(info).map((constraint) => [constraint.name, constraint]));
    const fits = ({ kind, name, needs }: SchemaObject): boolean => {
      if (kind === 'default' || kind === 'NOT NULL') return true;
      if (!definable.has(table)) return false;
      if (kind === 'index') return true;
      if (!isPlain(constraints.get(name)!)) return false;
      const toDefinition = [...needs].every((other) => other.kind !== 'table' || definable.has(other));
      return (
        kind !== 'foreign key' || (toDefinition && !(name.endsWith('_fkey') && isContested(table, name)))
      );
    };
    for (const part of table.parts) if (part.inline && !fits(part)) splitOff(part);
  }

  const users = new Map<SchemaObject, number>();
  for (const { needs } of objects)
    for (const needed of needs) users.set(needed, (users.get(needed) ?? 0) + 1);
  for (const sequence of objects.filter(({ kind }) => kind === 'sequence')) {
    const { usual, column, identity } = sequence.detail as SequenceDetail;
    const [ownedBy] = sequence.parts.filter(({ kind }) => kind === 'OWNED BY');
    const table = sequence.whole ?? [...(ownedBy?.needs ?? [])].find(({ kind }) => kind === 'table');
    // The default and the ownership need a serial's sequence. One that more objects need must be there without its table.
    if (!usual || !table || !definable.has(table) || (!identity && users.get(sequence) !== 2)) continue;
    const numbering = impliedNumbering(table, described.get(table)!, sequence.detail as SequenceDetail);
    if (!numbering) continue;
    definable.get(table)!.set(column!, numbering);
    if (ownedBy) {
      Object.assign(ownedBy, { create: [], drop: [] });
      sequence.whole = table;
      sequence.needs.add(table);
      table.parts.push(sequence);
    }
    sequence.inline = true;
  }
  return definable;
}

/** How a column's type alone makes its sequence, if it does. */
function impliedNumbering(
  table: SchemaObject,
  info: TableInfo,
  { column: name, identity }: SequenceDetail,
): Numbering | undefined {
  const column = info.columns.find((each) => each.name === name)!;
  if (column.nullable) return undefined;
  if (!identity) return { sqlType: SERIALS[column.type]! };
  const keyIsInline = table.parts.some(({ kind, inline }) => kind === 'primary key' && inline);
  return identity === 'd' && keyIsInline && isSoleKey(info, column) ? 'key' : undefined;
}

/**
 * The server numbers a usual name that another constraint of the schema has already. Where two have or would get one
 * name, the order of creation would decide, so the names must be spelled out.
 */
function contestedNames(objects: readonly SchemaObject[]): (table: SchemaObject, name: string) => boolean {
  const claims = new Map<string, number>();
  const key = ({ schema }: SchemaObject, name: string): string => keyOf({ schema: schema!, name });
  const claim = (table: SchemaObject, name: string): void =>
    void claims.set(key(table, name), (claims.get(key(table, name)) ?? 0) + 1);
  for (const object of objects) {
    const isInherited = object.detail === false;
    if (CONSTRAINTS.includes(object.kind) && !isInherited) claim(object, object.name);
    if (object.kind !== 'table') continue;
    for (const column of (object.detail as TableDetail).columns) {
      const usual = usualNotNullName(object, column);
      if (column.constraint?.local && column.constraint.name !== usual) claim(object, usual);
    }
  }
  return (table, name) => claims.get(key(table, name))! > 1;
}
