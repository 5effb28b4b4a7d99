import type { Database } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import { sqliteDialect, type ValueType } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../../check/state.js';
import { isWhole } from '../../definition/families.js';
import type { TableInfo } from '../../introspection/types.js';
import type { CheckPart } from '../../part/drift-part.js';
import { hasForms, isStoredAs, recognize } from '../forms/recognize.js';
import { sampleDefault, sampleTable } from '../forms/sample.js';
import { normalExpressions } from './normal-forms.js';

export const sqliteCheck: CheckPart = {
  defaultCollation: 'binary',
  definedColumn: (column) =>
    column.autoIncrement ? { ...column, sqlType: 'integer', autoIncrement: 'autoincrement' } : column,
  // An integer that is the whole key is the row number, whether or not a definition asks for that.
  liveColumn: (column) => ({
    ...column,
    autoIncrement: column.autoIncrement === 'rowid' ? null : column.autoIncrement,
    isRowNumber: column.autoIncrement !== null,
  }),
  alignColumn(defined, live, isWholeKey) {
    const isRowNumber = live.isRowNumber === true && isWholeKey && isWhole(defined.type);
    if (!isRowNumber || (live.autoIncrement && !defined.autoIncrement)) return defined;
    return { ...defined, sqlType: live.sqlType, autoIncrement: live.autoIncrement, nullable: false };
  },
  // SQLite takes any name for a type, and programs have many for each: INT, NVARCHAR(40), DATETIME.
  async normalTypes(types, { db }) {
    const { adapter } = placeOf(db);
    return types.map((type) => {
      const reported = adapter.typeOf({ name: '', type });
      const { family } = reported?.element ?? reported ?? { family: 'stored' };
      if (family === 'stored') return type.toLowerCase().replace(/\s+/g, '');
      const [size, scale = '0'] =
        family === 'text' || family === 'decimal' ? (/\(.*/s.exec(type)?.[0].match(/\d+/g) ?? []) : [];
      return [reported!.family, family, /big|int8/i.test(type), size, scale].join();
    });
  },
  normalExpressions,
  withStoredForm,
};

async function withStoredForm(
  live: ColumnState,
  defined: ColumnState | undefined,
  table: TableInfo,
  db: Database,
): Promise<ColumnState> {
  // A declared type such as "integer" leaves it to the definition what the values are.
  const keepsType = defined?.sqlType.toLowerCase() === live.sqlType.toLowerCase() && hasForms(defined.type);
  const { family } = keepsType ? defined.type : live.type;
  if (!hasForms({ family })) return defined?.type.family === 'uuid' ? await asHexUuid(live, table, db) : live;
  const { adapter } = placeOf(db);
  const stated: ValueType | undefined = defined?.type.family === family ? defined.type : undefined;
  const withForm = (storedAs: ValueType['storedAs']): ColumnState => ({
    ...live,
    type: { family, storedAs },
  });
  const { values } = await sampleTable(db, table, live.name);
  if (values.length === 0)
    return withForm((stated ?? recognize(adapter, family, await sampleDefault(db, live.default)))?.storedAs);
  if (stated && isStoredAs(adapter, stated, values)) return withForm(stated.storedAs);
  const found = recognize(adapter, family, values);
  return found ? withForm(found.storedAs) : { ...withForm(undefined), mixedForms: true };
}

/** The type of uuids in hex is one of text. The way down must know them, to take their dashes out again. */
async function asHexUuid(live: ColumnState, table: TableInfo, db: Database): Promise<ColumnState> {
  const type: ValueType = { family: 'uuid', storedAs: 'hex' };
  if (live.sqlType.toLowerCase() !== sqliteDialect.typeName(type)) return live;
  const { values } = await sampleTable(db, table, live.name);
  return isStoredAs(placeOf(db).adapter, type, values) ? { ...live, type } : live;
}
