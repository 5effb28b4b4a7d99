import { keyOf } from '../../dump/context.js';
import type { QualifiedName } from '../../introspection/types.js';
import type { SchemaObject } from './object.js';
import type { RoutineDetail } from './objects/routines.js';

const NAME = String.raw`"(?:[^"]|"")+"|[\p{L}_][\p{L}\p{N}_$]*`;
const NAMES = new RegExp(String.raw`(${NAME})(?:\s*\.\s*(${NAME}))?(\s*\()?`, 'gu');

/**
 * The catalogue does not know what the body of a routine needs, so this guesses by the names in it. Strings count, as
 * they may hold SQL or the name of a sequence, and a body may be in any language. A wrong guess only changes the order
 * of the dump, or adds an object or a warning to a dump of some tables.
 */
export function linkMentions(objects: readonly SchemaObject[]): void {
  const byName = new Map<string, SchemaObject[]>();
  for (const object of objects) {
    for (const key of namesOf(object).map(keyOf)) {
      if (!byName.has(key)) byName.set(key, []);
      byName.get(key)!.push(object);
    }
  }
  for (const routine of objects) {
    if (!routine.body) continue;
    const { planned, searchPath } = routine.detail as RoutineDetail;
    const path = [routine.schema!, 'public', ...(searchPath?.match(NAMES) ?? []).map(unquoted)];
    for (const key of keysIn(routine.body, path)) {
      for (const other of byName.get(key) ?? []) {
        if (other === routine) continue;
        routine.mentions.add(other);
        if (planned) routine.after.add(other);
      }
    }
  }
}

/** The names by which a body can refer to an object. That of a routine ends in `()`. */
function namesOf({ id, kind, schema, name, whole, detail }: SchemaObject): readonly QualifiedName[] {
  if (kind === 'extension') return (detail as QualifiedName[] | null) ?? [];
  if (schema === null || kind === 'schema' || (whole && kind !== 'sequence')) return [];
  return [{ schema, name: id.startsWith('pg_proc/') ? `${name}()` : name }];
}

/** All that the names in a body could mean. In `a.b`, the first may be a schema or a table. */
function keysIn(body: string, path: readonly string[]): Set<string> {
  const keys = new Set<string>();
  for (const [, first, second, call] of body.matchAll(NAMES)) {
    for (const suffix of call ? ['', '()'] : ['']) {
      if (second) keys.add(keyOf({ schema: unquoted(first!), name: unquoted(second) + suffix }));
      for (const schema of path) keys.add(keyOf({ schema, name: unquoted(first!) + (second ? '' : suffix) }));
    }
  }
  return keys;
}

function unquoted(name: string): string {
  return name.startsWith('"')
    ? name.slice(1, -1).replaceAll('""', '"')
    : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
