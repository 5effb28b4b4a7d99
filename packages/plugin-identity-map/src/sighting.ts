import type { AnyDataset } from '@relset/dataset';
import { canReuse, queryOf, requestOf, type Viewpoint, viewpointOf } from '@relset/dataset/plugin';
import { keyText, type ModelInfo } from '@relset/model/plugin';
import { revise, selectionNode, valueNode } from '@relset/sql-ast/plugin';

/** The circumstances in which a row was seen. */
export interface Sighting {
  readonly viewpoint: Viewpoint;
  /** What rewrites made of a read of the table. A plugin may scope it without adding to the viewpoint. */
  readonly scope: string | undefined;
}

const ONE = [selectionNode('one', valueNode(1))];

export function sightingOf(
  model: ModelInfo,
  dataset: AnyDataset,
  viewpoint = viewpointOf(dataset),
): Sighting {
  try {
    const { text, values } = requestOf(dataset, revise(queryOf(model.rows), { columns: ONE }));
    return { viewpoint, scope: `${keyText(values)} ${text}` };
  } catch {
    // A rewrite refuses the table here, and will say so to whoever reads it.
    return { viewpoint, scope: undefined };
  }
}

/** Whether a row that was seen then would be seen now. */
export function stillVisible(then: Sighting, now: Sighting): boolean {
  return then.scope !== undefined && then.scope === now.scope && canReuse(then.viewpoint, now.viewpoint);
}
