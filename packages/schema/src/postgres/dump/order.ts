import { creatorOf, type SchemaObject } from './object.js';

/** That an object comes after another, because of `source`: itself or one of its inline parts. */
interface Edge {
  readonly source: SchemaObject;
  readonly to: SchemaObject;
  readonly optional: boolean;
}

interface Visit {
  readonly object: SchemaObject;
  /** The last one is being followed. */
  edges: Edge[];
}

/**
 * Puts each object after what it needs, and otherwise keeps the given order. Inline parts have no place of their own.
 * A cycle is broken by making a part of its own of one, or else by giving up an `after`. If neither helps, this gives
 * the cycle.
 */
export function order(
  objects: readonly SchemaObject[],
): { ordered: SchemaObject[]; cycle?: undefined } | { cycle: SchemaObject[] } {
  const places = new Map(objects.map((object, i) => [object, i]));
  const done = new Set<SchemaObject>();
  const path: Visit[] = [];
  const depths = new Map<SchemaObject, number>();
  const enter = (object: SchemaObject): void => {
    depths.set(object, path.length);
    path.push({ object, edges: edgesOf(object, places) });
  };
  const leave = (): SchemaObject => {
    const { object } = path.pop()!;
    depths.delete(object);
    return object;
  };

  // A part may be split off after its turn, so a second round picks those up.
  for (const start of [...objects, ...objects]) {
    if (!start.inline && !done.has(start)) enter(start);
    while (path.length > 0) {
      const { edges } = path.at(-1)!;
      const next = edges.length > 0 ? creatorOf(edges.at(-1)!.to) : undefined;
      if (!next) done.add(leave());
      else if (done.has(next)) edges.pop();
      else if (!depths.has(next)) enter(next);
      else {
        const cycle = path.slice(depths.get(next));
        const weakest = breakCycle(cycle);
        if (!weakest) return { cycle: cycle.map(({ object }) => object) };
        while (path.at(-1) !== weakest) leave();
        enter(leave());
      }
    }
  }
  return { ordered: [...done] };
}

/** The earliest in the given order comes last. */
function edgesOf(object: SchemaObject, places: ReadonlyMap<SchemaObject, number>): Edge[] {
  const sources = [object, ...object.parts.filter((part) => part.inline && places.has(part))];
  return sources
    .flatMap((source) => [
      ...[...source.needs].map((to) => ({ source, to, optional: false })),
      ...[...source.after].map((to) => ({ source, to, optional: true })),
    ])
    .filter(({ source, to }) => places.has(to) && (creatorOf(to) !== object || to === source))
    .sort((a, b) => places.get(creatorOf(b.to))! - places.get(creatorOf(a.to))!);
}

/** Takes one edge out of a cycle, and gives the visit that had it. */
function breakCycle(cycle: readonly Visit[]): Visit | undefined {
  const edgeOf = ({ edges }: Visit): Edge => edges.at(-1)!;
  const byPart = cycle.filter((visit) => edgeOf(visit).source !== visit.object);
  // A view without its query is the least readable way out, and is not worth a mere guess.
  const visit =
    byPart.findLast((each) => each.object.kind !== 'view') ??
    cycle.findLast((each) => edgeOf(each).optional && edgeOf(each).source.body !== null) ??
    byPart.at(-1) ??
    cycle.findLast((each) => edgeOf(each).optional);
  if (!visit) return undefined;
  const { source, to } = edgeOf(visit);
  if (source === visit.object) source.after.delete(to);
  else splitOff(source);
  return visit;
}

/** Makes a part a statement of its own, and so too the parts of the same whole that need it. */
export function splitOff(part: SchemaObject): void {
  part.inline = false;
  for (const other of part.whole!.parts) if (other.inline && other.needs.has(part)) splitOff(other);
}
