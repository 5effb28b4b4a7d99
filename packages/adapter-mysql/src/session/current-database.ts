import { UsageError } from '@relset/sql-ast';
import { quoteName } from '@relset/sql-ast/plugin';
import { mysqlDialect } from '../dialect/dialect.js';
import { lost } from '../errors/connection.js';
import { statementFailure } from '../errors/statement.js';
import type { Answer, Link } from './link.js';
import type { PlacedQuery } from './settings.js';

/** Relset's own steps of a transaction, which mean the same in every database. */
const CONTROL =
  /^(commit|rollback|(set transaction [a-z ]+; )?start transaction[a-z ]*|((release |rollback to )?savepoint \w+(; )?)+)$/;

/** No database has this name. */
const UNKNOWN = '';

/**
 * Keeps a session in the database that each query asks for. USE is no part of a transaction, so nothing but the next
 * query, or the session's end, takes it back.
 */
export class CurrentDatabase {
  readonly #link: Link;
  /** Where a query has taken the session. It is undefined at home. */
  #visited: string | undefined;
  #home: string | undefined;
  #foldsCase = false;

  constructor(link: Link) {
    this.#link = link;
  }

  get away(): boolean {
    return this.#visited !== undefined;
  }

  /** Gives a promise only if the session has to move. */
  enter(query: PlacedQuery): Promise<void> | undefined {
    if (query.database === this.#visited || this.#link.busy || CONTROL.test(query.text)) return undefined;
    return this.#move(query);
  }

  /** Goes home, for a user of the connection who is not Relset. Gives whether it is there. */
  async leave(): Promise<boolean> {
    await this.enter({ text: '', values: [], shape: null })?.catch(() => {});
    return !this.away;
  }

  /** Hears of each statement before it is sent. */
  notice(verb: string): void {
    if (verb === 'use' && this.away)
      throw new UsageError(
        "USE cannot run for a tenant, whose database it would leave. Name the table's database.",
      );
    if (verb === 'use') this.#home = undefined;
    // A session that drops its own database is left in none.
    if (verb === 'drop' && this.away) this.#visited = UNKNOWN;
  }

  async #move(query: PlacedQuery): Promise<void> {
    const { database } = query;
    const home = (this.#home ??= await this.#findHome(query));
    if (this.#foldsCase && database !== database?.toLowerCase())
      throw new UsageError(
        `This server ignores the case of names, so two tenants might share the database "${database}". Give them names in lower case.`,
      );
    await this.#send(`use ${quoteName(mysqlDialect, database ?? home)}`, query);
    this.#visited = database;
  }

  async #findHome(query: PlacedQuery): Promise<string> {
    const { rows } = await this.#send('select database(), @@lower_case_table_names', query);
    const [name, folds] = rows[0]!;
    this.#foldsCase = folds !== 0;
    if (name !== null) return String(name);
    throw new UsageError('The connection has no database to return to from another. Name one in the URL.');
  }

  async #send(text: string, query: PlacedQuery): Promise<Answer> {
    const answer = await this.#link.send(text);
    if (this.#link.loss) throw lost(this.#link.loss, query.text, false);
    if (answer.error) throw statementFailure(answer.error, query, undefined);
    return answer;
  }
}
