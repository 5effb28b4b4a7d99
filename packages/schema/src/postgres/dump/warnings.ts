import type { TableInfo } from '../../introspection/types.js';
import { leftOutByKind, missingTarget } from '../../dump/warnings.js';
import type { DumpContext } from '../../part/dump-part.js';
import { isRelation, type SchemaObject } from './object.js';
import type { Selection } from './selection.js';

/** One sentence for each kind that is left out, and for each object that is left out with another. */
export function omissions(
  dump: DumpContext,
  { included, leftOut }: Selection,
  described: ReadonlyMap<SchemaObject, TableInfo>,
): string[] {
  const label = (object: SchemaObject): string => labelOf(dump, object);
  const named = (object: SchemaObject): string => `the ${object.kind} ${label(object)}`;
  const unsupported = [...leftOut].filter(([, cause]) => !cause);
  const dependent = [...leftOut].flatMap(([object, cause]) => {
    if (!cause) return [];
    const key =
      object.kind === 'foreign key' &&
      described.get(object.whole!)?.foreignKeys.find(({ name }) => name === object.name);
    return key && isRelation(cause)
      ? missingTarget(dump, key)
      : `Left out (${object.kind}): ${label(object)}, since it needs ${named(cause)}, which is not in the dump.`;
  });
  const dumped = new Set(included);
  const incomplete = included.flatMap((routine) => {
    const missing = [...routine.mentions].filter((object) => !dumped.has(object));
    return missing.length > 0
      ? `The body of ${named(routine)} names what is not in the dump: ${missing.map(named).join(', ')}.`
      : [];
  });
  const owners = [...new Set(included.flatMap(({ role }) => role ?? []))].sort();
  return [
    ...leftOutByKind(
      unsupported.map(([object]) => ({
        kind: object.circular ? `${object.kind} that needs itself` : object.kind,
        label: label(object),
      })),
    ),
    ...dependent,
    ...incomplete,
    ...(owners.length > 0
      ? [
          `Left out (owner): ${owners.join(', ')}. The user who migrates will own everything, ` +
            'and views and SECURITY DEFINER functions will act as that user.',
        ]
      : []),
  ];
}

function labelOf(dump: DumpContext, { kind, schema, name, whole }: SchemaObject): string {
  if (whole && kind !== 'cast' && kind !== 'sequence') return `${name} on ${labelOf(dump, whole)}`;
  return schema === null || kind === 'schema' ? name : dump.label({ schema, name });
}
