// The tests of schemas, migrations and the commands on MySQL.
import type { OptOut } from '../other-adapter.js';

export const SCHEMA_PATHS: readonly string[] = [];

export const SCHEMA_OPT_OUTS: readonly OptOut[] = [];
