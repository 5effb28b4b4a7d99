import { adapterRun } from './list.js';
import type { OtherAdapter } from './other-adapter.js';

const name = process.env.RELSET_ADAPTER;

/** The adapter that this run is for, in place of the usual two. */
export const chosenAdapter: OtherAdapter | undefined = name ? await adapterRun(name).load() : undefined;
