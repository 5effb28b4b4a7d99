import type { Database } from '@relset/dataset';
import type { TableName } from '@relset/sql-ast';
import type { SchemaMethods } from '../schema.js';

/** The database that a migration gets. With further plugins, write `typeof db` of your own database instead. */
export type MigrationDatabase = Database<SchemaMethods>;

/** What a migration file exports, by name or as one default object. */
export interface Migration {
  up?(db: MigrationDatabase): unknown;
  down?(db: MigrationDatabase): unknown;
  /** In place of `up` and `down`: schema changes, which a rollback reverses. */
  change?(db: MigrationDatabase): unknown;
  /** False runs it without a transaction, as CREATE INDEX CONCURRENTLY needs. */
  readonly transaction?: boolean | undefined;
  /**
   * False runs it on SQLite with foreign keys off from the start, as a rebuild needs, and checks them before the commit.
   * It changes nothing on other databases.
   */
  readonly foreignKeys?: boolean | undefined;
}

/** Where the migrations and their history are. */
export interface MigrationSource {
  /** The folder of the files. The default is `migrations`. */
  readonly dir?: string | undefined;
  /** In place of a folder, for bundled applications: the migrations by name. */
  readonly migrations?: Readonly<Record<string, Migration>> | undefined;
  /** The table of applied migrations. The default is `relset_migrations`. */
  readonly table?: TableName | undefined;
}

/** The options that `migrate` and `rollback` share. */
export interface MigrationRunOptions extends MigrationSource {
  /** The name or number of the migration to end up at. A rollback to 0 reverts all. */
  readonly to?: string | number | undefined;
  /** Changes nothing, and gives each step's SQL in its `statements`. */
  readonly dryRun?: boolean | undefined;
  /** Milliseconds to wait for another process that is migrating. By default there is no limit. */
  readonly lockTimeout?: number | undefined;
  /** Called once, if another process is migrating. */
  readonly onWait?: (() => void) | undefined;
  /** Called before each step. */
  readonly onStart?: ((step: Pick<MigrationStep, 'name' | 'direction'>) => void) | undefined;
  /** Called after each step. */
  readonly onStep?: ((step: MigrationStep) => void) | undefined;
}

/** The options of `migrate`. */
export interface MigrateOptions extends MigrationRunOptions {
  /** Also applies migrations that are older than the newest applied one. */
  readonly allowOutOfOrder?: boolean | undefined;
  /** Goes on although an applied migration has no file. */
  readonly allowMissing?: boolean | undefined;
  /** Records the migrations up to `to` without running them, for a database that already has their changes. */
  readonly markApplied?: boolean | undefined;
}

/** The options of `rollback`. */
export interface RollbackOptions extends MigrationRunOptions {
  /** How many migrations to revert. The default is 1. */
  readonly steps?: number | undefined;
}

/** One migration that was applied or reverted. */
export interface MigrationStep {
  readonly name: string;
  readonly direction: 'up' | 'down';
  /** In milliseconds. */
  readonly duration: number;
  /** In a dry run: the SQL that it would send. */
  readonly statements?: readonly string[];
}

/** How one migration stands. `missing` is applied but has no file; `out of order` is older than an applied one. */
export interface MigrationStatus {
  readonly name: string;
  readonly state: 'applied' | 'pending' | 'out of order' | 'missing';
  readonly appliedAt: Date | null;
  /** There if it is running, or stopped halfway on a database that cannot undo DDL. It does not count as applied. */
  readonly unfinished?: true | undefined;
}
