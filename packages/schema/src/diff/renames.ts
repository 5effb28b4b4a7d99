import { UsageError } from '@relset/sql-ast';
import { didYouMean, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import { isReadOnly, pairColumns, pairTables, type Renames } from '../check/compare.js';
import { labelOf, nameKey } from '../check/names.js';
import type { Schemas } from '../check/read-schemas.js';
import type { ColumnState, TableState } from '../check/state.js';

/** A table or column that only the database has, beside some that only the definitions have. */
export interface RenameQuestion {
  readonly object: 'table' | 'column';
  /** As a key of `renames` has it: `albums`, or `albums.title`. */
  readonly name: string;
  /** The names that it may have been given. */
  readonly choices: readonly string[];
}

/** Gives one of the choices, or undefined for no rename. */
export type AskRename = (question: RenameQuestion) => Promise<string | undefined> | string | undefined;

type Named = TableState | ColumnState;

/** The renames that are given, and those that `ask` confirms. */
export async function resolveRenames(
  schemas: Schemas,
  given: Readonly<Record<string, string>>,
  ask: AskRename,
): Promise<Renames> {
  if (!isPlainObject(given) || Object.values(given).some((name) => typeof name !== 'string'))
    throw new UsageError(
      `"renames" takes new names by old ones, as in { 'albums.name': 'title' }, but got ${kindOf(given)}.`,
    );
  const { context, live, defined } = schemas;
  const key = (name: string): string => nameKey(context.dialect, name);
  const open = new Map(Object.entries(given));
  const renames = new Map<Named, string>();
  const known: string[] = [];

  /** `prefixes` are the ways to name the schema or table that the objects are in. */
  const apply = (
    olds: readonly Named[],
    news: readonly Named[],
    prefixes: (old: Named) => string[],
  ): void => {
    const applied = new Map<Named, string>();
    for (const old of olds) {
      const paths = (name: string): string[] => prefixes(old).map((prefix) => key(prefix + name));
      known.push(prefixes(old)[0] + old.name);
      for (const [path, wanted] of open) {
        if (!paths(old.name).includes(key(path))) continue;
        const rule = `${path}=${wanted}`;
        const target = news.find(
          ({ name }) => key(name) === key(wanted) || paths(name).includes(key(wanted)),
        );
        const advice = didYouMean(
          wanted,
          news.map(({ name }) => name),
        );
        if (
          !target &&
          defined.some((table) => key(labelOf(table)) === key(wanted) && !news.includes(table)) &&
          'columns' in old
        )
          throw wrong(rule, 'it would move the table to another schema. Do that in a migration of its own.');
        if (!target) throw wrong(rule, `the definitions have no "${wanted}" there.${advice}`);
        if (renames.has(old)) throw wrong(rule, `"${old.name}" is renamed twice.`);
        if (target.name === old.name) throw wrong(rule, 'the two names are the same.');
        if ([...applied.keys()].some((other) => renames.get(other) === target.name))
          throw wrong(rule, `another rename already gives "${target.name}".`);
        renames.set(old, target.name);
        applied.set(old, rule);
        open.delete(path);
      }
    }
    for (const [old, rule] of applied) {
      const taken = olds.find((other) => !renames.has(other) && key(other.name) === key(renames.get(old)!));
      if (taken) throw wrong(rule, `the database already has "${taken.name}" there.`);
    }
  };
  const inquire = async (
    object: RenameQuestion['object'],
    prefix: string,
    pairs: readonly { readonly from: Named | undefined; readonly to: Named | undefined }[],
  ): Promise<void> => {
    let choices = pairs.flatMap(({ from, to }) => (from ? [] : to!.name));
    for (const { from, to } of pairs) {
      if (to || choices.length === 0) continue;
      const answer = await ask({ object, name: prefix + from!.name, choices });
      if (answer === undefined) continue;
      if (!choices.includes(answer))
        throw wrong(`${prefix}${from!.name}=${answer}`, 'that is none of the choices.');
      renames.set(from!, answer);
      choices = choices.filter((choice) => choice !== answer);
    }
  };

  const tables = live.filter((table) => !isReadOnly(table));
  const inSchemas = [...new Set(tables.map(({ schema }) => schema))];
  const prefixesOf = ({ schema, info }: TableState): string[] => [
    ...(schema === undefined ? [''] : []),
    `${info!.schema}.`,
  ];
  for (const schema of inSchemas) {
    const within = (table: TableState): boolean => table.schema === schema;
    apply(tables.filter(within), defined.filter(within), (table) => prefixesOf(table as TableState));
  }
  // A misspelt rename must fail before any question. One of a column may name a table that an answer will pair.
  const columnPaths = tables.flatMap((table) => table.columns.map(({ name }) => `.${key(name)}`));
  const stray = [...open].find(([path]) => !columnPaths.some((ending) => key(path).endsWith(ending)));
  for (const schema of stray ? [] : inSchemas) {
    const pairs = pairTables(schemas, renames).filter(({ from, to }) => (from ?? to)!.schema === schema);
    await inquire('table', schema === undefined ? '' : `${schema}.`, pairs);
  }

  const kept = pairTables(schemas, renames).flatMap(({ from, to }) =>
    from && to && !isReadOnly(from) ? { from, to } : [],
  );
  // A name that one table gives up and another takes means the one that has it now.
  for (const side of open.size > 0 ? (['from', 'to'] as const) : []) {
    for (const pair of kept)
      apply(pair.from.columns, pair.to.columns, () =>
        prefixesOf(pair.from).map((prefix) => `${prefix}${pair[side].name}.`),
      );
  }
  for (const [path, wanted] of open)
    throw wrong(
      `${path}=${wanted}`,
      `the database has no such table, and no such column of a table that stays.${didYouMean(path, known)}`,
    );
  for (const { from, to } of kept)
    await inquire('column', `${labelOf(from)}.`, pairColumns(context, from, to, renames));
  return renames;
}

function wrong(rule: string, reason: string): UsageError {
  return new UsageError(`The rename ${rule} is not possible: ${reason}`);
}
