import { quoteName, quoteTable } from '@relset/sql-ast/plugin';
import { nameKey } from '../check/names.js';
import { defaultName } from '../definition/names.js';
import type { TablePair } from '../check/pairs.js';
import { call, literal, object, template } from '../dump/literals.js';
import type { RelationName } from '../operations/operation.js';
import type { CostedStep } from '../part/drift-part.js';
import type { DiffContext } from './context.js';
import type { Impact } from './impact.js';

/** What may be said of a step. */
export interface StepTraits {
  /** How it can lose data, as a sentence. */
  readonly loss?: string | undefined;
  /** Lines of a comment before it. */
  readonly comments?: readonly string[] | undefined;
  /** What it does, for a note on its cost. */
  readonly cost?: (CostedStep & { readonly subject: string }) | undefined;
  /** Steps with one stage share a transaction, and no others are in it. `concurrent` has none. */
  readonly stage?: { readonly concurrent?: true | undefined } | undefined;
}

/** One step of a migration, as source. */
export interface PlannedStep extends StepTraits {
  /** There if `code` is a change of `alterTable`: its first argument. */
  readonly table?: string | undefined;
  /** Empty for a step that is only its comments. */
  readonly code: readonly string[];
}

export function relationSource({ schema, name }: RelationName): string {
  return schema === undefined ? literal(name) : object({ schema: literal(schema), name: literal(name) })!;
}

/** The steps of one direction, in the order in which they are added. */
export class Plan {
  readonly steps: PlannedStep[] = [];

  constructor(
    readonly context: DiffContext,
    readonly impact: Impact,
    readonly direction: 'up' | 'down',
  ) {}

  /** A change of `alterTable`. `table` may be source. */
  alter(table: RelationName | string, change: string, traits: StepTraits = {}): void {
    this.steps.push({
      ...traits,
      table: typeof table === 'string' ? table : relationSource(table),
      code: [change],
    });
  }

  /** A call of a method of the database. */
  call(method: string, items: readonly (string | undefined)[], traits: StepTraits = {}): void {
    this.steps.push({ ...traits, code: [`await ${call(`db.${method}`, ...items)};`] });
  }

  run(statement: string, traits: StepTraits = {}): void {
    this.call('run', [template(statement)], traits);
  }

  runAlter(table: RelationName, action: string, traits: StepTraits = {}): void {
    this.run(`alter table ${this.quote(table)} ${action}`, traits);
  }

  quote(name: string | RelationName): string {
    const { dialect } = this.context;
    return typeof name === 'string' ? quoteName(dialect, name) : quoteTable(dialect, name);
  }

  /** Whether a table gets the forms that do not block. A new one needs none, and a partitioned one has none. */
  isOnline({ from, to }: TablePair): boolean {
    const info = from?.info ?? to?.info;
    if (!this.context.online || !from || !to || !info) return false;
    const { others = [] } = this.context.dump.schemas.find(({ name }) => name === info.schema) ?? {};
    return !others.some(({ kind, table }) => kind === 'partitioning' && table === info.name);
  }
}

/** A name that changes within a `scope`, in which no two objects can have one name. */
export interface Renaming {
  readonly scope: string;
  readonly from: string;
  readonly to: string;
  step(from: string, to: string): void;
}

/** Renames each object once its new name is free. One of a circle steps aside first. */
export function renameInOrder({ context }: Plan, renamings: readonly Renaming[]): void {
  const key = (name: string): string => nameKey(context.dialect, name);
  const open = renamings.map((renaming) => ({ ...renaming }));
  while (open.length > 0) {
    const free = open.findIndex(
      (one) =>
        !open.some((other) => other !== one && other.scope === one.scope && key(other.from) === key(one.to)),
    );
    const [next] = open.splice(Math.max(free, 0), 1);
    const name = free >= 0 ? next!.to : defaultName(next!.from, [], 'renamed');
    next!.step(next!.from, name);
    if (free < 0) open.push({ ...next!, from: name });
  }
}
