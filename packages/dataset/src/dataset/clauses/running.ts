import { changeState, checkRunOptions, type DatasetBase, STATE } from '../state.js';

export function server(this: DatasetBase, name: string): DatasetBase {
  return changeState(this, { server: this[STATE].host.core.servers.check(name) });
}

export function signal(this: DatasetBase, abort: AbortSignal | undefined): DatasetBase {
  return changeState(this, { signal: checkRunOptions({ signal: abort }).signal });
}

export function timeout(this: DatasetBase, milliseconds: number | undefined): DatasetBase {
  return changeState(this, { timeout: checkRunOptions({ timeout: milliseconds }).timeout });
}
