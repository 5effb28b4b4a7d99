import type { ForeignKeyInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';

/** One sentence for each kind among some things that source does not state. */
export function leftOutByKind(
  things: readonly { readonly kind: string; readonly label: string }[],
): string[] {
  const byKind = new Map<string, string[]>();
  for (const { kind, label } of things) {
    if (!byKind.has(kind)) byKind.set(kind, []);
    byKind.get(kind)!.push(label);
  }
  return [...byKind].map(([kind, labels]) => `Left out (${kind}): ${labels.join(', ')}.`);
}

export function missingTarget({ label }: DumpContext, { table, columns, target }: ForeignKeyInfo): string {
  return (
    `The foreign key from ${label(table)} (${columns.join(', ')}) is left out, ` +
    `since its target in ${label(target)} is not among the tables and columns described.`
  );
}
