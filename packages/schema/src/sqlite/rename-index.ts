import { quoteTable } from '@relset/sql-ast/plugin';
import type { ChangeOf } from '../alter/changes.js';
import { ownIndex } from '../alter/indexes.js';
import type { TableContext } from '../part/ddl-part.js';
import { isAnalyzed } from './rebuild.js';
import { creationSql, storedObjects } from './stored-objects.js';
import { isWord, tokenTree } from './tokens.js';

/** SQLite cannot rename an index, so this makes it anew from its stored text. */
export async function renameIndex(change: ChangeOf<'renameIndex'>, at: TableContext): Promise<void> {
  const { ddl } = at;
  const to = at.quote(change.to);
  if (!(await at.isKnown())) return await at.note(`make the index ${at.quote(change.name)} anew as ${to}`);
  const table = await at.describe();
  const { schema } = table;
  const { name } = await ownIndex(at, change.name);
  const { text } = (await storedObjects(ddl.db, schema)).find(
    (object) => object.type === 'index' && object.name === name,
  )!;
  const tokens = tokenTree(text);
  const { start, end } = tokens[tokens.findIndex((token) => isWord(token, 'on')) - 1]!;
  const analyzed = await isAnalyzed(ddl, table);
  await ddl.run(at.part.dropIndexSql({ schema, name }, at));
  await ddl.run(creationSql({ schema, text: text.slice(0, start) + to + text.slice(end) }));
  if (analyzed) await ddl.run(`analyze ${quoteTable(ddl.dialect, { schema, name: change.to })}`);
}
