import type { AnyDatabase } from '@relset/dataset';
import type { Adapter, Result } from '@relset/dataset/adapter';
import { type Request, viewpointOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { entryKey, fingerprintOf, observedIdentity, viewerOf } from '../entries/keys.js';
import type { Monitor } from '../monitor.js';
import type { Config } from '../options.js';
import type { Link } from '../stores/link.js';
import type { Functions } from '../tables/functions.js';
import { isQuery, type Queries, rawStatementsIn } from '../tables/statements.js';
import { fold } from '../tables/versions.js';
import { choiceOf, defaultsOf, limitOf } from './choice.js';
import { abortable } from './flights.js';
import { Lookup, type Next } from './lookup.js';
import { Planner } from './planner.js';

/** Decides which reads go through the cache. */
export class Reader {
  readonly #db: AnyDatabase;
  readonly #config: Config;
  readonly #link: Link;
  readonly #queries: Queries;
  readonly #functions: Functions;
  readonly #lookup: Lookup;
  readonly #planners = new Map<Adapter, Planner>();

  constructor(
    db: AnyDatabase,
    config: Config,
    link: Link,
    monitor: Monitor,
    queries: Queries,
    functions: Functions,
  ) {
    this.#db = db;
    this.#config = config;
    this.#link = link;
    this.#queries = queries;
    this.#functions = functions;
    this.#lookup = new Lookup(link, monitor, config.serializer);
  }

  /** `callsRead` says that the request's functions have been found not to write. */
  execute(request: Request, next: Next, callsRead = false): Promise<Result> {
    const choice = choiceOf(request);
    const defaults = defaultsOf(request);
    const policy = defaults?.policy ?? this.#config.policy;
    if (choice === false || !(choice || policy) || !givesRows(request)) return next(request);
    const facts = this.#queries.factsOf(request);
    if (!facts.onlyReads) return next(request);
    const { text, statement } = request;
    if (
      !choice &&
      (this.#queries.isVolatile(request) ||
        !policy!({ text, tables: facts.tables, limit: limitOf(statement) }))
    ) {
      return next(request);
    }
    const writes = !choice && !callsRead && this.#functions.mayWrite(facts.unknownCalls, request.server);
    if (writes === true) return next(request);
    if (writes) return writes.then((answer) => (answer ? next(request) : this.execute(request, next, true)));

    let declared = (choice ?? defaults)?.tables;
    if (facts.raw) {
      const raws = rawStatementsIn(statement);
      if (!declared && raws.some((raw) => !raw.tables)) {
        if (!choice) return next(request);
        throw new UsageError(
          'A cached raw query must declare the tables that it reads, as in cached({ tables: [albums] }).',
        );
      }
      declared = [
        ...(declared ?? []),
        ...raws.flatMap((raw) => raw.tables ?? []).map(({ name }) => fold(name)),
      ];
    }

    const viewpoint = viewpointOf(this.#db, request);
    const { adapter, held } = viewpoint;
    if (held) return next(request);
    // Even without the store, a cached read does not fall behind the writes that have resolved.
    if (!this.#link.usable) return next({ ...request, fresh: true });
    const identity = observedIdentity(adapter);
    if (identity === undefined) return next({ ...request, fresh: true });
    if (typeof identity !== 'string') {
      return abortable(identity, request.signal).then((known) =>
        known === undefined ? next({ ...request, fresh: true }) : this.execute(request, next, true),
      );
    }
    const viewer = viewerOf(viewpoint, identity);
    const planner = this.#plannerOf(adapter);
    const memo = planner.memoOf(facts, text);
    const fingerprint = fingerprintOf(memo.digest + viewer, request.values);
    return this.#lookup.read({
      request,
      next,
      adapter,
      planner,
      memo,
      facts,
      declared,
      asked: choice !== undefined,
      fingerprint,
      key: entryKey(fingerprint, choice?.manual?.for(request), viewer),
      ttl: choice?.ttl ?? defaults?.ttl ?? this.#config.ttl,
    });
  }

  #plannerOf(adapter: Adapter): Planner {
    let planner = this.#planners.get(adapter);
    if (!planner) this.#planners.set(adapter, (planner = new Planner(adapter, this.#config.serializer.name)));
    return planner;
  }
}

function givesRows({ shape, cursor, perform, stored, statement }: Request): boolean {
  return shape !== null && !cursor && !perform && !stored && isQuery(statement);
}
