import type { CatalogueFact, KeyAction, QueryCachePart } from '@relset/plugin-query-cache';
import { SYSTEM_SCHEMAS } from './system-schemas.js';

const OWN = `not in (${SYSTEM_SCHEMAS.map((name) => `'${name}'`).join(', ')})`;

/** The columns of information_schema differ in their collations, which a UNION refuses. */
function facts(kind: string, columns: readonly string[], source: string): string {
  const texts = ['name', 'other', 'on_delete', 'on_update'].map(
    (alias, i) => `convert(${columns[i] ?? "''"} using utf8mb4) as ${alias}`,
  );
  return `select '${kind}' as kind, ${texts.join(', ')} from information_schema.${source}`;
}

// One statement, for one state of the dictionary. It opens no table of the user's, so no migration holds it up.
const FACTS = [
  facts('relation', ['table_name', 'table_type'], `tables where table_schema ${OWN}`),
  facts('nontransactional', ['table_name'], `tables where table_schema ${OWN} and engine <> 'InnoDB'`),
  facts('view', ['view_name', 'table_name'], `view_table_usage where view_schema ${OWN}`),
  facts('calls', ['table_name', 'specific_name'], `view_routine_usage where table_schema ${OWN}`),
  facts(
    'function',
    ['routine_name'],
    `routines where routine_schema ${OWN} and routine_type = 'FUNCTION'
      and not (is_deterministic = 'YES' and sql_data_access = 'NO SQL')`,
  ),
  facts(
    'key',
    ['table_name', 'referenced_table_name', 'delete_rule', 'update_rule'],
    `referential_constraints where constraint_schema ${OWN}`,
  ),
].join('\nunion all ');

/** A function's own word is all that there is: the server holds it to nothing. */
const ACCESS = `select lower(routine_name) as name, max(sql_data_access not in ('NO SQL', 'READS SQL DATA')) as writes
from information_schema.routines where routine_type = 'FUNCTION' and routine_schema ${OWN} group by 1`;

const ACTIONS: Readonly<Record<string, KeyAction>> = {
  CASCADE: 'cascade',
  'SET NULL': 'set',
  'SET DEFAULT': 'set',
};

type Found = Readonly<Record<'name' | 'other' | 'on_delete' | 'on_update', string>> &
  Pick<CatalogueFact, 'kind'>;

export const queryCachePart: QueryCachePart = {
  for: 'queryCache',
  rollbackKeepsWrites: true,
  async catalogue(run) {
    const found = (await run(FACTS)) as Found[];
    const namesOf = (wanted: Found['kind']): Set<string> =>
      new Set(found.flatMap(({ kind, name }) => (kind === wanted ? name : [])));
    const [functions, followed] = [namesOf('function'), namesOf('view')];
    return found.flatMap(({ kind, name, other, on_delete, on_update }): CatalogueFact[] => {
      if (kind === 'calls' && !functions.has(other)) return [];
      if (kind !== 'relation')
        return [{ kind, name, other, onDelete: ACTIONS[on_delete], onUpdate: ACTIONS[on_update] }];
      // Without SHOW VIEW a user is not told a view's tables. Like a function's, they then have to be declared.
      const hidden = other === 'VIEW' && !followed.has(name);
      return hidden
        ? [
            { kind, name },
            { kind: 'calls', name, other: name },
          ]
        : [{ kind, name }];
    });
  },
  async functions(names, run) {
    const wanted = new Map(names.map((name) => [name.toLowerCase(), name]));
    return (await run(ACCESS)).flatMap(({ name, writes }) => {
      const given = wanted.get(name as string);
      return given === undefined ? [] : { name: given, writes: Number(writes) === 1 };
    });
  },
};
