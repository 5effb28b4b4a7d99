import type { SqlFunctions, SqliteConnection, SqliteStatement } from '@relset/adapter-sqlite/engine';
import { FunctionErrors } from './functions.js';
import type { DatabaseSync } from './module.js';
import type { Runtime } from './runtime.js';
import { NodeStatement } from './statement.js';

export class NodeConnection implements SqliteConnection<DatabaseSync> {
  readonly #runtime: Runtime;
  readonly #errors = new FunctionErrors();

  constructor(
    readonly handle: DatabaseSync,
    runtime: Runtime,
  ) {
    this.#runtime = runtime;
  }

  get inTransaction(): boolean {
    return this.handle.isTransaction;
  }

  exec(script: string): void {
    this.#errors.around(() => this.handle.exec(script));
  }

  prepare(text: string): SqliteStatement {
    return new NodeStatement(this.handle, text, this.#runtime, this.#errors);
  }

  define(name: string, body: SqlFunctions[string]): void {
    const options = { deterministic: true, useBigIntArguments: true, varargs: true };
    this.handle.function(name, options, this.#errors.wrap(body));
  }

  close(): void {
    this.handle.close();
  }
}
