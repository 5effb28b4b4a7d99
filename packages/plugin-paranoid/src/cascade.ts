import type { AnyDataset, Row } from '@relset/dataset';
import { asLaterPart, queryOf, type UntypedDataset, untyped } from '@relset/dataset/plugin';
import {
  homeOf,
  type Instance,
  instantiate,
  isInstance,
  keyOf,
  keyText,
  markStored,
  type ModelInfo,
  modelOf,
} from '@relset/model/plugin';
import { col, not, row, UsageError } from '@relset/sql-ast';
import { type Marking, markingOf, timeOf } from './marking.js';
import { keepOnly, withoutAnyScope, withoutChoice, withoutScope } from './visibility.js';

/** An instance, with the stamp that its row has in the database. */
export interface Member {
  readonly instance: Instance;
  readonly stamp: unknown;
}

/** The rows of a dataset. Their stamps are read apart, since an identity map may give older instances. */
export async function membersOf(dataset: UntypedDataset): Promise<Member[]> {
  const model = modelOf(dataset);
  if (model.definition.primaryKey.length === 0) {
    throw new UsageError(`A soft delete cannot cascade to ${model.name}, which has no primary key.`);
  }
  const names = [...model.definition.columns.keys()];
  const values: unknown[][] = await dataset.pluck(...names);
  const rows = values.map((cells): Row => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
  const { column } = markingOf(model)!;
  return instantiate(model.class, rows, dataset).map((instance, i) => ({
    instance,
    stamp: rows[i]![column],
  }));
}

function idOf(instance: Instance): string {
  const { schema, name } = modelOf(instance).definition;
  return JSON.stringify([schema, name, homeOf(instance), keyText(keyOf(instance) ?? [])]);
}

/** The rows that a deletion or a recovery reaches. All are found before any is changed. */
export class Cascade {
  /** The stamps of the deleted rows that a deletion came upon. */
  readonly taken = new Set<number>();
  readonly #roots: readonly Member[];
  readonly #reached: Member[] = [];

  private constructor(roots: readonly Member[]) {
    this.#roots = roots;
  }

  /** A deletion follows the live rows, and a recovery those with their owner's stamp. */
  static async from(roots: readonly Member[], direction: 'delete' | 'recover'): Promise<Cascade> {
    const cascade = new Cascade(roots);
    const seen = new Set(roots.map(({ instance }) => idOf(instance)));
    const queue = [...roots];
    for (const owner of queue) {
      const model = modelOf(owner.instance);
      for (const name of markingOf(model)!.cascade) {
        for (const member of await asLaterPart(model.db, () => cascade.#follow(owner, name, direction))) {
          const id = idOf(member.instance);
          if (seen.has(id)) continue;
          seen.add(id);
          queue.push(member);
          cascade.#reached.push(member);
        }
      }
    }
    return cascade;
  }

  async #follow(owner: Member, name: string, direction: 'delete' | 'recover'): Promise<Member[]> {
    const declared = untyped((owner.instance.related as (name: string) => AnyDataset)(name));
    const marking = markingOf(modelOf(declared));
    // Rows without soft delete stay, so that a recovery finds everything as it was.
    if (!marking) return [];
    // A limit, as a one-to-one has, must not let a deleted row stand in front of a live one.
    const related = withoutChoice(declared).unlimited();
    if (direction === 'recover') {
      return await membersOf(withoutAnyScope(related).where({ [marking.column]: owner.stamp }));
    }
    const live: Member[] = [];
    for (const member of await membersOf(withoutScope(related))) {
      if (marking.isLive(member.stamp)) live.push(member);
      else this.taken.add(timeOf(member.stamp));
    }
    const { limit, offset } = queryOf(declared);
    return (limit || offset) && live.length > 0 ? await membersOf(keepOnly(declared, 'live')) : live;
  }

  /** Changes the rows that were reached, which are all `which`, and tells the instances that show them. */
  async write(which: 'live' | 'deleted', valuesFor: (marking: Marking) => Row): Promise<void> {
    if (this.#reached.length === 0) return;
    const { db } = modelOf(this.#roots[0]!.instance);
    const written = await asLaterPart(db, () => writeRows(this.#reached, which, valuesFor));
    const loaded = new Set(this.#roots.map(({ instance }) => instance));
    for (const owner of loaded) {
      for (const name of markingOf(modelOf(owner))?.cascade ?? []) {
        if (!Object.hasOwn(owner, name)) continue;
        for (const instance of [owner[name]].flat().filter(isInstance)) {
          const values = written.get(idOf(instance));
          if (!values || loaded.has(instance)) continue;
          markStored(instance, values);
          loaded.add(instance);
        }
      }
    }
  }
}

/** Changes rows with one statement for each model. Gives the stored values of those that were still `which`. */
export async function writeRows(
  members: readonly Member[],
  which: 'live' | 'deleted',
  valuesFor: (marking: Marking) => Row,
): Promise<Map<string, Row>> {
  const groups = new Map<ModelInfo, Instance[]>();
  for (const { instance } of members) {
    const model = modelOf(instance);
    if (!groups.has(model)) groups.set(model, []);
    groups.get(model)!.push(instance);
  }
  const written = new Map<string, Row>();
  for (const [model, instances] of groups) {
    const { primaryKey } = model.definition;
    const marking = markingOf(model)!;
    const values = valuesFor(marking);
    const keys = instances.map((instance) => keyOf(instance)!);
    const live = marking.live();
    const rows = await model.rows
      .server(homeOf(instances[0]!))
      .where(
        primaryKey.length === 1
          ? col(primaryKey[0]!).in(keys.flat())
          : row(...primaryKey.map((name) => col(name))).in(keys),
      )
      .where(which === 'live' ? live : not(live))
      .returning(...primaryKey, ...Object.keys(values))
      .update(values);
    const byKey = new Map<string, Row>(
      rows.map((each) => [keyText(primaryKey.map((name) => each[name])), each]),
    );
    for (const [i, instance] of instances.entries()) {
      const stored = byKey.get(keyText(keys[i]!));
      if (!stored) continue;
      markStored(instance, stored);
      written.set(idOf(instance), stored);
    }
  }
  return written;
}
