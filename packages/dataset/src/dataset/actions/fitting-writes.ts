import type { RunState } from '../../database/execute.js';
import type { PlannedWrite } from './read-back.js';

/** Whether the server limits the size of a statement. The rows of a bulk write must then be held, as it may wait. */
export function limitsSize({ host, server }: RunState): boolean {
  return host.core.group(server).primary.fits !== undefined;
}

/** Adds the write of some rows to `writes` or, if the server would refuse its size, plans each half of them. */
export async function fitting<Row>(
  { host, server }: RunState,
  write: PlannedWrite,
  rows: readonly Row[],
  plan: (half: readonly Row[]) => Promise<void> | undefined,
  writes: PlannedWrite[],
): Promise<void> {
  if (rows.length === 1 || (await host.core.group(server).primary.fits!(write.request)))
    return void writes.push(write);
  await plan(rows.slice(0, rows.length >> 1));
  await plan(rows.slice(rows.length >> 1));
}
