import type { Session } from '../session.js';
import { sessionSettings } from '../settings.js';

// No catalogue lists settings such as `app.tenant`, so their names are taken from the policies that read them.
const STATE = `
select 'database', pg_catalog.current_database()::text
union all select 'user', current_user::text
union all select name, setting from pg_catalog.pg_settings where source = 'session'
union select name[1], pg_catalog.current_setting(name[1], true)
  from pg_catalog.pg_policies, pg_catalog.regexp_matches(qual, $$current_setting[(]'([^'.]+[.][^']+)'$$, 'g') as name
order by 1`;

/** What a connection's settings lead one to expect. */
export interface Expected {
  readonly identity: string;
  readonly database: string | undefined;
  readonly user: string | undefined;
}

/**
 * The identity of a connection that others have set up. Where the server confirms the settings it is the expected
 * one, so that cache keys stay those of other processes.
 */
export async function identityOf(session: Session, expected: Expected, timeout: number): Promise<string> {
  const { stored } = await session.query({ text: STATE, values: [], shape: null, stored: true, timeout });
  const differences = stored!.rows.filter(([name, value]) =>
    name === 'database' || name === 'user'
      ? value !== expected[name]
      : value && sessionSettings.matters(String(name).toLowerCase()),
  );
  return differences.length === 0 ? expected.identity : `${expected.identity}${JSON.stringify(differences)}`;
}
