import type { Extra } from '../dialects/dialect.js';
import { type Family, isOpaque, type ValueType } from '../values/value-type.js';

/** What an operand counts as: its family, a `member` of JSON, a `duration`, or `opaque` where only the database knows. */
export type Sort = Exclude<Family, 'custom' | 'stored'> | 'member' | 'duration' | 'opaque';

/** One way to use an operator or a function. */
export interface Signature {
  /** The sorts of each operand. */
  readonly takes: readonly (readonly Sort[])[];
  /**
   * The result: a family, the type of an operand, the `widest` of two numbers, the `mean` or `sum` of one, or an
   * `array` of it.
   */
  readonly gives:
    | 'first'
    | 'second'
    | 'widest'
    | 'sum'
    | 'mean'
    | 'array'
    | 'opaque'
    | 'integer'
    | 'real'
    | 'text'
    | 'boolean'
    | 'json';
  /** What a dialect must have for it. */
  readonly needs?: Extra | undefined;
}

const WHOLE = ['integer', 'bigint'] as const;
const NUMBER = [...WHOLE, 'decimal', 'real', 'member'] as const;
const MOMENT = ['timestamp', 'date'] as const;
const TEMPORAL = [...MOMENT, 'time'] as const;
const TEXT = ['text', 'enum'] as const;
const PRINTABLE = [...NUMBER, ...TEMPORAL, ...TEXT, 'uuid', 'boolean', 'json'] as const;
const SCALAR = [...PRINTABLE, 'bytes'] as const;

const ARITHMETIC = { takes: [NUMBER, NUMBER], gives: 'widest' } as const;
const BITWISE = [{ takes: [WHOLE, WHOLE], gives: 'widest' }] as const;
const SHIFT = [{ takes: [WHOLE, WHOLE], gives: 'first' }] as const;
const MOVES = [
  ARITHMETIC,
  { takes: [TEMPORAL, ['duration']], gives: 'first' },
  { takes: [['date'], WHOLE], gives: 'first' },
  { takes: [TEMPORAL, ['opaque', 'time']], gives: 'opaque', needs: 'intervals' },
  { takes: [['opaque'], TEMPORAL], gives: 'opaque', needs: 'intervals' },
] as const;
const EXTREME = [{ takes: [[...SCALAR, 'array']], gives: 'first' }] as const;

/**
 * Which types each operator and function takes and gives. The static types, the check before a statement is sent
 * and the conversions in its SQL all follow this table. The first signature that fits counts.
 */
export const SIGNATURES = {
  plus: [
    ...MOVES,
    { takes: [WHOLE, ['date']], gives: 'second' },
    { takes: [['time'], ['date']], gives: 'opaque', needs: 'intervals' },
  ],
  minus: [
    ...MOVES,
    { takes: [['date'], ['date']], gives: 'integer' },
    { takes: [MOMENT, MOMENT], gives: 'opaque', needs: 'intervals' },
    {
      takes: [
        ['json', 'member'],
        [...TEXT, 'integer', 'array'],
      ],
      gives: 'json',
      needs: 'JSON operators',
    },
  ],
  times: [ARITHMETIC],
  div: [ARITHMETIC],
  mod: [ARITHMETIC],
  negate: [{ takes: [NUMBER], gives: 'widest' }],
  bitAnd: BITWISE,
  bitOr: BITWISE,
  bitXor: BITWISE,
  bitNot: [{ takes: [WHOLE], gives: 'widest' }],
  shiftLeft: SHIFT,
  shiftRight: SHIFT,
  concat: [
    { takes: [['bytes'], ['bytes', 'opaque']], gives: 'first' },
    { takes: [['array'], [...SCALAR, 'array', 'opaque']], gives: 'first', needs: 'array concatenation' },
    { takes: [['json'], ['json', 'member']], gives: 'text', needs: 'JSON operators' },
    {
      takes: [
        [...PRINTABLE, 'opaque'],
        [...SCALAR, 'opaque'],
      ],
      gives: 'text',
    },
  ],
  like: [
    // The stored text of a document, which differs between databases.
    { takes: [['json'], TEXT], gives: 'boolean', needs: 'LIKE on documents' },
    { takes: [PRINTABLE, PRINTABLE], gives: 'boolean' },
    { takes: [['bytes'], [...TEXT, 'bytes']], gives: 'boolean', needs: 'LIKE on bytes' },
    { takes: [['array'], TEXT], gives: 'boolean', needs: 'LIKE on documents' },
  ],
  diff: [
    { takes: [MOMENT, MOMENT], gives: 'real' },
    { takes: [['time'], ['time']], gives: 'real' },
  ],
  startOf: [{ takes: [TEMPORAL], gives: 'first' }],
  extract: [{ takes: [TEMPORAL], gives: 'integer' }],
  sum: [
    { takes: [NUMBER], gives: 'sum' },
    { takes: [['time']], gives: 'text', needs: 'intervals' },
  ],
  avg: [
    { takes: [NUMBER], gives: 'mean' },
    { takes: [['time']], gives: 'text', needs: 'intervals' },
  ],
  min: EXTREME,
  max: EXTREME,
  stringAgg: [{ takes: [SCALAR], gives: 'text' }],
  arrayAgg: [{ takes: [SCALAR], gives: 'array' }],
} as const satisfies Record<string, readonly Signature[]>;

/** The name of an operator or a function. */
export type Operation = keyof typeof SIGNATURES;

/** The sorts that convert to each family: in a cast, in an assignment, and where two types meet. */
export const CONVERSIONS: Readonly<Record<string, readonly Omit<Signature, 'gives'>[]>> = (() => {
  const from = (sorts: readonly Sort[], needs?: Extra): Omit<Signature, 'gives'> => ({
    takes: [sorts],
    needs,
  });
  const written = [...TEXT, 'json', 'member'] as const;
  const number = [from([...NUMBER, ...written, 'boolean'])];
  const moment = [from([...MOMENT, ...written]), from(['real'], 'Julian days')];
  const text = [from([...SCALAR, 'array'])];
  return {
    integer: number,
    bigint: number,
    real: number,
    decimal: number,
    boolean: number,
    text,
    enum: text,
    uuid: [from(['uuid', ...written])],
    date: moment,
    timestamp: moment,
    time: [from(['time', 'timestamp', ...written])],
    json: [from([...PRINTABLE, 'array'])],
    bytes: [from(['bytes', ...TEXT])],
    array: [from(['array', ...TEXT]), from(['json', 'member'], 'JSON to array')],
  };
})();

export function sortOf(type: ValueType | undefined): Sort {
  if (isOpaque(type)) return 'opaque';
  return type!.member ? 'member' : (type!.family as Sort);
}

const UNCHECKED: Signature = { takes: [], gives: 'opaque' };

/** The signature that fits. What only the database knows is left to it, unless the first operand rules all out. */
export function findSignature(
  signatures: readonly Omit<Signature, 'gives'>[],
  sorts: readonly Sort[],
): Signature | undefined {
  const fitting = signatures.find(({ takes }) => sorts.every((sort, index) => takes[index]!.includes(sort)));
  if (fitting || !sorts.includes('opaque')) return fitting as Signature | undefined;
  const possible = sorts[0] === 'opaque' || signatures.some(({ takes }) => takes[0]!.includes(sorts[0]!));
  return possible ? UNCHECKED : undefined;
}
