import { keyOf } from '../../dump/context.js';
import type { QualifiedName } from '../../introspection/types.js';
import type { SchemaObject } from './object.js';
import type { RoutineDetail } from './objects/routines.js';

const NAME = String.raw`"(?:[^"]|"")+"|[\p{L}_][\p{L}\p{N}_$]*`;
const NAMES = new RegExp(String.raw`(${NAME})(?:\s*\.\s*(${NAME}))?`, 'gu');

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
    const path = [routine.schema!, 'public', ...namesIn(searchPath ?? '').flat()];
    for (const [first, second] of namesIn(routine.body)) {
      const candidates = path.map((schema) => ({ schema, name: first }));
      if (second !== undefined) candidates.push({ schema: first, name: second });
      for (const other of candidates.flatMap((name) => byName.get(keyOf(name)) ?? [])) {
        if (other === routine) continue;
        routine.mentions.add(other);
        if (planned) routine.after.add(other);
      }
    }
  }
}

/** The names by which a body can refer to an object. */
function namesOf({ kind, schema, name, whole, detail }: SchemaObject): readonly QualifiedName[] {
  if (kind === 'extension') return (detail as QualifiedName[] | null) ?? [];
  return schema === null || kind === 'schema' || (whole && kind !== 'sequence') ? [] : [{ schema, name }];
}

function namesIn(text: string): ([string] | [string, string])[] {
  return [...text.matchAll(NAMES)].map(([, first, second]) =>
    second === undefined ? [unquoted(first!)] : [unquoted(first!), unquoted(second)],
  );
}

function unquoted(name: string): string {
  return name.startsWith('"')
    ? name.slice(1, -1).replaceAll('""', '"')
    : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
