import type { Family, ValueType } from '@relset/sql-ast/plugin';
import { valueTypeOf } from '../../dump/type-source.js';
import type { ColumnInfo, TableInfo } from '../../introspection/types.js';
import type { DumpContext } from '../../part/dump-part.js';
import { type Finding, FormFinder } from './find.js';
import { hasForms } from './recognize.js';

/** The types that read the columns which other programs may have written in forms of their own. */
export async function sampleTypes(
  tables: readonly TableInfo[],
  dump: DumpContext,
): Promise<{ types: Map<ColumnInfo, ValueType>; warnings: string[] }> {
  const finder = new FormFinder(dump.db, tables);
  const types = new Map<ColumnInfo, ValueType>();
  const warnings: string[] = [];
  for (const table of tables) {
    for (const column of table.columns) {
      const declared = valueTypeOf(dump, column);
      if (!hasForms(declared)) continue;
      const finding = await finder.find(table, column, declared.family);
      const type = finding.type ?? asStored(declared.family, finding);
      types.set(column, type);
      const warning = warningOf(declared.family, finding, type);
      if (warning) warnings.push(`${dump.label(table)}.${column.name} ${warning}`);
    }
  }
  return { types, warnings };
}

/** A type that reads values of any form. */
function asStored(family: Family, { values }: Finding): ValueType {
  const isText = family === 'uuid' && values.every((value) => typeof value === 'string');
  return { family: isText ? 'text' : 'custom' };
}

function warningOf(family: Family, { type, doubt, values }: Finding, written: ValueType): string | undefined {
  const define = `define the column yourself with t.${family}().storedAs()`;
  const outcome = type ? 'the usual form is assumed' : `it is written as t.${written.family}()`;
  if (doubt === 'unseen')
    return `has no value in the sample that shows its form, so ${outcome}. If its rows have another form, ${define}.`;
  if (doubt === 'default') {
    const form = type!.storedAs ? `the form '${type!.storedAs}'` : 'the usual form';
    return `has rows in ${form}, but a default in another, which cannot be read. Change the default, or give the column a value in every insert.`;
  }
  if (type) return undefined;
  const areEpochs =
    (family === 'timestamp' || family === 'date') &&
    values.every((value) => typeof value === 'number' || typeof value === 'bigint');
  const problem = areEpochs
    ? 'holds numbers that are not clearly all epoch seconds or all epoch milliseconds'
    : `holds ${family} values in mixed or unknown forms`;
  return `${problem}, so ${outcome}, which reads them as stored. Bring its rows and default into one known form and generate again, or ${define}.`;
}
