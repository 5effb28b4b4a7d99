import type { Query, SessionSettings } from '@relset/dataset/adapter';
import { classify, postgresDialect, splitStatements, type Token } from '@relset/sql-ast/plugin';

/** Settings for limits, plans and logs. All others may change what a statement sees, if only through a policy. */
const NEUTRAL =
  /^(\w+_(timeout|mem|cost)|(enable|log|max_parallel)_\w+|jit\w*|application_name|client_min_messages|plan_cache_mode|synchronous_commit|constraints|transaction(_\w+)?)$/;
const SEARCH_PATH = new Set(['search_path', 'schema', 'all']);
const SHAPE = { columns: [], open: true };

function matters(name: string): boolean {
  return !NEUTRAL.test(name);
}

function set(settings: ReadonlyMap<string, string | null>): Query {
  const places = Array.from(settings, (_, index) => 2 * index + 1);
  const earlier = places.map((place) => `pg_catalog.current_setting($${place}, true)`);
  const changed = places.map((place) => `pg_catalog.set_config($${place}, $${place + 1}, true)`);
  const text = `select array[${earlier.join(', ')}] as earlier, array[${changed.join(', ')}] as set`;
  return { text, values: [...settings].flat(), shape: SHAPE };
}

/** A setting that SQL changes. An empty name stands for any. */
interface Change {
  readonly name: string;
  readonly action: 'set' | 'reset';
}

function changesIn(text: string, tokens: readonly Token[], { values, shape }: Query): Change[] {
  const [verb, ...rest] = tokens.map(({ value }) => value);
  if (verb === 'set' || verb === 'reset' || verb === 'discard') {
    const [name = '', next] = rest[0] === 'local' || rest[0] === 'session' ? rest.slice(1) : rest;
    const action = verb === 'set' ? 'set' : 'reset';
    return [{ name: next === '.' ? '' : name.toLowerCase(), action }];
  }
  const valueAt = (index: number): string => {
    const token = tokens[index];
    return String(token?.kind === 'parameter' ? values[Number(token.value.slice(1)) - 1] : token?.value);
  };
  const changes = tokens.flatMap(({ value }, index): Change[] => {
    if (value !== 'set_config') return [];
    return [{ name: valueAt(index + 2).toLowerCase(), action: 'set' }];
  });
  // A function in a query is taken to leave settings alone. One that is run for its effect may not.
  const hidden = !shape && ['select', 'do', 'call'].includes(verb!) && changes.length === 0;
  return hidden && classify(text, postgresDialect).session === 'unknown'
    ? [{ name: '', action: 'set' }]
    : changes;
}

/** The settings that a text changes, in order. */
export function settingsNamed(query: Query): Change[] {
  const { session } = classify(query.text, postgresDialect);
  if (session === 'none' || (session === 'unknown' && query.shape && !query.text.includes('set_config')))
    return [];
  return [...splitStatements(query.text, postgresDialect)].flatMap(({ text, tokens }) =>
    changesIn(text, tokens, query),
  );
}

function changedBy(query: Query): ReturnType<SessionSettings['changedBy']> {
  if (classify(query.text, postgresDialect).control.some(({ action }) => action === 'rollback to'))
    return 'rollback';
  const changes = settingsNamed(query).filter(({ name }) => matters(name));
  if (changes.length === 0) return undefined;
  return changes.some(({ name }) => SEARCH_PATH.has(name)) ? 'search path' : 'settings';
}

export const sessionSettings: SessionSettings = {
  set,
  searchPath: { text: 'show search_path', values: [], shape: SHAPE },
  matters,
  changedBy,
};
