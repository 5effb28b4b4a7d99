import { UsageError } from '@relset/sql-ast';
import { didYouMean } from '@relset/sql-ast/plugin';
import { MigrationError } from './errors.js';
import { byVersion, type Entry, versionOf } from './files.js';
import type { Applied } from './history.js';
import type { MigrateOptions, MigrationStatus, RollbackOptions } from './types.js';

/** Every migration that the files or the history know, in the order of their numbers. */
export function statusOf(
  entries: readonly Entry[],
  applied: readonly Applied[],
  unfinished?: string,
): MigrationStatus[] {
  const present = new Set(entries.map(({ name }) => name));
  const done = new Set(applied.map(({ name }) => name));
  const latest = applied.toSorted(byVersion).at(-1);
  return [
    ...applied.map(({ name, appliedAt }): MigrationStatus => {
      return { name, state: present.has(name) ? 'applied' : 'missing', appliedAt };
    }),
    ...[...entries, ...(unfinished === undefined || present.has(unfinished) ? [] : [{ name: unfinished }])]
      .filter(({ name }) => !done.has(name))
      .map(({ name }): MigrationStatus => {
        const late = latest !== undefined && byVersion({ name }, latest) <= 0;
        const state = !present.has(name) ? 'missing' : late ? 'out of order' : 'pending';
        return { name, state, appliedAt: null, ...(name === unfinished && { unfinished: true }) };
      }),
  ].sort(byVersion);
}

/** The migrations to apply, in order. */
export function planUp(
  entries: readonly Entry[],
  applied: readonly Applied[],
  options: MigrateOptions,
): Entry[] {
  const status = statusOf(entries, applied);
  const inState = (wanted: MigrationStatus['state']): string[] =>
    status.filter(({ state }) => state === wanted).map(({ name }) => name);
  const missing = inState('missing');
  if (missing.length > 0 && !options.allowMissing) {
    throw missingFiles(
      missing,
      'Restore what is missing, or go on with --allow-missing (allowMissing in code).',
    );
  }
  const last = options.to === undefined ? undefined : named(options.to, status);
  const due = new Set([...inState('pending'), ...inState('out of order')]);
  const plan = entries.filter((entry) => due.has(entry.name) && (!last || byVersion(entry, last) <= 0));
  const late = inState('out of order').filter((name) => plan.some((entry) => entry.name === name));
  if (late.length > 0 && !options.allowOutOfOrder) {
    throw new MigrationError(
      `Out of order: ${late.join(', ')} should have run before ${applied.toSorted(byVersion).at(-1)!.name}, ` +
        'which is already applied. Renumber, or go on with --allow-out-of-order (allowOutOfOrder in code).',
      late,
    );
  }
  return plan;
}

/** The migrations to revert, the last applied first. */
export function planDown(
  entries: readonly Entry[],
  applied: readonly Applied[],
  { to, steps = 1 }: RollbackOptions,
): Entry[] {
  let undone = applied.toReversed();
  if (to === undefined) undone = undone.slice(0, steps);
  else if (!/^0+$/.test(String(to))) {
    const kept = named(to, statusOf(entries, applied));
    undone = undone.filter((row) => byVersion(row, kept) > 0);
  }
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const missing = undone.map(({ name }) => name).filter((name) => !byName.has(name));
  if (missing.length > 0) throw missingFiles(missing, 'Restore what is missing to roll it back.');
  return undone.map(({ name }) => byName.get(name)!);
}

function missingFiles(names: readonly string[], advice: string): MigrationError {
  return new MigrationError(`Applied, but without a file: ${names.join(', ')}. ${advice}`, names);
}

/** The migration with this name or number. */
function named(to: string | number, known: readonly MigrationStatus[]): MigrationStatus {
  const text = String(to);
  const version = /^\d+$/.test(text) ? BigInt(text) : null;
  const found = known.find(({ name }) => name === text || versionOf(name) === version);
  if (found) return found;
  const names = known.map(({ name }) => name);
  throw new UsageError(`There is no migration "${text}".${didYouMean(text, names)}`);
}
