import { DatabaseError } from '@relset/dataset';
import type { ArchivePart } from '@relset/plugin-archive';
import { sql } from '@relset/sql-ast';
import { MOST_DECIMALS, TEXT_COLLATION, typeName, WIDEST_DECIMAL } from '../dialect/types.js';

/** An index holds 3,072 bytes, and a character may take four. */
const INDEXED_CHARACTERS = 700;

export const archivePart: ArchivePart = {
  for: 'archive',
  risingKey: 'bigint auto_increment primary key',
  integer: 'bigint',
  bigint: 'decimal(20,0)',
  timestamp: 'datetime(6)',
  time: 'time(6)',
  json: 'json',
  decimal: WIDEST_DECIMAL,
  decimalDigits: MOST_DECIMALS,
  async createIndex(db, name, table, columns) {
    // The index only finds copies, so the beginning of a long value is enough.
    const length = sql.raw(`(${Math.min(100, Math.floor(INDEXED_CHARACTERS / columns.length))})`);
    const parts = columns.map((column) =>
      /text|blob/i.test(typeName(column)) ? sql`${sql.id(column.name)}${length}` : sql.id(column.name),
    );
    await db
      .run(sql`create index ${sql.id(name)} on ${sql.id(table)} (${sql.join(parts)})`)
      .catch((error: unknown) => {
        if (!(error instanceof DatabaseError && error.code === 'ER_DUP_KEYNAME')) throw error;
      });
  },
  tableOptions: `engine = InnoDB collate ${TEXT_COLLATION}`,
};
