import { jsonNull, t, table } from '@relset/sql-ast';

const UUIDS = [
  '00000000-0000-0000-0000-000000000000',
  'abcdef00-0000-4000-8000-00000000000a',
  '12345678-1234-1234-1234-1234567890e1',
  'ffffffff-ffff-ffff-ffff-ffffffffffff',
];
const INSTANTS = [
  '2031-01-31T10:30:00Z',
  '2032-02-29T23:59:59.999Z',
  '2031-03-09T00:00:00Z',
  '1969-12-31T23:59:59.5Z',
  '2000-01-01T00:00:00.001Z',
  '2027-01-03T12:00:00Z',
];
const FAR = ['0100-03-01T00:00:00Z', '9900-12-31T23:59:59.999Z'];
const dates = (texts) => texts.map((text) => new Date(text));
const DAYS = [
  '2031-01-31',
  '2032-02-29',
  '2031-03-09',
  '1970-01-01',
  '2024-12-30',
  '0100-03-01',
  '9900-12-31',
];
const TIMES = ['00:00:00', '10:30:00', '10:30:00.5', '23:59:59.999999', '00:00:00.000001'];
const MEMBERS = [
  { n: 7, s: 'Oslo', b: true, list: [1, 'two'], day: '2031-03-09' },
  { n: -2.5, s: '', b: false, list: [] },
  { n: 9007199254740993n, s: 'é "x"', list: [{ a: null }] },
  { n: null, s: null, b: null },
  { n: 10, s: 'oslo', longer: 1, list: [null] },
];
const DOCUMENTS = [...MEMBERS, [], [1, 2], 'text', 3, true, {}, jsonNull];

/** Each column: the kind of value that it has, its type, and the values that it takes besides NULL. */
export const COLUMNS = {
  small: ['integer', t.integer(), [0, 1, -1, 2, 7, -3, 12]],
  n: ['integer', t.integer(), [0, 1, -7, 100, 65536, 2147483647, -2147483648]],
  big: ['bigint', t.bigint(), [0n, 3n, -1n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 31n]],
  ratio: ['real', t.real(), [0, 2, 2.5, -0.5, 0.1, 1 / 3, 1e15, 1.5e-7, 2.675, 2 ** 53, 1e100]],
  price: ['decimal', t.decimal({ precision: 8, scale: 2 }), ['0', '0.10', '7', '-2.5', '9999.99', '0.05']],
  rate: ['decimal', t.decimal({ precision: 6, scale: 3 }), ['0.005', '1', '-0.125', '2.675']],
  word: ['text', t.text(), ['', 'a', 'Oslo', 'oslo', '12', 'é😀', "it's 100%", ' a ']],
  code: ['text', t.text({ size: 4 }), ['', 'Oslo', '7']],
  state: ['text', t.enum(['a', 'live']), ['a', 'live']],
  key: ['uuid', t.uuid(), UUIDS],
  upperKey: ['uuid', t.uuid().storedAs('uppercase'), UUIDS],
  hexKey: ['uuid', t.uuid().storedAs('hex'), UUIDS],
  done: ['boolean', t.boolean(), [true, false]],
  flag: ['boolean', t.boolean().storedAs('t/f'), [true, false]],
  day: ['date', t.date(), DAYS],
  epochDay: ['date', t.date().storedAs('epoch-seconds'), DAYS],
  opens: ['time', t.time(), TIMES],
  closes: ['time', t.time().storedAs('dummy-date'), TIMES],
  at: ['timestamp', t.timestamp(), dates([...INSTANTS, ...FAR])],
  local: ['timestamp', t.timestamp({ zone: false }), dates(INSTANTS)],
  fine: [
    'timestamp',
    t.timestamp({ as: 'string' }),
    [...INSTANTS, '2031-01-31T10:30:00.000001Z', '1999-12-31T23:59:59.9995Z'],
  ],
  millis: ['timestamp', t.timestamp().storedAs('epoch-milliseconds'), dates([...INSTANTS, ...FAR])],
  seconds: ['timestamp', t.timestamp().storedAs('epoch-seconds'), dates(INSTANTS)],
  iso: ['timestamp', t.timestamp().storedAs('iso'), dates(INSTANTS)],
  zoned: ['timestamp', t.timestamp().storedAs('iso-offset'), dates(INSTANTS)],
  doc: ['json', t.json(), DOCUMENTS],
  plain: ['json', t.json().sqlType({ postgres: 'json' }), DOCUMENTS],
  bytes: ['bytes', t.bytes(), [[], [0], [1, 255], [97]].map((bytes) => Buffer.from(bytes))],
  tags: ['texts', t.array(t.text()), [[], ['a'], ['a', 'b c', null], ['', '"']]],
  counts: ['integers', t.array(t.integer()), [[], [2], [10, 1], [2, null], [-1]]],
};

export const samples = table('samples', {
  id: t.integer().primaryKey(),
  ...Object.fromEntries(Object.entries(COLUMNS).map(([name, [, type]]) => [name, type.nullable()])),
});

/** A row of NULLs, and rows in which every value of every column occurs, in changing company. */
export const ROWS = Array.from({ length: 16 }, (_, id) => ({
  id,
  ...Object.fromEntries(
    Object.entries(COLUMNS).map(([name, [, , values]], index) => [
      name,
      id === 0 ? null : (values[(id + index + (id > 13 ? index * id : 0)) % (values.length + 1)] ?? null),
    ]),
  ),
}));
