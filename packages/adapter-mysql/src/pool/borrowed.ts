import type { ConnectionOptions, Pool, PoolConnection } from 'mysql2';
import type { Limits } from '../options.js';
import { Link } from '../session/link.js';
import { BORROW, greet, type Greeting, RESTORE } from '../session/setup.js';
import { addressOf, connectTo, identityOf, sendOrThrow, settingUp } from './server.js';
import type { Source } from './source.js';

/** What a second connection to the same server needs. */
const ADDRESS = [
  'host',
  'port',
  'socketPath',
  'localAddress',
  'stream',
  'user',
  'password',
  'password2',
  'password3',
  'passwordSha1',
  'ssl',
  'authPlugins',
  'enableCleartextPlugin',
  'allowPublicKeyRetrieval',
  'serverPublicKey',
  'connectTimeout',
];

/** Statements that follow each other at once keep their connection, but the pool's other users get a turn this often. */
const TENURE = 50;

/** The connections of a user's pool. Each has Relset's settings while it is here, and its own again when it goes back. */
export function borrowedSource(pool: Pool, { connectTimeout }: Limits): Source {
  const { connectionConfig: config, connectionLimit } = pool.config as unknown as {
    connectionConfig: ConnectionOptions;
    connectionLimit: number;
  };
  const greetings = new WeakMap<PoolConnection, Greeting>();
  const drivers = new WeakMap<Link, PoolConnection>();
  return {
    address: addressOf(config),
    identity: identityOf(config),
    database: config.database || undefined,
    max: connectionLimit || Infinity,
    idleTimeout: 0,
    tenure: TENURE,
    openAside: () =>
      connectTo(Object.fromEntries(Object.entries(config).filter(([name]) => ADDRESS.includes(name)))),
    async open() {
      for (;;) {
        const driver = await new Promise<PoolConnection>((resolve, reject) =>
          pool.getConnection((error, connection) => (error ? reject(error) : resolve(connection))),
        );
        const link = new Link(driver);
        drivers.set(link, driver);
        const known = greetings.get(driver);
        try {
          return await settingUp(link, connectTimeout, async () => {
            const greeting = known ?? (await greet(link));
            greetings.set(driver, greeting);
            // Turning autocommit on would commit what an earlier user has left open.
            if (link.inTransaction) await sendOrThrow(link, 'rollback');
            await sendOrThrow(link, BORROW);
            return { link, greeting };
          });
        } catch (error) {
          // One that has worked before died in the pool, and says nothing about the next.
          if (!known) throw error;
        }
      }
    },
    async dispose(link, reusable) {
      if (!reusable) return link.destroy(new Error('it was given up'));
      await settingUp(link, connectTimeout, async () => {
        await sendOrThrow(link, RESTORE);
        link.detach();
        drivers.get(link)!.release();
      }).catch(() => {});
    },
  };
}
