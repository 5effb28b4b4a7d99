import type { Naming } from '@relset/sql-ast';
import { columnName } from '@relset/sql-ast/plugin';
import type { ForeignKeyInfo, TableInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';
import { keyOf } from './context.js';
import { Namespace } from './identifiers.js';
import { missingTarget } from './warnings.js';

/** A table or view, with the identifiers that it has in source. */
export interface NamedTable {
  readonly info: TableInfo;
  readonly variable: string;
  readonly naming: Naming | undefined;
  /** By the column's name. */
  readonly properties: ReadonlyMap<string, string>;
  /** The foreign keys whose target is in the source too. */
  readonly references: readonly Reference[];
  /** Whether its definition states the database's comments, as it must where `check` compares them. */
  readonly statesComments?: boolean | undefined;
}

/** A foreign key, by property names. */
export interface Reference {
  readonly key: ForeignKeyInfo;
  readonly properties: readonly string[];
  readonly target: NamedTable;
  readonly targetProperties: readonly string[];
}

/** Identifiers that the rest of a generated file needs for itself. */
export interface Reserved {
  readonly variables?: readonly string[] | undefined;
  readonly properties?: readonly string[] | undefined;
}

/** What generated source may import from `@relset/sql-ast`. */
export const BUILDERS = ['check', 'foreignKey', 'index', 'primaryKey', 'sql', 't', 'table', 'unique'];

/** The compiler takes these for the members of every object, so no row type could leave them out. */
const INHERITED = Object.getOwnPropertyNames(Object.prototype);

const NAMINGS = [undefined, 'snake_case', 'PascalCase'] as const;

export function nameTables(
  dump: DumpContext,
  tables: readonly TableInfo[],
  reserved: Reserved,
): NamedTable[] {
  const variables = Namespace.ofModule('Table', [...BUILDERS, 'c', ...(reserved.variables ?? [])]).claimAll(
    tables.map(dump.label),
  );
  const named = tables.map((info, i) => {
    const names = info.columns.map(({ name }) => name);
    const claimed = new Namespace('Column', [...INHERITED, ...(reserved.properties ?? [])]).claimAll(names);
    const fits = NAMINGS.map(
      (naming) => names.filter((name, k) => columnName(claimed[k]!, naming) === name).length,
    );
    return {
      info,
      variable: variables[i]!,
      naming: NAMINGS[fits.indexOf(Math.max(...fits))],
      properties: new Map(names.map((name, k) => [name, claimed[k]!])),
      references: [] as Reference[],
    };
  });
  const byName = new Map(named.map((table) => [keyOf(table.info), table]));
  for (const table of named) {
    for (const key of table.info.foreignKeys) {
      const target = byName.get(keyOf(key.target));
      const targetProperties = key.targetColumns.flatMap((name) => target?.properties.get(name) ?? []);
      if (target && targetProperties.length === key.columns.length) {
        table.references.push({
          key,
          properties: propertiesOf(table, key.columns),
          target,
          targetProperties,
        });
      } else {
        dump.warnings.push(missingTarget(dump, key));
      }
    }
  }
  return named;
}

export function propertiesOf(table: NamedTable, columns: readonly string[]): string[] {
  return columns.map((name) => table.properties.get(name)!);
}
