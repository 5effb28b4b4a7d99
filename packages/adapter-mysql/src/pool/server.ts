import { type ConnectionOptions, createConnection } from 'mysql2';
import type { Limits, MysqlOptions } from '../options.js';
import { Link } from '../session/link.js';
import { greet, SET_UP } from '../session/setup.js';
import type { Source } from './source.js';

const GOODBYE = 1000;

export function addressOf({ socketPath, host = 'localhost', port = 3306 }: ConnectionOptions): string {
  return socketPath ?? `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function identityOf(config: ConnectionOptions): string {
  return `mysql://${encodeURIComponent(config.user ?? '')}@${addressOf(config)}/${encodeURIComponent(config.database ?? '')}`;
}

export async function connectTo(config: ConnectionOptions): Promise<Link> {
  const driver = createConnection(config);
  const link = new Link(driver);
  const error = await new Promise<Error | null>((resolve) => {
    link.onLoss = () => resolve(link.loss!);
    driver.connect(resolve);
  });
  link.onLoss = undefined;
  if (!error) return link;
  link.destroy(error);
  throw error;
}

/** Runs the first statements of a connection, which is destroyed if they fail or take too long. */
export async function settingUp<T>(link: Link, timeout: number, work: () => Promise<T>): Promise<T> {
  const timer = setTimeout(() => link.destroy(new Error(`it did not answer in ${timeout} ms`)), timeout);
  try {
    return await work();
  } catch (error) {
    link.destroy(error as Error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export async function sendOrThrow(link: Link, sql: string): Promise<void> {
  const { error } = await link.send(sql);
  if (error) throw error;
}

/** Connections that the adapter opens and closes itself. */
export function serverSource(
  config: ConnectionOptions,
  password: MysqlOptions['password'],
  limits: Limits,
): Source {
  const { max, idleTimeout, connectTimeout } = limits;
  const openAside = async (): Promise<Link> =>
    await connectTo({
      ...config,
      password: (typeof password === 'function' ? await password() : password) ?? '',
      connectTimeout,
      charset: 'utf8mb4',
      // With it, a server could ask for any file of this machine.
      flags: ['-LOCAL_FILES'],
    });
  return {
    address: addressOf(config),
    identity: identityOf(config),
    database: config.database || undefined,
    max,
    idleTimeout: idleTimeout || Infinity,
    tenure: Infinity,
    openAside,
    async open() {
      const link = await openAside();
      return await settingUp(link, connectTimeout, async () => {
        const greeting = await greet(link);
        await sendOrThrow(link, SET_UP);
        return { link, greeting };
      });
    },
    dispose: (link) => link.end(GOODBYE),
  };
}
