import type { Database } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import type { Family, ValueType } from '@relset/sql-ast/plugin';
import { columnIn } from '../../alter/columns.js';
import type { ColumnInfo, TableInfo } from '../../introspection/types.js';
import type { TableContext } from '../../part/ddl-part.js';
import { sameName } from '../tokens.js';
import { recognize } from './recognize.js';
import { sampleDefault, sampleTable, sampleView } from './sample.js';

/** How a column is stored, as far as a sample shows. */
export interface Finding {
  /** The type with the column's form, or undefined where no one form reads the sample. */
  readonly type: ValueType | undefined;
  /** `default`: the default is not in the form of the rows. `unseen`: the sample missed any values that there are. */
  readonly doubt?: 'default' | 'unseen' | undefined;
  /** The values that it goes by. */
  readonly values: readonly unknown[];
}

/** Finds the forms of columns from their rows and defaults. `tables` holds all that a view may read. */
export class FormFinder {
  readonly #found = new Map<ColumnInfo, Finding>();

  constructor(
    private readonly db: Database,
    private readonly tables: readonly TableInfo[] = [],
  ) {}

  async find(table: TableInfo, column: ColumnInfo, family: Family): Promise<Finding> {
    const finding =
      this.#found.get(column) ??
      (await (table.kind === 'view'
        ? this.#inView(table, column, family)
        : this.#inTable(table, column, family)));
    this.#found.set(column, finding);
    return finding;
  }

  async #inTable(table: TableInfo, column: ColumnInfo, family: Family): Promise<Finding> {
    const { values, conclusive } = await sampleTable(this.db, table, column.name);
    const fallback = await sampleDefault(this.db, column.default);
    const all = this.#finding(family, [...values, ...fallback]);
    if (all.values.length === 0 && !conclusive) return { ...all, doubt: 'unseen' };
    if (all.type || values.length === 0) return all;
    const rows = this.#finding(family, values);
    return rows.type ? { ...rows, doubt: 'default' } : all;
  }

  /** A view's column has its declared type from a column of a table, whose sample is the wider one. */
  async #inView(view: TableInfo, column: ColumnInfo, family: Family): Promise<Finding> {
    const sources = this.#sourcesOf(view);
    const alike = sources
      .filter(({ kind }) => kind !== 'view')
      .flatMap((table) =>
        table.columns.filter(({ type }) => sameName(type, column.type)).map((own) => ({ table, own })),
      );
    const namesakes = alike.filter(({ own }) => sameName(own.name, column.name));
    const origins: Finding[] = [];
    for (const { table, own } of namesakes.length > 0 ? namesakes : alike)
      origins.push(await this.find(table, own, family));

    const values = await sampleView(this.db, view, sources, column.name);
    const all = this.#finding(family, [...values, ...origins.flatMap((origin) => origin.values)]);
    if (values.length === 0) {
      const unseen = all.values.length === 0 ? origins.some(({ doubt }) => doubt) : !all.type;
      return unseen ? { ...all, doubt: 'unseen' } : all;
    }
    const own = this.#finding(family, values);
    return origins.length === 1 || !own.type ? all : own;
  }

  #finding(family: Family, values: readonly unknown[]): Finding {
    return { type: recognize(placeOf(this.db).adapter, family, values), values };
  }

  #sourcesOf(view: TableInfo): TableInfo[] {
    const reached = new Set([view]);
    for (const { dependsOn } of reached) {
      for (const table of this.tables)
        if (dependsOn.some(({ name }) => name === table.name)) reached.add(table);
    }
    return [...reached].slice(1);
  }
}

/** Without a definition, only the rows and the default of a column show its form. */
export async function withFoundForm(
  at: TableContext,
  property: string,
  reported: ValueType,
): Promise<ValueType> {
  const table = await at.describe();
  const { type } = await new FormFinder(at.ddl.db).find(
    table,
    columnIn(at, table, property),
    reported.family,
  );
  return { ...reported, storedAs: type?.storedAs };
}
