import { type Database, DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { checkChoice } from '@relset/sql-ast/plugin';
import { ask, type Methods } from '../ask.js';
import { checkText } from '../sql-text.js';

/** What some servers have and others lack. */
export type ServerFeature =
  | 'prepared transactions'
  | 'or replace trigger'
  | 'detach partition concurrently'
  | 'multiranges'
  | 'merge'
  | 'nulls not distinct'
  | 'json table'
  | 'virtual generated columns';

/** Questions about the server. Each is asked anew, since a failover can change the answer. */
export interface ServerMethods {
  /** The version as one number: 150004 is 15.4. */
  serverVersion(): Promise<number>;
  /** Whether this database has a type, named as in SQL. */
  typeSupported(type: string): Promise<boolean>;
  /** Whether the server's version and configuration allow a feature. */
  supports(feature: ServerFeature): Promise<boolean>;
}

/** The setting that tells of each feature, and its least value. */
const FEATURES: Readonly<Record<ServerFeature, readonly [string, number]>> = {
  'prepared transactions': ['max_prepared_transactions', 1],
  'or replace trigger': ['server_version_num', 140000],
  'detach partition concurrently': ['server_version_num', 140000],
  multiranges: ['server_version_num', 140000],
  merge: ['server_version_num', 150000],
  'nulls not distinct': ['server_version_num', 150000],
  'json table': ['server_version_num', 170000],
  'virtual generated columns': ['server_version_num', 180000],
};

/** How `to_regtype` refuses text that is not even the name of a type. */
const MALFORMED = ['42601', '22023', '0A000'];

export const serverMethods: Methods<ServerMethods> = {
  serverVersion() {
    return numericSetting(this, 'server_version_num');
  },
  async typeSupported(type) {
    const query = sql`select 1 where pg_catalog.to_regtype(${checkText('The type', type)}) is not null`;
    const look = (): Promise<unknown[]> => ask(this, query);
    try {
      return (await (this.inTransaction ? this.transaction(look) : look())).length > 0;
    } catch (error) {
      if (error instanceof DatabaseError && MALFORMED.includes(error.code!)) return false;
      throw error;
    }
  },
  async supports(feature) {
    const [setting, least] =
      FEATURES[checkChoice('The feature', feature, Object.keys(FEATURES) as ServerFeature[])];
    return (await numericSetting(this, setting)) >= least;
  },
};

async function numericSetting(db: Database, name: string): Promise<number> {
  const [row] = await ask(db, sql`select pg_catalog.current_setting(${name}) as value`);
  return Number(row!.value);
}
