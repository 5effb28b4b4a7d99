import { quoteName, sqliteDialect, tokenize } from '@relset/sql-ast/plugin';
import type { CatalogueFact, KeyAction, QueryCachePart } from '../tables/part.js';
import { namesIn } from '../tables/raw-sql.js';
import { fold } from '../tables/versions.js';

/** A table or view, once for each of its foreign keys. */
type Relation = {
  readonly type: 'table' | 'view';
  readonly name: string;
  readonly sql: string | null;
  readonly parent: string | null;
  readonly on_delete: string;
  readonly on_update: string;
};

export const sqlitePart: QueryCachePart = {
  for: 'queryCache',
  async catalogue(run) {
    const facts: CatalogueFact[] = [];
    const definitions = new Map<string, Relation>();
    for (const schema of (await run('select name from pragma_database_list')) as { name: string }[]) {
      const text = `select s.type, s.name, s.sql, k."table" as parent, k.on_delete, k.on_update
      from ${quoteName(sqliteDialect, schema.name)}.sqlite_schema s
      left join pragma_foreign_key_list(s.name, ?) k where s.type in ('table', 'view')`;
      for (const relation of (await run(text, [schema.name])) as Relation[]) {
        const { name, parent: other, on_delete, on_update } = relation;
        facts.push({ kind: schema.name === 'temp' ? 'temporary' : 'relation', name });
        definitions.set(`${schema.name}\0${name}`, relation);
        if (other !== null)
          facts.push({
            kind: 'key',
            name,
            other,
            onDelete: actionOf(on_delete),
            onUpdate: actionOf(on_update),
          });
      }
    }
    const names = new Set(facts.map(({ name }) => fold(name)));
    return facts.concat([...definitions.values()].flatMap((relation) => factsInText(relation, names)));
  },
};

/** SQLite keeps only the text of a view. Any name in it that is a table's is taken for that table. */
function factsInText({ type, name, sql }: Relation, relations: ReadonlySet<string>): CatalogueFact[] {
  const words = [...tokenize(sql ?? '', sqliteDialect)].flatMap(({ kind, value }) =>
    kind === 'word' ? value : [],
  );
  // A virtual table, such as a full-text index, may also show the rows of another.
  if (type !== 'view' && words[1] !== 'virtual')
    return words.includes('replace') ? [{ kind: 'replaces', name }] : [];
  const others = namesIn(sql ?? '', sqliteDialect).filter((other) => relations.has(other));
  return others.map((other) => ({ kind: 'view', name, other }));
}

function actionOf(action: string): KeyAction {
  return action === 'CASCADE' ? 'cascade' : action.startsWith('SET') ? 'set' : 'none';
}
