import { schema } from '@relset/schema';
import { plainMysql, type Target } from '@relset/testing';

/** A database with the schema methods, and the same one through plain mysql2. */
export function open(target: Target) {
  const plain = (text: string) => plainMysql(target.url, text);
  const shown = async (table: string) =>
    String((await plain(`show create table ${table}`))[0]!['Create Table']).replace(
      / \/\*!\d+ TABLESPACE .*?\*\//,
      '',
    );
  return {
    db: target.connect().use(schema()),
    plain,
    shown,
    /** The line of SHOW CREATE TABLE for a column. */
    line: async (table: string, column: string) =>
      (await shown(table))
        .split('\n')
        .find((line) => line.startsWith(`  \`${column}\``))!
        .replace(/^ *`.*?` |,$/g, ''),
  };
}
