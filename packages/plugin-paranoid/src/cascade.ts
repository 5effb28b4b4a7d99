import type { Row } from '@relset/dataset';
import { withRequestContext } from '@relset/dataset/plugin';
import { markStored, type ModelInfo, modelOf, type Relation, relationsOf } from '@relset/model/plugin';
import { liveRows, stampedRows } from './following.js';
import { type Marking, markingOf } from './marking.js';
import { byModel, idOf, type Member, writeRows } from './members.js';

/** The relations that a model's deletion follows. */
function followedBy(model: ModelInfo): Relation[] {
  return markingOf(model)?.cascade.map((name) => relationsOf(model)!.get(name)) ?? [];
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
    // Each level is added while the one before it is read.
    const levels = [roots];
    for (const level of levels) {
      const next: Member[] = [];
      for (const [model, owners] of byModel(level)) {
        for (const relation of followedBy(model)) {
          const branch = { model, owners, relation };
          const found = await withRequestContext(model.db, { followUp: true }, () =>
            direction === 'delete' ? liveRows(branch, cascade.taken) : stampedRows(branch),
          );
          for (const member of found) {
            const id = idOf(member.instance);
            if (seen.has(id)) continue;
            seen.add(id);
            next.push(member);
            cascade.#reached.push(member);
          }
        }
      }
      if (next.length > 0) levels.push(next);
    }
    return cascade;
  }

  /** The models of the roots, and then those of the rows that were reached. */
  get models(): ModelInfo[] {
    return [...byModel([...this.#roots, ...this.#reached]).keys()];
  }

  /** Changes the rows that were reached, which are all `which`, and tells the instances that show them. */
  async write(which: 'live' | 'deleted', valuesFor: (marking: Marking) => Row): Promise<void> {
    if (this.#reached.length === 0) return;
    const { db } = modelOf(this.#roots[0]!.instance);
    const written = await withRequestContext(db, { followUp: true }, () =>
      writeRows(this.#reached, which, valuesFor),
    );
    const loaded = new Set(this.#roots.map(({ instance }) => instance));
    for (const owner of loaded) {
      for (const instance of followedBy(modelOf(owner)).flatMap((relation) => relation.loadedBy(owner))) {
        const values = written.get(idOf(instance));
        if (!values || loaded.has(instance)) continue;
        markStored(instance, values);
        loaded.add(instance);
      }
    }
  }
}
