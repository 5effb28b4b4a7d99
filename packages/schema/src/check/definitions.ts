import { UsageError } from '@relset/sql-ast';
import { kindOf, SOURCE, sourceOf, type TableDefinition } from '@relset/sql-ast/plugin';

/** The definitions among a module's exports or in a list, each once. Models count as their tables. */
export function findDefinitions(tables: object): TableDefinition[] {
  const found = new Set<TableDefinition>();
  const seen = new Set<unknown>();
  const collect = (value: unknown, depth: number): void => {
    if ((typeof value !== 'object' && typeof value !== 'function') || value === null || seen.has(value))
      return;
    seen.add(value);
    if (SOURCE in value) {
      const source = sourceOf(value);
      if (source.kind === 'table' && source.definition) found.add(source.definition);
    } else if (depth < 3 && isCollection(value))
      for (const item of Object.values(value)) collect(item, depth + 1);
  };
  collect(tables, 0);
  return [...found];
}

/** The same, but it is an error if there is none. */
export function definitionsIn(call: string, tables: object): TableDefinition[] {
  const found = findDefinitions(tables);
  if (found.length > 0) return found;
  throw new UsageError(
    `${call} found no table() definition and no model in what it was given, which is ${kindOf(tables)}. ` +
      'Export the definitions from their module.',
  );
}

/** A list, a plain object or a module, as `export default { albums }` and `export * as shop` give them. */
function isCollection(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}
