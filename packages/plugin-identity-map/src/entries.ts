import { afterTransaction } from '@relset/dataset/plugin';
import type { Instance, ModelInfo } from '@relset/model/plugin';

/** The instances of one model on one server, by the text of their keys. */
export class Entries {
  readonly #instances = new Map<string, Instance>();
  readonly #ids = new Map<Instance, string>();
  /** Those whose rows no other write can have removed since they were seen. */
  readonly #trusted = new Set<Instance>();

  constructor(
    readonly model: ModelInfo,
    readonly server: string,
  ) {}

  get(id: string): Instance | undefined {
    return this.#instances.get(id);
  }

  /** Files instances under their ids. If the open transaction does not commit, they leave again. */
  add(entries: readonly (readonly [string, Instance])[]): void {
    if (entries.length === 0) return;
    for (const [id, instance] of entries) {
      this.remove(instance);
      this.remove(this.get(id));
      this.#instances.set(id, instance);
      this.#ids.set(instance, id);
      this.trust(instance);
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

  trusts(instance: Instance): boolean {
    return this.#trusted.has(instance);
  }

  trust(instance: Instance): void {
    this.#trusted.add(instance);
  }

  /** After a write that went past the instances, any of their rows may be gone. */
  doubtAll(): void {
    this.#trusted.clear();
  }
}
