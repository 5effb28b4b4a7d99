import { UsageError } from '@relset/sql-ast';

/** What a URL's parameters say of where data goes, besides those that pg reads itself. */
export interface Destination {
  readonly database?: string | undefined;
  readonly searchPath?: string | undefined;
}

/** pg takes these, but only in this spelling, and only the last of each. */
const OF_THE_DRIVER = ['host', 'port', 'user', 'options'];

const REFUSED = new Map([
  ['hostaddr', 'Give the address as the host.'],
  ['socket', 'Write it as host=FOLDER.'],
  ['unixsock', 'Write it as host=FOLDER.'],
  ['service', 'Write out the host, user and database.'],
  ['servicefile', 'Write out the host, user and database.'],
  ['username', 'Write it as user=NAME.'],
  ['role', 'Write it as options=-c role=NAME.'],
  ['defaulttablespace', 'Write it as options=-c default_tablespace=NAME.'],
]);

const READ_ONLY = ['readonly', 'defaulttransactionreadonly'];
const OFF = /^(f(alse)?|off|no?|0)$/i;

/**
 * Reads the parameters by which other programs choose a schema or database, which pg passes over, and refuses those
 * that cannot be honoured. All others only tune a driver or a pool. `named` is the database that pg has found.
 */
export function destinationOf(url: string, named: string | null | undefined): Destination {
  const parameters = [...new URLSearchParams(/\?([^#]*)/.exec(url)?.[1])].filter(([, value]) => value !== '');
  const said = new Map<string, string>(named ? [['database', named]] : []);
  const say = (subject: string, value: string): void => {
    if ((said.get(subject) ?? value) !== value)
      throw new UsageError(`The database URL gives the ${subject} twice, and differently. Keep one.`);
    said.set(subject, value);
  };
  for (const [name, value] of parameters) {
    const key = name.toLowerCase().replace(/[-_ ]/g, '');
    const advice = refusal(name, key, value);
    if (advice)
      throw new UsageError(`The parameter "${name}" of the database URL is not supported. ${advice}`);
    if (OF_THE_DRIVER.includes(key)) say(key, value);
    else if (['dbname', 'database', 'db'].includes(key)) say('database', value);
    else if (['schema', 'schemas', 'defaultschema'].includes(key)) say('schema', value);
    // These two are SQL to the programs that take them, so a name without quotes has no capitals.
    else if (['searchpath', 'currentschema'].includes(key))
      say(
        'schema',
        value.replace(/("[^"]*")|[A-Z]+/g, (text, quoted) => quoted ?? text.toLowerCase()),
      );
  }
  const searchPath = said.get('schema');
  const inOptions = /search[-_]path=((?:\\.|\S)*)/i.exec(said.get('options') ?? '')?.[1];
  if (searchPath !== undefined && inOptions !== undefined) say('schema', inOptions);
  return { database: said.get('database'), searchPath: inOptions === undefined ? searchPath : undefined };
}

/** What to do in place of a parameter that cannot be honoured. */
function refusal(name: string, key: string, value: string): string | undefined {
  if (OF_THE_DRIVER.includes(key) && name !== key) return `Write it as "${key}".`;
  if (READ_ONLY.includes(key) && !OFF.test(value))
    return 'Write it as options=-c default_transaction_read_only=on.';
  // With one host there is nothing to choose from, and a standby refuses writes by itself.
  if (
    ['targetsessionattrs', 'targetservertype'].includes(key) &&
    /^(read-only|standby|secondary|slave)$/i.test(value)
  )
    return 'Give the standby as the host, and leave this out.';
  return REFUSED.get(key);
}
