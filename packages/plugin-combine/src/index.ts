export { type ChildColumn, type Combination, many, one } from './combination.js';
export { combine, type Combined, type CombineMethods, type Combining } from './plugin.js';
export type { CombinePart, PackedRows, PackedValue } from './packing/part.js';
