import type { AnyDatabase, Database } from '@relset/dataset';
import { announceDdl, type DdlEvent, dialectOf, withRequestContext } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';
import { reportingApplied } from './applied-statements.js';
import { asOneChange } from './atomicity.js';
import { mayChange } from './may-change.js';

/** A table or view. Without a schema, the search path decides. */
export interface RelationName {
  readonly schema?: string | undefined;
  readonly name: string;
}

/** Something that DDL has made, with the comment that its definition gives it. Names are the database's. */
export interface CreatedObject {
  readonly type: 'table' | 'view' | 'materialized view' | 'column' | 'constraint' | 'index';
  /** The table or view that the object is, or belongs to. A temporary one has its temporary schema. */
  readonly table: RelationName;
  /** Known for every object that has a comment, also where the server chose it. */
  readonly name: string | undefined;
  readonly comment: string | undefined;
}

/** What an operation has while it is performed. */
export interface DdlContext {
  readonly db: Database;
  readonly dialect: Dialect;
  /** In a preview `run` only prints, so the catalogue does not show what earlier operations would have done. */
  readonly preview: boolean;
  /** Whether the catalogue shows a table as it is at this step: always, unless a preview has left out a change of it. */
  isCurrent(table: string): boolean;
  /** Runs one statement, which has no parameters. */
  run(text: string): Promise<void>;
  /** Tells the `afterDdl` hooks of a new object. */
  created(object: CreatedObject): void;
  /** Runs the hooks now for the objects so far, where a later statement may rename or drop one of them. */
  announce(): Promise<void>;
}

/** How the operations of one action are performed and reversed. */
export interface OperationKind<Data> {
  /** The name of the method, such as `createTable`. */
  readonly action: string;
  perform(data: Data, context: DdlContext): Promise<void>;
  /** The operations that undo this one, in the order to run them; or, as text, why there are none. */
  reverse?(data: Data): readonly Operation[] | string;
  /** Takes the place of the transaction or savepoint that is otherwise put round `perform` and the hooks. */
  surround?(data: Data, db: Database, work: () => Promise<void>): Promise<void>;
}

/** One call of a DDL method, as data. */
export interface Operation<Data = unknown> {
  readonly action: string;
  readonly data: Data;
  readonly kind: OperationKind<Data>;
}

/** What the `afterDdl` hooks get at the end of an operation, and between its steps if these create objects. */
export interface SchemaEvent extends DdlEvent {
  readonly operation: Operation;
  readonly created: readonly CreatedObject[];
}

/** What a database does with operations in place of running them. */
export type Interception =
  | { readonly record: (operation: Operation) => void }
  | { readonly print: (text: string) => void; readonly printed: () => readonly string[] };

export const INTERCEPTION: unique symbol = Symbol.for('relset.schema.interception');

/**
 * Makes the function that builds the operations of a kind.
 *
 * @example const vacuum = defineOperation<string>({ action: 'vacuum', perform: (text, ddl) => ddl.run(text) });
 */
export function defineOperation<Data>(kind: OperationKind<Data>): (data: Data) => Operation<Data> {
  return (data) => Object.freeze({ action: kind.action, data, kind });
}

/**
 * Runs an operation and the `afterDdl` hooks: all or nothing, where DDL is transactional. The database does not need
 * `schema()`.
 */
export async function runOperation(database: AnyDatabase, operation: Operation): Promise<void> {
  const given = database as Database & { readonly [INTERCEPTION]?: Interception };
  const interception = given[INTERCEPTION];
  if (interception && 'record' in interception) return interception.record(operation);

  const { action, kind, data } = operation;
  const work = async (db: Database): Promise<void> => {
    const created: CreatedObject[] = [];
    const announce = (): Promise<void> => {
      const event: SchemaEvent = { action, db, operation, created: created.splice(0) };
      return announceDdl(event);
    };
    await kind.perform(data, {
      db,
      dialect: dialectOf(db),
      preview: interception !== undefined,
      isCurrent: (table) => !interception?.printed().some((text) => mayChange(text, table, dialectOf(db))),
      run: async (text) => void (interception ? interception.print(text) : await db.run(text)),
      created: (object) => void created.push(object),
      announce: async () => void (created.length > 0 && (await announce())),
    });
    await announce();
  };
  const surrounded = (db: Database): Promise<void> =>
    kind.surround ? kind.surround(data, db, () => work(db)) : asOneChange(db, () => work(db));
  // An operation reads the catalogue again and again, which is no loop of the caller's.
  await withRequestContext(given, { followUp: true }, () =>
    interception ? work(given) : reportingApplied(given, surrounded),
  );
}

/** The operations that undo a list of operations, last first. It throws if one of them cannot be undone. */
export function reverseOperations(operations: readonly Operation[]): Operation[] {
  return operations.toReversed().flatMap(({ action, kind, data }) => {
    const reversed = kind.reverse?.(data) ?? 'it does not say what was there before';
    if (typeof reversed !== 'string') return reversed;
    throw new UsageError(`${action}() is irreversible: ${reversed}. Write up and down in place of change.`);
  });
}

/** Whether an `afterDdl` event comes from an operation. */
export function isSchemaEvent(event: DdlEvent): event is SchemaEvent {
  return 'operation' in event && 'created' in event;
}
