import type { AnyDatabase } from '@relset/dataset';
import type { ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo, TableInfo } from '../introspection/types.js';
import { STORED_COMMENT } from '../check/context.js';
import type { DumpContext } from '../part/dump-part.js';
import { impliedCheckOf, keyNumbering } from './column-source.js';
import { withKeyTypes } from './key-types.js';
import { visible } from './literals.js';
import { type NamedTable, nameTables, type Reserved } from './naming.js';
import { withUsableConstraints } from './special-constraints.js';
import { type SurveyOptions, survey } from './survey.js';
import { builderImport, tableSource } from './table-source.js';
import { type SourceType, valueTypeOf } from './type-source.js';

/** The tables and views of a database, as the source of their definitions. */
export interface Definitions {
  readonly tables: readonly NamedTable[];
  /** The lines that import what `body` uses. */
  readonly imports: readonly string[];
  /** One exported `table` for each table and view, each after an empty line. Warnings about forms come first. */
  readonly body: readonly string[];
  /** What the definitions leave out or cannot tell, one line each. */
  readonly warnings: readonly string[];
}

/** The options of `defineTables`. */
export interface DefinitionOptions extends SurveyOptions {
  readonly reserved?: Reserved | undefined;
  readonly storedForms?: boolean | undefined;
  /** Chooses types in place of those that columns would get. */
  overrides?(
    columns: readonly FoundColumn[],
    tables: readonly NamedTable[],
  ): ReadonlyMap<ColumnInfo, SourceType>;
}

/** A column, with the type that the database gives it. */
export interface FoundColumn {
  readonly table: TableInfo;
  readonly column: ColumnInfo;
  readonly type: ValueType;
  /** Whether its `t` type also stands for the numbering of a key, or for the check of an enum. */
  readonly implies: 'numbering' | 'check' | undefined;
}

/**
 * Writes the definitions by which an application reads and writes a database. With `storedForms`, it samples the
 * rows for the forms of their values, where a column can have several.
 */
export function defineTables(db: AnyDatabase, options: DefinitionOptions = {}): Promise<Definitions> {
  return survey(db, options, async (dump) => {
    // Partitions come and go, and their rows are read through the table that they belong to.
    const wholes = dump.tables.filter(({ partitionOf }) => partitionOf === null);
    const completed = wholes.map((table) => withUsableConstraints(dump, withImpliedDefaults(dump, table)));
    const tables = nameTables(dump, completed, options.reserved ?? {});
    const sampled = options.storedForms ? await dump.part.sampleTypes?.(completed, dump) : undefined;
    const warnings = sampled?.warnings.map(visible) ?? [];
    const found = completed.flatMap((table) =>
      table.columns.map((column): FoundColumn => ({
        table,
        column,
        type: sampled?.types.get(column) ?? valueTypeOf(dump, column),
        implies:
          keyNumbering(table, column) === 'key'
            ? 'numbering'
            : impliedCheckOf(dump, table, column) && 'check',
      })),
    );
    const types = withKeyTypes(dump, tables, sampled?.types, options.overrides?.(found, tables) ?? new Map());
    const body = tables.flatMap((table) => [
      '',
      ...tableSource(
        dump,
        { ...table, statesComments: STORED_COMMENT in db },
        {
          forApplication: true,
          references: table.references,
          types,
          numbering: (column) => keyNumbering(table.info, column),
        },
      ),
    ]);
    const broken = dump.schemas
      .flatMap(({ others }) => others)
      .filter(({ kind }) => kind.startsWith('broken '))
      .map(({ kind, name }) => `Left out (${kind}): ${name}.`);
    const comments = warnings.length > 0 ? ['', ...warnings.map((warning) => `// Warning: ${warning}`)] : [];
    return {
      tables,
      imports: builderImport(body),
      body: [...comments, ...body],
      warnings: [...dump.warnings, ...broken, ...warnings],
    };
  });
}

/** An insert may also leave out a column that the database fills in another way. */
function withImpliedDefaults(dump: DumpContext, table: TableInfo): TableInfo {
  const columns = table.columns.map((column) => ({
    ...column,
    default: column.default ?? dump.part.impliedDefault?.(column, table, dump) ?? null,
  }));
  return { ...table, columns };
}
