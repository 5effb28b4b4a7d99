import { DatabaseError, Rollback, type Row, SerializationFailure, UniqueViolation } from '@relset/dataset';
import { placeOf, queryOf, transactionOn, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { revise } from '@relset/sql-ast/plugin';
import { sameData } from '../instance/equality.js';
import { storedValue } from '../instance/changes.js';
import { takeRestorably } from '../instance/stored.js';
import type { Instance } from '../instance/types.js';
import { relationsOf } from '../plugins/seams.js';
import { ValidationError } from '../validation/errors.js';
import { refusedInserts } from '../write/statements.js';
import { atomically } from '../write/transaction.js';
import type { Found, Lookup } from './lookup.js';
import { checkCreated, coveringKeys, takeTurn, unprotected } from './turns.js';

/** How often a create is tried whose rival is gone again by the time that it is looked for. */
const TRIES = 5;

/** What a call does with the row if it is there. It gives undefined if it is not. */
type UseExisting = () => Promise<Instance | undefined>;

export function findOrCreate(lookup: Lookup): Promise<Instance> {
  return orCreate(lookup, (latest) => lookup.find(latest));
}

export function updateOrCreate(lookup: Lookup): Promise<Instance> {
  return orCreate(lookup, () =>
    atomically(lookup.model.db, lookup.server, async () => {
      const found = await lookup.lock();
      if (!found) return undefined;
      const instance = await refreshed(lookup, found).update(lookup.values);
      await checkKeysKept(lookup);
      return instance;
    }),
  );
}

/** A parent among the values may give a key another value, and the next call would then make a second row. */
async function checkKeysKept({ model, keys, values, rows, title }: Lookup): Promise<void> {
  const relations = relationsOf(model);
  const rival = relations
    ?.names()
    .find(
      (name) =>
        values[name] !== undefined && relations.get(name).ownerKey.some((key) => Object.hasOwn(keys, key)),
    );
  if (rival === undefined) return;
  // The other values may take the row out of the model's scope, which is no fault.
  const unscoped = withQuery(rows, revise(queryOf(rows), { from: queryOf(model.rows).from }));
  if (!(await withRequestContext(unscoped, { followUp: true }).isEmpty())) return;
  throw new UsageError(
    `${title} got "${rival}" among its values, which contradicts its keys. Give only the key.`,
  );
}

/** An update leaves out what seems unchanged, so the instance has to know the row. What the user has changed stays. */
function refreshed({ model, values }: Lookup, { instance, row }: Found): Instance {
  const stale = [...model.trackers.keys()].filter(
    (name) =>
      row[name] !== undefined &&
      !sameData(row[name], storedValue(instance, name)) &&
      (values[name] !== undefined || !instance.isChanged(name)),
  );
  if (stale.length > 0)
    takeRestorably(model, instance, Object.fromEntries(stale.map((name) => [name, row[name]])), 'saved');
  return instance;
}

async function orCreate(
  lookup: Lookup,
  first: (latest: boolean) => ReturnType<UseExisting>,
): Promise<Instance> {
  const again: UseExisting = () => withRequestContext(lookup.model.db, { followUp: true }, () => first(true));
  let instance = await first(false);
  for (let tries = 1; !instance; tries++) {
    try {
      instance = await create(lookup, again);
    } catch (error) {
      // A rival that came first shows in a unique key, or in a validation that asks the database.
      if (!(error instanceof UniqueViolation || error instanceof ValidationError)) throw error;
      instance = await again();
      if (!instance && (tries === TRIES || !(await wouldPassNow(lookup, error)))) throw error;
    }
  }
  return instance;
}

/** Creates the row. A failure leaves an open transaction as it was. */
async function create(lookup: Lookup, useExisting: UseExisting): Promise<Instance> {
  const { model, server, keys, values } = lookup;
  const Class = model.class as unknown as { create(values: Row): Promise<Instance> };
  const save = (): Promise<Instance> => Class.create({ ...values, ...keys });
  const covering = coveringKeys(lookup);
  if (covering.some(({ plain }) => plain))
    return await (placeOf(model.db, server).transaction ? atomically(model.db, server, save) : save());
  return await atomically(model.db, server, async () => {
    const current = await takeTurn(lookup);
    if (!current && covering.length === 0) throw unprotected(lookup);
    const existing = await useExisting();
    if (existing) return existing;
    const created = await save();
    await withRequestContext(model.db, { followUp: true }, () =>
      checkCreated(lookup, current ? undefined : covering),
    );
    return created;
  });
}

/**
 * A unique key has refused the row, and yet the lookup finds none. The database tells why, when the insert is repeated
 * as one that skips a conflict: the rival is gone; or it is there, with other keys or out of scope; or it is newer than
 * the transaction's snapshot, which is a SerializationFailure.
 */
async function wouldPassNow({ model, server }: Lookup, error: Error): Promise<boolean> {
  const refused = refusedInserts.get(error instanceof ValidationError ? (error.cause as object) : error);
  if (refused?.model !== model) return false;
  let passes = false;
  const attempt = async (): Promise<never> => {
    const skipping = withRequestContext(refused.target.onConflict(), { followUp: true });
    passes = (await skipping.insertMany([refused.values])) > 0;
    throw new Rollback();
  };
  await transactionOn(model.db, attempt, { server }).catch((failure: unknown) => {
    // Any other refusal says nothing new, as that of a parent row which was rolled back with the create.
    if (failure instanceof SerializationFailure || !(failure instanceof DatabaseError)) throw failure;
  });
  return passes;
}
