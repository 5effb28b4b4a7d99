import type { OptOut } from '../other-adapter.js';
import { DATASET_OPT_OUTS, DATASET_PATHS } from './datasets.js';
import { MODEL_OPT_OUTS, MODEL_PATHS } from './models.js';
import { SCHEMA_OPT_OUTS, SCHEMA_PATHS } from './schema.js';

export const MYSQL_PATHS: readonly string[] = [...DATASET_PATHS, ...SCHEMA_PATHS, ...MODEL_PATHS];

/** The README of adapter-mysql lists each reason, word for word. */
export const MYSQL_OPT_OUTS: readonly OptOut[] = [...DATASET_OPT_OUTS, ...SCHEMA_OPT_OUTS, ...MODEL_OPT_OUTS];
