import type { Catalogue } from './catalogue.js';
import { template } from './literals.js';

/** Statements of a dump's `up`, and those of its `down` that undo them. Both are source text. */
export interface Step {
  readonly up: readonly string[];
  readonly down: readonly string[];
}

/** A step of hand-written SQL. */
export function sqlStep(up: readonly string[], down: readonly string[] = []): Step {
  const run = (text: string): string => `await db.run(${template(text)});`;
  return { up: up.map(run), down: down.map(run) };
}

/** COMMENT ON as no statement or one. It is plain SQL, so the dump needs no plugin and the text stays exact. */
export function commentOn(catalogue: Catalogue, object: string, comment: string | null): string[] {
  return comment === null ? [] : [`comment on ${object} is ${catalogue.text(comment)}`];
}
