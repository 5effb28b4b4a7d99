import { UsageError } from '@relset/sql-ast';
import { sameSet } from '../check/names.js';
import type { ColumnPair, TablePair } from '../check/pairs.js';
import type { ConstraintState, EnumType } from '../check/state.js';
import type { DiffContext } from './context.js';
import type { Plan } from './plan.js';

/** An enum type of the database that comes, goes or gets other values. */
export interface EnumChange {
  readonly from: EnumType | undefined;
  readonly to: EnumType | undefined;
  /** The ways in which columns spell its name. */
  readonly names: readonly string[];
}

/** The changes that the definitions ask for. A type that no column has any more is left alone. */
export async function enumChangesOf(
  context: DiffContext,
  tables: readonly TablePair[],
): Promise<EnumChange[]> {
  const { part, db, exists } = context;
  const columns = tables.flatMap((table) => table.columns);
  const defined = columns.flatMap(({ to }) => to?.enumType ?? []);
  const found = new Map<string, EnumType | null | undefined>();
  const changes = new Map<string, EnumChange>();
  for (const { name, values } of defined) {
    if (!found.has(name)) found.set(name, exists ? await part.enumTypes?.describe(name, db) : undefined);
    const from = found.get(name);
    if (from === null) continue;
    const to = { name: from?.name ?? name, values };
    const other = changes.get(to.name);
    if (other && !sameSet(other.to!.values, values))
      throw new UsageError(`The definitions give the enum type ${name} two different lists of values.`);
    changes.set(to.name, { from, to, names: [...(other?.names ?? [to.name]), name] });
  }
  return [...changes.values()].filter(({ from, to }) => !from || !sameSet(from.values, to!.values));
}

/** A value cannot be taken from a type, and a new one cannot be used in the transaction that adds it. */
export function mustReplace({ from, to, names }: EnumChange, tables: readonly TablePair[]): boolean {
  if (!from || !to) return false;
  if (from.values.some((value) => !to.values.includes(value))) return true;
  const columns = tables.flatMap((table) => table.columns);
  const isConverted = ({ to: column, changes }: ColumnPair): boolean =>
    names.includes(column?.enumType?.name ?? '') &&
    (changes.includes('type') || changes.includes('nullable'));
  const expressions = [
    ...columns.flatMap(({ to: column }) => [column?.default, column?.generated?.expression]),
    ...tables.flatMap(({ constraints }) => constraints.flatMap((pair) => expressionsOf(pair.to))),
  ];
  const added = to.values.filter((value) => !from.values.includes(value));
  return (
    columns.some(isConverted) ||
    expressions.some((text) => added.some((value) => text?.includes(value.replaceAll("'", "''"))))
  );
}

function expressionsOf(constraint: ConstraintState | undefined): (string | null)[] {
  if (constraint?.kind === 'index')
    return [constraint.where, ...constraint.terms.map(({ expression }) => expression)];
  return constraint && 'expression' in constraint ? [constraint.expression] : [];
}

/** Makes the types ready for their columns. It gives the names of those to drop at the end. */
export function prepareEnumTypes(plan: Plan, changes: readonly EnumChange[]): string[] {
  const part = plan.context.part.enumTypes!;
  return changes.flatMap((change) => {
    const { from, to } = change;
    if (!to) return from!.name;
    if (!mustReplace(change, plan.impact.tables)) {
      for (const statement of from ? part.addValues(from, to) : [part.create(to)]) plan.run(statement);
      return [];
    }
    const values = from!.values
      .flatMap((value) => (to.values.includes(value) ? [] : `'${value}'`))
      .join(', ');
    const aside = part.setAside(to.name);
    plan.run(aside.statement, {
      loss: values
        ? `Taking ${values} from the type ${to.name} leaves no place for rows that hold them.`
        : undefined,
    });
    plan.run(part.create(to));
    return aside.name;
  });
}
