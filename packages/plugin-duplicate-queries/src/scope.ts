import type { Request } from '@relset/dataset/plugin';
import { type Place, placeOf, samePlace } from './place.js';
import type { Duplicate } from './report.js';
import { printedStack, userCalls } from './stack.js';

/** Settings by which any plugin can say how to avoid a query, and which step of one call it is. */
const ADVICE = Symbol.for('relset.advice');
const STEP = Symbol.for('relset.step');

const MAX_TEXTS = 10_000;

interface Sighting {
  readonly place: Place;
  duplicate?: Omit<Duplicate, 'count'> & { count: number };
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

  record({ text, settings }: Request, place: Place): void {
    const advice = settings.get(ADVICE) as string | undefined;
    const sightings = this.#sightingsOf(`${String(settings.get(STEP))}\0${advice}\0${text}`);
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
  // A bulk insert counts by its first statement.
  if (request.part) return;
  let place: Place | undefined;
  for (const scope of scopes) if (scope.open) scope.record(request, (place ??= placeOf(userCalls())));
}
