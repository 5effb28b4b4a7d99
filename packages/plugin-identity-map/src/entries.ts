import { afterTransaction } from '@relset/dataset/plugin';
import type { Instance, ModelInfo } from '@relset/model/plugin';
import { type Sighting, stillVisible } from './sighting.js';

/** The instances of one model from one viewpoint, by the text of their keys. */
export class Entries {
  readonly #instances = new Map<string, Instance>();
  readonly #ids = new Map<Instance, string>();
  /** Those whose rows no other write can have removed since they were seen. */
  readonly #trusted = new Map<Instance, Sighting>();

  constructor(
    readonly model: ModelInfo,
    readonly server: string,
    readonly searchPath: string | undefined,
  ) {}

  get(id: string): Instance | undefined {
    return this.#instances.get(id);
  }

  /** Files instances under their ids. If the open transaction does not commit, they leave again. */
  add(entries: readonly (readonly [string, Instance])[], sighting: Sighting): void {
    if (entries.length === 0) return;
    for (const [id, instance] of entries) {
      this.remove(instance);
      this.remove(this.get(id));
      this.#instances.set(id, instance);
      this.#ids.set(instance, id);
      this.trust(instance, sighting);
    }
    const undo = (): void => entries.forEach(([, instance]) => this.remove(instance));
    afterTransaction(this.model.db, (outcome) => (outcome === 'committed' ? undefined : undo()), this.server);
  }

  remove(instance: Instance | undefined): void {
    if (!instance || !this.#ids.has(instance)) return;
    this.#instances.delete(this.#ids.get(instance)!);
    this.#ids.delete(instance);
    this.#trusted.delete(instance);
  }

  trusts(instance: Instance, now: Sighting): boolean {
    const then = this.#trusted.get(instance);
    return then !== undefined && stillVisible(then, now);
  }

  trust(instance: Instance, sighting: Sighting): void {
    this.#trusted.set(instance, sighting);
  }

  /** After a write that went past the instances, any of their rows may be gone. */
  doubtAll(): void {
    this.#trusted.clear();
  }
}
