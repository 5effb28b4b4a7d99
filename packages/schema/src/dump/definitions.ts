import type { AnyDatabase } from '@relset/dataset';
import type { ColumnInfo, DomainInfo, TableInfo } from '../introspection/types.js';
import { keyOf } from './catalogue.js';
import { isSoleKey, type Numbering } from './column-source.js';
import { type NamedTable, nameTables, type Reserved } from './naming.js';
import { withUsableConstraints } from './special-constraints.js';
import { sampleTypes } from './stored-forms.js';
import { type DumpOptions, survey } from './survey.js';
import { builderImport, tableSource } from './table-source.js';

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

/**
 * Writes the definitions by which an application reads and writes a database. With `storedForms`, it samples the
 * rows of a SQLite database for the forms of their values.
 */
export function defineTables(
  db: AnyDatabase,
  options: DumpOptions & { readonly reserved?: Reserved; readonly storedForms?: boolean } = {},
): Promise<Definitions> {
  return survey(db, options, async (catalogue, database) => {
    // Partitions come and go, and their rows are read through the table that they belong to.
    const wholes = catalogue.tables.filter(({ partitionOf }) => partitionOf === null);
    const domains = catalogue.schemas.flatMap((schema) => schema.domains);
    const completed = wholes.map((table) =>
      withUsableConstraints(catalogue, withDomainDefaults(table, domains)),
    );
    const tables = nameTables(catalogue, completed, options.reserved ?? {});
    const samples = options.storedForms && catalogue.dialect.name === 'sqlite';
    const { types, warnings } = await sampleTypes(database, catalogue, samples ? completed : []);
    const body = tables.flatMap((table) => [
      '',
      ...tableSource(catalogue, table, {
        forApplication: true,
        references: table.references,
        types,
        numbering: (column) => numberingOf(table.info, column),
      }),
    ]);
    const broken = catalogue.schemas
      .flatMap(({ others }) => others)
      .filter(({ kind }) => kind.startsWith('broken '))
      .map(({ kind, name }) => `Left out (${kind}): ${name}.`);
    const comments = warnings.length > 0 ? ['', ...warnings.map((warning) => `// Warning: ${warning}`)] : [];
    return {
      tables,
      imports: builderImport(body),
      body: [...comments, ...body],
      warnings: [...catalogue.warnings, ...broken, ...warnings],
    };
  });
}

/** An insert may also leave out a column whose domain has a default. */
function withDomainDefaults(table: TableInfo, domains: readonly DomainInfo[]): TableInfo {
  const columns = table.columns.map((column) => {
    const { domain, type, generated } = column;
    if (!domain || generated || column.default !== null || type.endsWith('[]')) return column;
    return { ...column, default: domains.find((known) => keyOf(known) === keyOf(domain))?.default ?? null };
  });
  return { ...table, columns };
}

/** However the database numbers a column, an insert may leave it out. */
function numberingOf(table: TableInfo, column: ColumnInfo): Numbering {
  if (column.autoIncrement === null) return 'none';
  return isSoleKey(table, column) && /^(small|big)?int(eger)?$/i.test(column.type) ? 'key' : 'default';
}
