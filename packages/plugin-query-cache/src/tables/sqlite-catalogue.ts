import type { Adapter } from '@relset/dataset/adapter';
import { quoteName, sqliteDialect, tokenize } from '@relset/sql-ast/plugin';
import { type Action, ask, Catalogue } from './catalogue.js';
import { namesIn } from './raw-sql.js';
import { fold } from './versions.js';

/** A table or view, once for each of its foreign keys. */
interface Fact {
  readonly type: 'table' | 'view';
  readonly name: string;
  readonly sql: string | null;
  readonly parent: string | null;
  readonly on_delete: string;
  readonly on_update: string;
}

export async function sqliteCatalogue(adapter: Adapter): Promise<Catalogue> {
  const catalogue = new Catalogue();
  const definitions = new Map<string, Fact>();
  for (const schema of await ask<{ name: string }>(adapter, 'select name from pragma_database_list')) {
    const text = `select s.type, s.name, s.sql, k."table" as parent, k.on_delete, k.on_update
      from ${quoteName(adapter.dialect, schema.name)}.sqlite_schema s
      left join pragma_foreign_key_list(s.name, ?) k where s.type in ('table', 'view')`;
    for (const fact of await ask<Fact>(adapter, text, [schema.name])) {
      const name = fold(fact.name);
      catalogue.relations.add(name);
      if (schema.name === 'temp') catalogue.temporary.add(name);
      definitions.set(`${schema.name}\0${name}`, fact);
      if (fact.parent === null) continue;
      catalogue.addForeignKey(name, fold(fact.parent), actionOf(fact.on_delete), actionOf(fact.on_update));
    }
  }
  for (const fact of definitions.values()) readDefinition(catalogue, fact);
  return catalogue;
}

/** SQLite keeps only the text of a view. Any name in it that is a table's is taken for that table. */
function readDefinition(catalogue: Catalogue, fact: Fact): void {
  const name = fold(fact.name);
  const sql = fact.sql ?? '';
  const words = [...tokenize(sql, sqliteDialect)].flatMap(({ kind, value }) =>
    kind === 'word' ? value : [],
  );
  // A virtual table, such as a full-text index, may also show the rows of another.
  if (fact.type === 'view' || words[1] === 'virtual') {
    for (const other of namesIn(sql, sqliteDialect)) {
      if (catalogue.relations.has(other)) catalogue.addCover(name, other);
    }
  } else if (words.includes('replace')) {
    // Under ON CONFLICT REPLACE, an insert or an update deletes the rows in its way.
    catalogue.addCause(name, { from: name, on: 'write', gives: 'delete' });
  }
}

function actionOf(action: string): Action {
  return action === 'CASCADE' ? 'cascade' : action.startsWith('SET') ? 'set' : 'none';
}
