import type { Row } from '@relset/dataset';
import {
  dialectOf,
  placeOf,
  type UntypedDataset,
  withRequestContext,
  withRowsMapper,
} from '@relset/dataset/plugin';
import { col, UsageError } from '@relset/sql-ast';
import { columnDefinition, didYouMean, kindOf, nodeOf, snapshot, supports } from '@relset/sql-ast/plugin';
import { instancesOf } from '../class/instantiate.js';
import { whereEqual } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { allowedValues } from '../instance/assign.js';
import { sameData } from '../instance/equality.js';
import type { Instance } from '../instance/types.js';
import { relationsOf } from '../plugins/seams.js';

/** A row as the database has it, with its instance. An identity map may give one that holds older values. */
export interface Found {
  readonly instance: Instance;
  readonly row: Row;
}

/** One call of `findOrCreate` or `updateOrCreate`: its checked arguments, and the rows that its keys find. */
export class Lookup {
  /** The call, for messages. */
  readonly title: string;
  readonly server: string;
  readonly keys: Readonly<Row>;
  /** The values besides the keys. */
  readonly values: Readonly<Row>;
  /** The rows with the keys, among those that the model shows. Neither a replica nor a cache answers for it. */
  readonly rows: UntypedDataset;
  /** Whether the caller has a transaction open, whose snapshot may be older than the call. */
  readonly #inTransaction: boolean;

  constructor(
    readonly model: Info,
    call: string,
    keys: unknown,
    values: unknown = {},
    options?: { only: unknown },
  ) {
    this.title = `${model.name}.${call}()`;
    const { server, transaction } = placeOf(model.db);
    this.server = server;
    this.#inTransaction = transaction !== undefined;
    this.keys = this.#checkKeys(allowedValues(model, this.title, keys));
    this.values = this.#checkValues(allowedValues(model, this.title, values, options));
    let rows = withRequestContext(model.dataset.server(this.server), { current: true });
    for (const [name, value] of Object.entries(this.keys))
      rows = value === null ? rows.where({ [name]: null }) : whereEqual(rows, [name], [value]);
    this.rows = rows;
  }

  /** The row with the keys; of several, the one with the lowest primary key. With `latest`, it looks past a snapshot if it can. */
  async find(latest = false): Promise<Instance | undefined> {
    const order = this.model.definition.primaryKey.map((name) => col(name));
    let rows = order.length > 0 ? this.rows.order(...order) : this.rows;
    if (latest && this.#inTransaction && dialectOf(this.model.db).locksSeeLatest) rows = rows.forShare();
    return ((await rows.first()) as Instance | null) ?? undefined;
  }

  /** The one row with the keys, which nobody else can change until the transaction ends. */
  async lock(): Promise<Found | undefined> {
    const { model } = this;
    let read: Row[] = [];
    const rows = withRowsMapper(this.rows, (all, dataset) => instancesOf(model, (read = all), dataset)).limit(
      2,
    );
    const dialect = dialectOf(model.db);
    const locked = (): UntypedDataset =>
      supports(dialect, 'FOR NO KEY UPDATE') ? rows.forNoKeyUpdate() : rows.forUpdate();
    const [instance, other] = await (supports(dialect, 'row locks') ? locked() : rows).all();
    if (other) {
      throw new UsageError(
        `${this.title} found several rows with that ${Object.keys(this.keys).join(' and ')}, and cannot tell which to update.`,
      );
    }
    return instance && { instance: instance as Instance, row: read[0]! };
  }

  #checkKeys(keys: Row): Row {
    const names = Object.keys(keys);
    if (names.length === 0)
      throw new UsageError(`${this.title} needs at least one key to look the row up by.`);
    for (const name of names) {
      columnDefinition(this.model.definition, name);
      if (keys[name] !== undefined && !nodeOf(keys[name])) continue;
      const got = keys[name] === undefined ? 'undefined' : `${kindOf(keys[name])} that is SQL`;
      throw new UsageError(`${this.title} needs a value for the key "${name}", but got ${got}.`);
    }
    return Object.fromEntries(names.map((name) => [name, snapshot(keys[name])]));
  }

  /** A wrong name must not wait for the day on which the row is missing. */
  #checkValues(values: Row): Row {
    const { model, keys, title } = this;
    const names = [...model.trackers.keys(), ...(relationsOf(model)?.names() ?? [])];
    const open = model.plugins.some((parts) => parts.create && !parts.relations);
    const given = Object.entries(values);
    for (const [name, value] of given) {
      if (!open && !names.includes(name))
        throw new UsageError(
          `${model.name} has no column ${JSON.stringify(name)}.${didYouMean(name, names)}`,
        );
      if (Object.hasOwn(keys, name) && value !== undefined && !sameData(value, keys[name]))
        throw new UsageError(`${title} got "${name}" as a key, and another value for it. Give only the key.`);
    }
    return Object.fromEntries(given.filter(([name]) => !Object.hasOwn(keys, name)));
  }
}
