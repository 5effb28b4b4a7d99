import type { ValueType } from '@relset/sql-ast/plugin';
import { isWhole } from '../definition/families.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';
import { keyNumbering } from './column-source.js';
import type { NamedTable } from './naming.js';
import { type SourceType, valueTypeOf } from './type-source.js';

interface Place {
  readonly table: NamedTable;
  readonly column: ColumnInfo;
}

/**
 * The types of all columns, in which a foreign key has the type of the key that it refers to, so that a value of one
 * can be given for the other. `chosen` types stay as they are, and `sampled` ones take the place of the declared.
 */
export function withKeyTypes(
  dump: DumpContext,
  tables: readonly NamedTable[],
  sampled: ReadonlyMap<ColumnInfo, ValueType> | undefined,
  chosen: ReadonlyMap<ColumnInfo, SourceType>,
): Map<ColumnInfo, SourceType> {
  const types = new Map(chosen);
  const typeAt = (place: Place): SourceType => {
    const { table, column } = place;
    if (types.has(column)) return types.get(column)!;
    const declared = valueTypeOf(dump, column);
    const own = sampled?.get(column) ?? declared;
    // Set first, since keys may form a cycle.
    types.set(column, own);
    const target = targetOf(place);
    if (!target) return own;
    const key = typeAt(target);
    // Rows that show a form, or several, must be read as they are.
    if (own.storedAs || own.family !== declared.family || own.family === 'enum') return own;
    const numbered = keyNumbering(table.info, column) === 'key';
    const holds = column.type === target.column.type || dump.part.holds?.(column, own, key);
    if (own.family === key.family) {
      const { storedAs, asString, typeArgument, codec } = key;
      types.set(column, { ...own, storedAs, asString, typeArgument, codec });
    } else if ((isWhole(own) && isWhole(key)) || (holds && !numbered)) {
      types.set(column, key);
    } else {
      const [from, to] = [place, target].map((each) => `${dump.label(each.table.info)}.${each.column.name}`);
      dump.warnings.push(`${from} keeps its own type, since it does not store values as its key ${to} does.`);
    }
    return types.get(column)!;
  };
  for (const table of tables) for (const column of table.info.columns) typeAt({ table, column });
  return types;
}

/** The column that the first foreign key on this one refers to. */
function targetOf({ table, column }: Place): Place | undefined {
  const reference = table.references.find(({ key }) => key.columns.includes(column.name));
  if (!reference) return undefined;
  const { key, target } = reference;
  const name = key.targetColumns[key.columns.indexOf(column.name)];
  return { table: target, column: target.info.columns.find((each) => each.name === name)! };
}
