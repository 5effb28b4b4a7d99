import { isDeepStrictEqual } from 'node:util';
import { type Database, NotFound, type Row } from '@relset/dataset';
import {
  afterTransaction,
  dialectOf,
  placeOf,
  runningLike,
  transactionOn,
  type UntypedDataset,
  untyped,
  viewpointOf,
} from '@relset/dataset/plugin';
import { atomically, type Instance, instantiate, type ModelInfo, whereKey } from '@relset/model/plugin';
import { col, UsageError } from '@relset/sql-ast';
import { expression, isError, logicNode, supports } from '@relset/sql-ast/plugin';
import type { Format } from './format.js';
import { labelOf, scopesOn, splitLabel } from './visibility.js';

/** Moves the rows of one model between its table and the archive. A row leaves one only once the other has it. */
export class Copies {
  constructor(
    readonly to: Database,
    readonly format: Format,
  ) {}

  /** Reads a row exactly, and keeps others from changing it until the transaction ends. */
  async lockRow(model: ModelInfo, leader: UntypedDataset, key: readonly unknown[]): Promise<Row | undefined> {
    const row = whereKey(model, this.#source(model, leader), key);
    // A SQLite transaction has the only write lock from its start.
    return (await (supports(dialectOf(model.db), 'row locks') ? row.forUpdate() : row).all())[0];
  }

  /** Commits a copy of a row, and takes it back if the transaction that deletes the row rolls back. */
  async store(model: ModelInfo, target: UntypedDataset, row: Row): Promise<void> {
    const viewpoint = viewpointOf(target);
    const { server } = viewpoint;
    const archiveServer = server + labelOf(model, viewpoint);
    const key = model.definition.primaryKey.map((property) => row[property]);
    let added: Row | undefined;
    await this.#commit(async () => {
      const latest = await this.#versions(model, key).where({ archiveServer }).first();
      const copy = await this.#archive().insert({ ...row, archivedAt: new Date(), archiveServer });
      // A repeat replaces its equal rather than rely on it: a restore may be about to remove that one.
      if (latest && same(Object.keys(row), latest, copy)) await this.#remove(latest);
      // One that replaced another stays: the rollback may undo a restore too, and leave it the only copy.
      else added = copy;
    });
    afterTransaction(
      model.db,
      (outcome) => (added && outcome === 'rolledBack' ? this.#withdraw(model, added) : undefined),
      server,
    );
  }

  /** A spare copy loses nothing, so a failure here must not hide the error that caused the rollback. */
  async #withdraw(model: ModelInfo, copy: Row): Promise<void> {
    try {
      await this.#commit(() => this.#remove(copy));
    } catch (error) {
      warn(`The copy of a ${model.name} stays in the archive, though its destroy was rolled back`, error);
    }
  }

  /** Puts a copy back, and removes it from the archive once that has committed. */
  async restore(model: ModelInfo, key: readonly unknown[], archiveId: number | undefined): Promise<Instance> {
    const viewpoint = viewpointOf(model.rows);
    const label = labelOf(model, viewpoint);
    const { scopes, portable } = scopesOn(model);
    const choice = archiveId === undefined ? { archiveServer: viewpoint.server + label } : { archiveId };
    const versions = this.#versions(model, key).where(choice);
    const copy = await (portable ? versions.where(expression(logicNode('and', scopes))) : versions).first();
    const [server, own] = splitLabel((copy?.archiveServer as string | undefined) ?? '');
    // The first release wrote no labels. Who names such a copy vouches for its schema, unless a tenant is asking.
    const vouched = own === '' && label.startsWith(' {"schema"');
    const missing = (): NotFound =>
      new NotFound(
        `The archive has no ${model.name} with that key${viewpoint.key && ' from this schema or tenant'}.`,
        {
          table: model.definition.name,
        },
      );
    if (!copy || (own !== label && !vouched)) throw missing();
    const values: Row = {};
    const computed: Row = {};
    for (const { property, generated, nullable, defaultFn } of model.definition.columns.values()) {
      if (generated) continue;
      if (nullable || copy[property] !== null) values[property] = copy[property];
      // A copy from before a NOT NULL column was added leaves that to its default.
      else if (defaultFn) computed[property] = defaultFn();
    }
    const row = whereKey(model, model.rows.server(server), key);
    const restored = await atomically(model.db, server, async () => {
      const present = await this.lockRow(model, row, key);
      // An earlier restore may have ended between its two steps. Any other row there makes the insert fail.
      if (!present || !same(Object.keys(values), present, values))
        await this.#source(model, row)
          .overridingSystemValue()
          .insertMany([{ ...values, ...computed }]);
      const remove = (): Promise<void> => this.#commit(() => this.#remove(copy));
      afterTransaction(model.db, (outcome) => (outcome === 'committed' ? remove() : undefined), server);
      const stored = await row.all();
      // A scope hides the row, so it was not the caller's to restore.
      if (stored.length === 0) throw missing();
      return stored;
    });
    return instantiate(model.class, restored, row)[0]!;
  }

  #source(model: ModelInfo, leader: UntypedDataset): UntypedDataset {
    return runningLike(untyped(model.db.from(this.format.source)), leader);
  }

  #archive(): UntypedDataset {
    return untyped(this.to.from(this.format.copy)).server('primary');
  }

  #versions(model: ModelInfo, key: readonly unknown[]): UntypedDataset {
    return whereKey(model, this.#archive(), key).order(col('archiveId').desc());
  }

  async #remove({ archiveId }: Row): Promise<void> {
    await this.#archive().where({ archiveId }).delete();
  }

  /** A transaction of its own: one that the caller has open on the archive could still roll back. */
  #commit(work: () => Promise<void>): Promise<void> {
    if (placeOf(this.to, 'primary').held && !supports(dialectOf(this.to), 'row locks')) {
      throw new UsageError(
        `A copy must commit on its own, which ${dialectOf(this.to).title} cannot do while your code holds its connection. Destroy ` +
          "the row outside the transaction on the archive's database.",
      );
    }
    return this.to.outsideTransaction(() => transactionOn(this.to, work, { server: 'primary' }));
  }
}

export function warn(what: string, error: unknown): void {
  process.emitWarning(`${what}: ${isError(error) ? error.message : String(error)}`, 'RelsetWarning');
}

function same(columns: readonly string[], a: Row, b: Row): boolean {
  return columns.every((column) => isDeepStrictEqual(a[column], b[column]));
}
