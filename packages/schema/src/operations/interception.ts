import type { AnyDatabase, Database } from '@relset/dataset';
import { INTERCEPTION, type Interception, type Operation } from './operation.js';

export function intercepted<D extends AnyDatabase>(db: D, interception: Interception): D {
  const derived: AnyDatabase = (db as AnyDatabase as Database).use({
    name: 'schema interception',
    setup: () => ({ database: { [INTERCEPTION]: interception } }),
  });
  return derived as D;
}

/** A database whose DDL methods hand their operations to `record` and run nothing. Other statements still run. */
export function recordingDdl<D extends AnyDatabase>(db: D, record: (operation: Operation) => void): D {
  return intercepted(db, { record });
}

/**
 * A database whose DDL methods hand their SQL to `print`, one statement a call, and only read the catalogue.
 * A step whose SQL depends on what earlier steps have done is printed as a `--` comment. Other statements still run.
 */
export function previewingDdl<D extends AnyDatabase>(db: D, print: (text: string) => void): D {
  const printed: string[] = [];
  return intercepted(db, {
    printed: () => printed,
    print(text) {
      printed.push(text);
      print(text);
    },
  });
}
