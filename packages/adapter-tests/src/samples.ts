import { type ColumnType, t } from '@relset/sql-ast';
import type { AdapterTestTag } from './tags.js';

/** A column type, with values that must come back as they were written. */
export interface Sample {
  readonly name: string;
  readonly type: ColumnType<unknown, boolean>;
  readonly values: readonly unknown[];
  /** What the values are without a definition, where that differs. */
  readonly reported?: readonly unknown[] | undefined;
  readonly tags?: readonly AdapterTestTag[] | undefined;
}

const BIG = 2n ** 53n + 1n;
const UUID = '0198c1a2-7b3e-7c11-8d4f-5a6b7c8d9e0f';
const INSTANTS = ['2031-03-09T02:30:00.000Z', '1969-12-31T23:59:59.999Z', '0044-03-15T12:00:00.120Z'].map(
  (text) => new Date(text),
);
const TEXTS = ['', '007', '1.0', 'NULL', ' a,"b"\\ {c} \'d\' ? $1\n', '日本語 😀'];

const point = t.custom<{ x: number; y: number }>('text', {
  encode: ({ x, y }) => `${x}/${y}`,
  decode: (stored) => {
    const [x, y] = String(stored).split('/').map(Number);
    return { x: x!, y: y! };
  },
});

function sample<V>(name: string, type: ColumnType<V, boolean>, values: V[], reported?: unknown[]): Sample {
  return { name, type: type as Sample['type'], values, reported };
}

function tagged(tag: AdapterTestTag, untagged: Sample): Sample {
  return { ...untagged, tags: [tag] };
}

export const SAMPLES: readonly Sample[] = [
  sample('integer', t.integer(), [0, -1, 2 ** 31 - 1, -(2 ** 31)]),
  sample('wide integer', t.integer().sqlType('bigint'), [Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER]),
  sample(
    'bigint',
    t.bigint(),
    [7n, BIG, 2n ** 63n - 1n, -(2n ** 63n)],
    [7, BIG, 2n ** 63n - 1n, -(2n ** 63n)],
  ),
  sample('real', t.real(), [0, 58, 0.1 + 0.2, -1.5e300, 5e-324, 2 ** 60]),
  tagged('infinite numbers', sample('infinite real', t.real(), [Infinity, -Infinity])),
  sample('decimal with a scale', t.decimal({ precision: 15, scale: 2 }), [
    '7.50',
    '0.00',
    '-0.07',
    '12.00',
    '9999999999999.99',
  ]),
  tagged(
    'decimals without a scale',
    sample('decimal', t.decimal(), ['7.5', '0.0000001', '-123456789.012345', '9007199254740993']),
  ),
  sample('text', t.text(), TEXTS),
  sample('sized text', t.text({ size: 3 }), ['😀😀😀', '58']),
  sample('uuid', t.uuid(), [UUID, '00000000-0000-0000-0000-000000000000']),
  sample('enum', t.enum(['1', 'live']), ['1', 'live']),
  sample('boolean', t.boolean(), [true, false]),
  sample('date', t.date(), ['2031-03-09', '0001-01-01', '2032-02-29']),
  sample('time', t.time(), ['00:00:00', '14:30:05.25', '23:59:59.999999']),
  sample('timestamp', t.timestamp(), INSTANTS),
  sample('zoneless timestamp', t.timestamp({ zone: false }), INSTANTS),
  sample(
    'timestamp as text',
    t.timestamp({ as: 'string' }),
    ['2031-03-09T02:30:00.123456Z', '2031-03-09T02:30:00.000000Z'],
    [new Date('2031-03-09T02:30:00.123Z'), INSTANTS[0]],
  ),
  sample<unknown>('json', t.json(), [
    [],
    [4, 5],
    '42',
    'true',
    42,
    1.5,
    false,
    { snake_key: { camelKey: [null] } },
  ]),
  sample('bytes', t.bytes(), [Buffer.from([0, 255, 92]), Buffer.alloc(0)]),
  sample('integer array', t.array(t.integer().nullable()), [[], [4, 5], [null, -1]]),
  sample('nested array', t.array(t.array(t.integer())), [
    [
      [1, 2],
      [3, 4],
    ],
  ]),
  sample('bigint array', t.array(t.bigint()), [[1n, BIG]], [[1, BIG]]),
  sample('real array', t.array(t.real()), [[0.1, 2]]),
  tagged('infinite numbers', sample('infinite real array', t.array(t.real()), [[0.1, -Infinity]])),
  sample('decimal array', t.array(t.decimal({ precision: 6, scale: 2 })), [['7.50', '0.00']]),
  sample('text array', t.array(t.text().nullable()), [TEXTS, [null]]),
  sample('uuid array', t.array(t.uuid()), [[UUID]]),
  sample('boolean array', t.array(t.boolean()), [[true, false]]),
  sample('date array', t.array(t.date()), [['2031-03-09']]),
  sample('timestamp array', t.array(t.timestamp()), [INSTANTS]),
  sample('json array', t.array(t.json()), [[{ a: 1 }, 'x', 2, [3]]]),
  sample('bytes array', t.array(t.bytes()), [[Buffer.from([0, 255]), Buffer.alloc(0)]]),
  sample('custom', point, [{ x: 1, y: -2.5 }], ['1/-2.5']),
  sample('custom array', t.array(point), [[{ x: 1, y: 2 }]], [['1/2']]),
];
