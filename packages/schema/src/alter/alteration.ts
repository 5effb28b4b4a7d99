import { NotFound } from '@relset/dataset';
import { describeQuery, queryOf } from '@relset/dataset/plugin';
import { didYouMean, node, nodeOf, type ValueType } from '@relset/sql-ast/plugin';
import { defaultSql } from '../definition/column-sql.js';
import type { Subject } from '../definition/subject.js';
import { catalogueOf, describeTable } from '../introspection/catalogue.js';
import type { ColumnInfo, TableInfo } from '../introspection/types.js';
import type { DdlContext } from '../operations/operation.js';
import { FormFinder } from '../sqlite/forms/find.js';
import { hasForms } from '../sqlite/forms/recognize.js';
import { sameName } from '../sqlite/tokens.js';
import type { Step, StepOf } from './steps.js';

/** How one database performs each step. */
export type Steps = {
  readonly [Type in Step['type']]: (step: StepOf<Type>, at: Alteration) => Promise<void>;
};

/** A table while it is altered. */
export class Alteration {
  constructor(
    readonly ddl: DdlContext,
    readonly subject: Subject,
  ) {}

  alter(action: string): Promise<void> {
    return this.ddl.run(`alter table ${this.subject.quoted} ${action}`);
  }

  /** The quoted column of a property. */
  quoted(property: string): string {
    return this.subject.quote(this.subject.column(property).name);
  }

  same(a: string | null, b: string): boolean {
    return a !== null && (this.ddl.dialect.name === 'sqlite' ? sameName(a, b) : a === b);
  }

  table(): Promise<TableInfo> {
    return describeTable(this.ddl.db, this.subject);
  }

  /** As `table`, but a preview may be about a table that an earlier step would have made. */
  tableIfKnown(): Promise<TableInfo | undefined> {
    const { db, preview } = this.ddl;
    return preview ? catalogueOf(db).describe(db, this.subject) : this.table();
  }

  findColumn(table: TableInfo | undefined, property: string): ColumnInfo | undefined {
    const { name } = this.subject.column(property);
    return table?.columns.find((column) => this.same(column.name, name));
  }

  column(table: TableInfo, property: string): ColumnInfo {
    const found = this.findColumn(table, property);
    if (found) return found;
    throw this.missing('column', this.subject.column(property).name, table.columns);
  }

  missing(what: string, name: string, known: readonly { readonly name: string | null }[]): NotFound {
    const advice = didYouMean(
      name,
      known.flatMap((object) => object.name ?? []),
    );
    return new NotFound(`"${this.subject.name}" has no ${what} "${name}".${advice}`, {
      table: this.subject.name,
    });
  }

  /** Whether SQL can be made from the catalogue: in a preview, only for a table that no earlier step changes. */
  async isKnown(): Promise<boolean> {
    return (
      !this.ddl.preview ||
      (this.ddl.isCurrent(this.subject.name) && (await this.tableIfKnown()) !== undefined)
    );
  }

  /** In a preview, stands for SQL that depends on the catalogue. */
  note(text: string): Promise<void> {
    return this.ddl.run(`-- ${`${this.subject.quoted}: ${text}`.replace(/[\r\n]/g, ' ')}`);
  }

  /** The codec that the database reports for a column. */
  async reportedType(property: string): Promise<ValueType | undefined> {
    const table = await this.tableIfKnown();
    const column = this.findColumn(table, property);
    if (!table || !column) return undefined;
    const rows = this.ddl.db.from({ schema: table.schema, name: table.name });
    return (await describeQuery(rows, queryOf(rows))).find(({ name }) => name === column.name)?.type;
  }

  /** A default, which the column's codec encodes whether or not a definition gives one. */
  async defaultSql({ column, value }: StepOf<'setDefault'>): Promise<string> {
    const target = this.subject.column(column);
    const type = target.type ?? (await this.#typeForDefault(column, value));
    return defaultSql(this.subject, node({ ...target, type }), value);
  }

  async #typeForDefault(property: string, value: unknown): Promise<ValueType | undefined> {
    const kind = nodeOf(value)?.kind;
    if (kind === 'raw') return undefined;
    const reported = await this.reportedType(property);
    if (reported && hasForms(reported)) return await this.withFoundForm(property, reported);
    return kind ? undefined : reported;
  }

  /** Without a definition, only the rows and the default of a SQLite column show its form. */
  async withFoundForm(property: string, reported: ValueType): Promise<ValueType> {
    if (this.ddl.dialect.name !== 'sqlite') return reported;
    const table = await this.table();
    const { type } = await new FormFinder(this.ddl.db).find(
      table,
      this.column(table, property),
      reported.family,
    );
    return { ...reported, storedAs: type?.storedAs };
  }
}
