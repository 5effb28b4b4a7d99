import type { Request } from '@relset/dataset/plugin';
import { type Place, placeOf, samePlace } from './place.js';
import type { Duplicate } from './report.js';
import { printedStack, userCalls } from './stack.js';

const MAX_TEXTS = 10_000;

interface Sighting {
  readonly place: Place;
  duplicate?: (Omit<Duplicate, 'count'> & { count: number }) | undefined;
}

/** The queries of one `detectDuplicateQueries`. */
export class Scope {
  readonly #seen = new Map<string, Sighting[]>();
  readonly #duplicates: Duplicate[] = [];
  #open = true;

  /** Work that the function left running still finds the scope, but is not watched. */
  get open(): boolean {
    return this.#open;
  }

  record({ text, context }: Request, place: Place): void {
    const { step, advice } = context ?? {};
    const sightings = this.#sightingsOf(`${step}\0${advice}\0${text}`);
    const earlier = sightings.find((sighting) => samePlace(sighting.place, place));
    if (!earlier) sightings.push({ place });
    else if (earlier.duplicate) earlier.duplicate.count++;
    else this.#duplicates.push((earlier.duplicate = { count: 2, sql: text, stack: printedStack(), advice }));
  }

  /** Ends the scope, and gives its findings, the most frequent first. */
  close(): Duplicate[] {
    this.#open = false;
    this.#seen.clear();
    return this.#duplicates.splice(0).sort((a, b) => b.count - a.count);
  }

  #sightingsOf(key: string): Sighting[] {
    let sightings = this.#seen.get(key);
    if (!sightings) {
      if (this.#seen.size >= MAX_TEXTS) this.#seen.delete(this.#seen.keys().next().value!);
      this.#seen.set(key, (sightings = []));
    }
    return sightings;
  }
}

/** Notes a request in each open scope. Without one it captures no stack. */
export function watch(scopes: readonly Scope[], request: Request): void {
  if (request.context?.followUp) return;
  let place: Place | undefined;
  for (const scope of scopes) if (scope.open) scope.record(request, (place ??= placeOf(userCalls())));
}
