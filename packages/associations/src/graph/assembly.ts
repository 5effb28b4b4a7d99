import type { Row } from '@relset/dataset';
import type { Reading } from '@relset/dataset/plugin';
import type { Instance } from '@relset/model/plugin';
import { isPromise } from '@relset/sql-ast/plugin';
import type { Association, Group, Request } from '../contract.js';
import { deliver, delivery, newGroup } from '../loading/deliver.js';
import { checkSingle } from '../loading/owner-keys.js';
import { takeLinks } from '../sql/links.js';
import type { Branch } from './branches.js';
import type { Layout } from './statement.js';

const NO_ROW = -1;
/** Up to this many rows of one owner, a search costs less than the memory of a Map. */
const FEW_ROWS = 8;

/** The distinct rows of one level, gathered from the rows of the join. */
export class Gathering {
  readonly rows: Row[] = [];
  readonly children: Gathering[];
  readonly #identities: unknown[] = [];
  /** For each owner, its latest row, from which `#earlier` leads to the others. Many rows go in a Map instead. */
  readonly #seen: (number | Map<unknown, number>)[] = [];
  readonly #earlier: number[] = [];

  constructor(readonly layout: Layout) {
    this.children = layout.children.map((child) => new Gathering(child));
  }

  add(joined: Row, owner: number): void {
    if (this.layout.branch && joined[this.layout.identity[0]!] === null) return;
    const index = this.#indexOf(joined, owner);
    for (let i = 0; i < this.children.length; i++) this.children[i]!.add(joined, index);
  }

  #indexOf(joined: Row, owner: number): number {
    const identity = this.layout.identityOf(joined);
    // An array with holes would turn into a slow dictionary.
    while (this.#seen.length <= owner) this.#seen.push(NO_ROW);
    const seen = this.#seen[owner]!;
    const next = this.rows.length;
    if (typeof seen === 'number') {
      let count = 0;
      for (let index = seen; index !== NO_ROW; index = this.#earlier[index]!, count++) {
        if (this.#identities[index] === identity) return index;
      }
      this.#seen[owner] =
        count < FEW_ROWS
          ? next
          : new Map(this.#chain(seen).map((index) => [this.#identities[index], index])).set(identity, next);
    } else {
      const known = seen.get(identity);
      if (known !== undefined) return known;
      seen.set(identity, next);
    }
    this.#earlier.push(typeof seen === 'number' ? seen : NO_ROW);
    this.rows.push(this.layout.rowOf(joined));
    this.#identities.push(identity);
    return next;
  }

  #chain(latest: number): number[] {
    const indexes: number[] = [];
    for (let index = latest; index !== NO_ROW; index = this.#earlier[index]!) indexes.push(index);
    return indexes.reverse();
  }

  /** The indexes of an owner's rows, in their order. */
  rowsOf(owner: number): number[] {
    const seen = this.#seen[owner] ?? NO_ROW;
    const indexes = typeof seen === 'number' ? this.#chain(seen) : [...seen.values()];
    const places = this.#identities as number[];
    return this.layout.sorted ? indexes.sort((a, b) => places[a]! - places[b]!) : indexes;
  }
}

/** Makes the instances of every level below some owners, and gives each owner its own. */
export async function assemble(
  { children }: Gathering,
  owners: readonly Instance[],
  readings: ReadonlyMap<Branch, Reading>,
  requestOf: (branch: Branch) => Request,
): Promise<void> {
  const loads = new Map<Association, { request: Request; groups: (Group | undefined)[] }>();
  for (const child of children) {
    const branch = child.layout.branch!;
    const { association } = branch;
    const links = takeLinks(association, child.rows);
    const reading = readings.get(branch)!;
    const records = reading.map(child.rows) as Instance[];
    await reading.complete(records);
    if (child.children.length > 0) await assemble(child, records, readings, requestOf);
    // The routes of a polymorphic association fill one list.
    if (!loads.has(association))
      loads.set(association, { request: requestOf(branch), groups: owners.map(() => undefined) });
    const { groups } = loads.get(association)!;
    for (let owner = 0; owner < owners.length; owner++) {
      for (const index of child.rowsOf(owner)) {
        const group = (groups[owner] ??= newGroup(association));
        group.records.push(records[index]!);
        group.links?.push(links![index]!);
      }
      if (!branch.join.on && groups[owner]) checkSingle(association, branch.route, groups[owner]!.records);
    }
  }
  for (const [association, { request, groups }] of loads) {
    const delivered = deliver(delivery(association, owners, request), groups);
    if (isPromise(delivered)) await delivered;
  }
}
