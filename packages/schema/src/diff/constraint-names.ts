import type { ConstraintPair, TablePair } from '../check/pairs.js';
import type { ConstraintState } from '../check/state.js';
import { defaultName } from '../definition/names.js';
import type { DiffContext } from './context.js';

const SUFFIXES: Readonly<Record<ConstraintState['kind'], string>> = {
  'primary key': 'pkey',
  'unique constraint': 'key',
  'foreign key': 'fkey',
  check: 'check',
  index: 'index',
  constraint: 'constraint',
};

/** Gives the defined constraints the names that the steps of both directions go by. */
export function settleNames({ online }: DiffContext, tables: readonly TablePair[]): TablePair[] {
  const all = tables.flatMap(({ constraints }) => constraints);
  const taken = new Set(all.flatMap(({ from, to }) => [from?.name, to?.name]));
  const wanted = new Set(all.flatMap(({ from, to }) => (from?.name === to?.name ? [] : to?.name)));
  const freeName = (table: string, { kind, columns }: ConstraintState): string => {
    for (let n = 0; ; n++) {
      const name = defaultName(table, kind === 'primary key' ? [] : columns, SUFFIXES[kind] + (n || ''));
      if (taken.size < taken.add(name).size) return name;
    }
  };

  const settle = (table: TablePair, pair: ConstraintPair): ConstraintPair => {
    const { from, to, changes } = pair;
    if (!to) return pair;
    // Validating a constraint and commenting on it both need its name.
    if (to.name === null && ((online && table.from) || to.comment !== null))
      return { ...pair, to: { ...to, name: freeName(table.to!.name, to) } };
    if (!from || to.defaultName === undefined || to.name === to.defaultName) return pair;
    // A default name follows a rename, since the old one may be that of a new index or check.
    const isRenamed = [
      table,
      ...table.columns.filter((column) => to.columns.includes(column.to?.name ?? '')),
    ].some((object) => object.changes.some((change) => change === 'name'));
    const looksDefault = to.name?.endsWith(to.defaultName.slice(to.defaultName.lastIndexOf('_')));
    if (!(isRenamed && looksDefault) && !wanted.has(to.name)) return pair;
    return { from, to: { ...to, name: to.defaultName }, changes: [...changes, 'name'] };
  };
  return tables.map((table) => ({
    ...table,
    constraints: table.constraints.map((pair) => settle(table, pair)),
  }));
}
