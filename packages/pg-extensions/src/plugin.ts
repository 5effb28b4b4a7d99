import type { Database, DatabasePlugin } from '@relset/dataset';
import type { MethodTable } from '@relset/sql-ast/plugin';
import { copyMethods } from './copy/methods.js';
import type { CopyMethods } from './copy/types.js';
import { type EnumMethods, enumMethods } from './ddl/enums.js';
import { type NamespaceMethods, namespaceMethods } from './ddl/namespaces.js';
import { type PartitionMethods, partitionMethods } from './ddl/partitions.js';
import type { RoutineMethods } from './ddl/routine-types.js';
import { routineMethods } from './ddl/routines.js';
import { type SequenceMethods, sequenceMethods } from './ddl/sequences.js';
import { type TableMethods, tableMethods } from './ddl/tables.js';
import { type TriggerMethods, triggerMethods } from './ddl/triggers.js';
import { type AdvisoryLockMethods, advisoryLockMethods } from './session/advisory-locks.js';
import { type DecoderMethods, decoderMethods } from './session/decoders.js';
import { type LockMethods, lockMethods } from './session/locks.js';
import { type NotificationMethods, notifications } from './session/notifications.js';
import { type ServerMethods, serverMethods } from './session/server.js';
import { type SettingMethods, settingMethods } from './session/settings.js';
import { type TwoPhaseMethods, twoPhaseMethods } from './session/two-phase.js';

/** The methods that `pgExtensions()` adds to a database. */
export interface PgExtensionsMethods
  extends
    AdvisoryLockMethods,
    CopyMethods,
    DecoderMethods,
    EnumMethods,
    LockMethods,
    NamespaceMethods,
    NotificationMethods,
    PartitionMethods,
    RoutineMethods,
    SequenceMethods,
    ServerMethods,
    SettingMethods,
    TableMethods,
    TriggerMethods,
    TwoPhaseMethods {}

/** Adds what only PostgreSQL has to a database. It works with or without `schema()`, in either order. */
export function pgExtensions(): DatabasePlugin<PgExtensionsMethods> {
  return {
    name: 'pgExtensions',
    dialects: ['postgres'],
    setup() {
      const { methods, close } = notifications();
      const database: MethodTable<PgExtensionsMethods, Database> = {
        ...advisoryLockMethods,
        ...copyMethods,
        ...decoderMethods,
        ...enumMethods,
        ...lockMethods,
        ...methods,
        ...namespaceMethods,
        ...partitionMethods,
        ...routineMethods,
        ...sequenceMethods,
        ...serverMethods,
        ...settingMethods,
        ...tableMethods,
        ...triggerMethods,
        ...twoPhaseMethods,
      };
      return { database, close };
    },
  };
}
