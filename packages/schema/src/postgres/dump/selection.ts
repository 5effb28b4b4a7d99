import { keyOf } from '../../dump/context.js';
import type { TableInfo } from '../../introspection/types.js';
import type { DumpScope } from '../../part/dump-part.js';
import { allPartitions, isRelation, reach, type SchemaObject } from './object.js';

/** What a dump holds, and what it would hold if it could. */
export interface Selection {
  readonly included: readonly SchemaObject[];
  /** Each with the object that it needs and cannot have, if that is why. */
  readonly leftOut: ReadonlyMap<SchemaObject, SchemaObject | undefined>;
}

/** Chooses what the scope asks for, with all that it needs. `described` has the relations that may be dumped. */
export function select(
  objects: readonly SchemaObject[],
  described: ReadonlyMap<SchemaObject, TableInfo>,
  scope: DumpScope,
): Selection {
  const wanted = wantedObjects(objects, described, scope);
  // A foreign key does not bring its target along, or one table would bring them all.
  const near = reach(wanted, ({ needs, parts }) => [
    ...needs,
    ...parts.filter(({ kind }) => kind !== 'foreign key' && kind !== 'OWNED BY'),
  ]);
  const impossible = withDependents(
    objects,
    objects.filter(
      (object) => !object.supported || (isRelation(object) && !(described.has(object) && near.has(object))),
    ),
  );
  const possible = (object: SchemaObject): boolean => !impossible.has(object);
  const included = reach(wanted.filter(possible), ({ needs, parts, mentions }) =>
    [...needs, ...parts, ...mentions].filter(possible),
  );
  const missed = new Set([...wanted, ...[...included].flatMap(({ parts }) => parts)]);
  return {
    included: objects.filter((object) => included.has(object)),
    leftOut: new Map(
      objects
        .filter((each) => missed.has(each) && !possible(each))
        .map((each) => [each, impossible.get(each)]),
    ),
  };
}

function wantedObjects(
  objects: readonly SchemaObject[],
  described: ReadonlyMap<SchemaObject, TableInfo>,
  { schemas, tables, isHistory }: DumpScope,
): SchemaObject[] {
  if (tables) {
    const keys = new Set(tables.map(keyOf));
    const chosen = [...described].filter(([, info]) => keys.has(keyOf(info)));
    return chosen.flatMap(([table]) => [table, ...allPartitions(table)]);
  }
  return objects.filter((object) => {
    const { schema, name, whole } = object;
    if (whole || schema === null) return !whole || (object.kind === 'cast' && !schemas);
    return (schemas?.includes(schema) ?? true) && !(isRelation(object) && isHistory({ schema, name }));
  });
}

/** Some objects and all that needs them, each with the one that it needs. */
function withDependents(
  objects: readonly SchemaObject[],
  causes: readonly SchemaObject[],
): Map<SchemaObject, SchemaObject | undefined> {
  const dependents = new Map(objects.map((object): [SchemaObject, SchemaObject[]] => [object, []]));
  for (const object of objects) {
    // A view is nothing without its query.
    const dependent = object.kind === 'query' ? [object, object.whole!] : [object];
    for (const needed of object.needs) dependents.get(needed)?.push(...dependent);
  }
  const found = new Map<SchemaObject, SchemaObject | undefined>(causes.map((cause) => [cause, undefined]));
  for (const [object] of found)
    for (const dependent of dependents.get(object)!) if (!found.has(dependent)) found.set(dependent, object);
  return found;
}
