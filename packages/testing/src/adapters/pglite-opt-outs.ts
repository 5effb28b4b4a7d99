import type { OptOut } from './other-adapter.js';

export const PGLITE_OPT_OUTS: readonly OptOut[] = [
  {
    reason: 'It needs two sessions at once, and PGlite has one.',
    tests: {
      'packages/model/test/find-or-create.test.ts': [
        'a rival outside the snapshot is a failure that retry covers (validated: false)',
        'a rival outside the snapshot is a failure that retry covers (validated: true)',
        'a create is tried again if its rival is gone',
      ],
      'packages/dataset/test/queries.test.ts': ['row locks wait, fail at once or skip'],
      'packages/schema/test/create-table.test.ts': ['shows a temporary table only to its connection'],
      'packages/pg-extensions/test/session.test.ts': [
        'locks shows who holds and who waits, as a dataset',
        'the key 7 excludes others until the work ends',
        'the key -9223372036854775808n excludes others until the work ends',
        'the key report excludes others until the work ends',
        'the key 1,-2 excludes others until the work ends',
        'holders take turns, unless they share',
        'a handler runs outside the transaction that began to listen, and its error is reported',
      ],
    },
  },
  {
    reason: 'Other processes or PgBouncer connect to the database, and PGlite has no address.',
    tests: {
      'packages/schema/test/migrations/locking.test.ts': [
        'three processes migrate an empty database: one row, one valid index, and no deadlock',
        'a killed holder leaves no lock and no half of a migration',
      ],
      'packages/plugin-tenant/test/postgres.test.ts': [
        "by schema, nothing stays on the server's session behind PgBouncer",
        "by setting, nothing stays on the server's session behind PgBouncer",
      ],
    },
  },
  {
    reason: 'pg_dump connects to the database, and PGlite has no address.',
    tests: {
      'packages/schema/test/dump/postgres-objects.test.ts': ['pg_dump finds no difference in a copy of'],
    },
  },
  {
    reason: 'Two databases share a role, and each PGlite is a server of its own.',
    tests: {
      'packages/schema/test/dump/postgres-objects.test.ts': [
        'privileges and policies for a role are made where the server has it, and owners are warned of',
      ],
    },
  },
  {
    reason: 'It breaks or watches a network connection, and PGlite has none.',
    tests: {
      'packages/pg-extensions/test/copy.test.ts': ['a lost connection rejects in both directions'],
      'packages/pg-extensions/test/session.test.ts': [
        'after a lost connection it listens again, and then says that it may have missed something',
        'a silent network is noticed, and refused connections are tried again',
        'close, a signal and closing the database each end the connection',
      ],
    },
  },
  {
    reason: 'Its source or query is endless or must be held back, and a COPY has all of its data at once.',
    tests: {
      'packages/pg-extensions/test/copy.test.ts': [
        'a slow reader holds the server back, and closing the stream frees the connection',
        'a slow server holds the source back',
        "the server's errors are portable, load nothing and close the source",
        'a stream that waits for its own transaction fails, and does not hang',
      ],
    },
  },
  {
    reason: 'It sleeps for a minute, and nothing can interrupt PGlite.',
    tests: { 'packages/pg-extensions/test/copy.test.ts': ["a dataset's timeout cancels the COPY"] },
  },
  {
    reason: 'Prepared transactions are disabled in PGlite.',
    tests: {
      'packages/pg-extensions/test/session.test.ts': [
        'the server tells its version, types and features',
        'two-phase commit',
      ],
      'packages/plugin-tenant/test/postgres.test.ts': [
        'by schema, deferred triggers, SET TRANSACTION and two-phase commit work for a tenant',
      ],
    },
  },
  {
    reason: 'It passes searchPath, an option of postgres().',
    tests: {
      'packages/schema/test/migrations/running.test.ts': [
        'each schema has its own history, which a change of the search path cannot lose',
      ],
    },
  },
  {
    reason: 'It turns standard_conforming_strings off, which the PostgreSQL 19 in PGlite refuses.',
    tests: {
      'packages/plugin-pg-comment/test/comments.test.ts': [
        'keeps any name and any text as data, whatever the server makes of backslashes',
      ],
    },
  },
];
