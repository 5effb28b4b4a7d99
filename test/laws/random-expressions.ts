import { COLUMNS } from './samples.js';

// An expression is made as source text, so that a failure shows something that can be pasted into a test.

const DAY_UNITS = ['year', 'quarter', 'month', 'week', 'day'];
const CLOCK_UNITS = ['hour', 'minute', 'second', 'millisecond'];
const DATE_FIELDS = [...DAY_UNITS, 'dow', 'isodow', 'doy', 'isoyear', 'hour'];
const COMPARISONS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'isDistinctFrom', 'isNotDistinctFrom'];
const TYPES = {
  integer: 't.integer()',
  bigint: 't.bigint()',
  real: 't.real()',
  decimal: 't.decimal({ precision: 9, scale: 1 })',
  text: 't.text()',
  uuid: 't.uuid()',
  boolean: 't.boolean()',
  date: 't.date()',
  time: 't.time()',
  timestamp: "t.timestamp({ as: 'string' })",
  json: 't.json()',
  bytes: 't.bytes()',
  texts: 't.array(t.text())',
  integers: 't.array(t.integer())',
};
const KINDS = Object.keys(TYPES);
const SCALARS = KINDS.filter((kind) => kind !== 'texts' && kind !== 'integers');

function source(value) {
  if (typeof value === 'symbol') return 'jsonNull';
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Date) return `new Date('${value.toISOString()}')`;
  if (Buffer.isBuffer(value)) return `Buffer.from([${[...value]}])`;
  if (Array.isArray(value)) return `[${value.map(source).join(', ')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  return `{ ${Object.entries(value).map(([key, item]) => `${key}: ${source(item)}`)} }`;
}

/** Makes well-typed expressions from a source of random whole numbers. */
export function expressions(random) {
  const pick = (items) => items[random() % items.length];
  const columnsOf = (kind) => Object.keys(COLUMNS).filter((name) => COLUMNS[name][0] === kind);
  const literal = (kind) =>
    source(pick(COLUMNS[pick(columnsOf(kind).filter((name) => name !== 'state'))][2]));
  const member = (key) => `s.${pick(['doc', 'plain'])}.at('${key}')`;

  function make(kind, depth) {
    if (depth <= 0 || random() % 8 === 0)
      return random() % 8 ? `s.${pick(columnsOf(kind))}` : `value(${literal(kind)}, ${TYPES[kind]})`;
    const e = (...kinds) => make(pick(kinds), depth - 1);
    /** A second operand, which may be a plain value. */
    const o = (...kinds) => (random() % 3 ? e(...kinds) : literal(pick(kinds)));
    const general = [
      () => `coalesce(${e(kind)}, ${e(kind)})`,
      () =>
        `caseWhen([[${e('boolean')}, ${e(kind)}]], ${kind === 'text' || kind === 'real' ? e(kind) : o(kind)})`,
    ];
    return pick([...general, ...rules(e, o, depth)[kind]])();
  }

  function duration(units, depth) {
    const amount = (unit) =>
      random() % 4 === 0 && depth > 0
        ? 's.small'
        : pick(
            CLOCK_UNITS.includes(unit) ? [1, -90, 36, unit === 'millisecond' ? 999 : 0.5] : [1, -1, 13, 0],
          );
    const chosen = new Set([pick(units), pick(units)].filter((unit) => unit !== 'quarter'));
    return `{ ${[...(chosen.size ? chosen : ['day'])].map((unit) => `${unit}s: ${amount(unit)}`).join(', ')} }`;
  }

  function rules(e, o, depth) {
    const op = () => pick(['plus', 'minus', 'times', 'div', 'mod']);
    const bit = () => pick(['bitAnd', 'bitOr', 'bitXor']);
    const move = (units) => `${pick(['plus', 'minus'])}(${duration(units, depth)})`;
    const cast =
      (to, ...from) =>
      () =>
        `${e(...from)}.cast(${TYPES[to] ?? to})`;
    const throughText = (kind) => () => `${e(kind)}.cast(t.text()).cast(${TYPES[kind]})`;
    // SQLite keeps 15 digits of a decimal, so these stay small.
    const decimal = () => pick(['s.price', 's.rate']);
    const compare =
      (...kinds) =>
      () =>
        `${e(...kinds)}.${pick(COMPARISONS)}(${e(...kinds)})`;
    const same = (make) => () => make(pick(KINDS));
    const subject = (kind) => (kind === 'text' ? 's.word' : e(kind));
    return {
      integer: [
        () => `${e('integer')}.${op()}(${o('integer')})`,
        () => `${e('integer')}.${bit()}(${o('integer')})`,
        () => `${e('integer')}.${pick(['negate', 'bitNot'])}()`,
        () => `${e('integer')}.${pick(['shiftLeft', 'shiftRight'])}(${pick([0, 1, 20, 's.small'])})`,
        () => `${e('timestamp', 'date')}.extract('${pick(DATE_FIELDS)}')`,
        () => `${e('time', 'timestamp')}.extract('${pick(['hour', 'minute'])}')`,
        () => `${e('date')}.minus(${o('date')})`,
        () => 's.counts.at(1)',
        cast('integer', 'real', 'decimal', 'boolean', 'bigint'),
        throughText('integer'),
      ],
      bigint: [
        () => `${e('bigint')}.${op()}(${o('integer', 'bigint')})`,
        () => `${e('integer')}.${pick([op(), bit()])}(${o('bigint')})`,
        () => `${e('bigint')}.${pick(['negate', 'bitNot'])}()`,
        () => `${e('bigint')}.${pick(['shiftLeft', 'shiftRight'])}(${pick([1, 63, 's.n'])})`,
        () => `${member('n')}.cast(t.bigint())`,
        cast('bigint', 'integer', 'real', 'decimal'),
      ],
      real: [
        () => `${e('real')}.${op()}(${o('real', 'integer', 'bigint')})`,
        () => `${e('integer', 'bigint')}.${op()}(${pick([e('real'), 0.1, 2.5, -1.1])})`,
        () => `${member('n')}.${pick(['plus', 'times', 'div'])}(${o('integer', 'real')})`,
        () =>
          `${e('timestamp', 'date')}.diff(${o('timestamp', 'date')}, '${pick([...DAY_UNITS, ...CLOCK_UNITS])}s')`,
        () => `${e('time')}.diff(${o('time')}, '${pick(CLOCK_UNITS)}')`,
        () => `${e('timestamp', 'date', 'time')}.extract('${pick(['second', 'epoch'])}')`,
        cast('real', 'integer', 'bigint', 'decimal'),
        throughText('real'),
      ],
      decimal: [
        () =>
          `${e('decimal')}.${pick(['plus', 'minus', 'mod'])}(${pick([decimal(), 's.small', "'0.25'", 1.5, 3])})`,
        () => `${pick([decimal(), 's.small'])}.times(${pick([decimal(), "'1.5'"])})`,
        () => `${decimal()}.div(${pick([decimal(), 's.small', 3])}).cast(${TYPES.decimal})`,
        () => `${e('decimal')}.negate()`,
        cast('decimal', 'decimal', 'real', 'integer'),
      ],
      text: [
        () =>
          `${e(...SCALARS.filter((kind) => kind !== 'json' && kind !== 'bytes'))}.concat(${pick([e(...SCALARS), "'-'"])})`,
        () => `${member(pick(['s', 'n', 'b', 'list']))}.cast(t.text())`,
        () => `s.tags.at(${pick([0, 1, 3])})`,
        cast('text', ...KINDS),
        cast('t.text({ size: 3 })', ...SCALARS),
      ],
      uuid: [throughText('uuid'), cast("t.uuid().storedAs('hex')", 'uuid')],
      boolean: [
        same((kind) => compare(kind)()),
        same((kind) => `${subject(kind)}.${pick(COMPARISONS)}(${literal(kind)})`),
        same((kind) => `${subject(kind)}.between(${o(kind)}, ${o(kind)})`),
        same(
          (kind) =>
            `${subject(kind)}.${pick(['in', 'notIn'])}([${Array.from({ length: pick([1, 3, 20]) }, () => literal(kind))}])`,
        ),
        same((kind) => `${e(kind)}.in(rows.select(${make(kind, 0)}))`),
        same((kind) => `row(${subject(kind)}, s.small).${pick(COMPARISONS)}(row(${o(kind)}, 1))`),
        same((kind) => `${e(kind)}.${pick(['is', 'isNot'])}(null)`),
        compare('integer', 'bigint', 'real'),
        compare('integer', 'decimal'),
        compare('date', 'timestamp'),
        () => `${member('n')}.${pick(COMPARISONS)}(${o('integer')})`,
        () => `${member('s')}.${pick(COMPARISONS)}(${o('text')})`,
        () =>
          `${pick([e(...SCALARS.filter((kind) => kind !== 'bytes' && kind !== 'json')), member('s')])}.${pick(['like', 'ilike'])}('${pick(['%0%', 'Os%', '_', '%e'])}')`,
        () => `${pick(['and', 'or'])}(${e('boolean')}, ${e('boolean')})`,
        () => `${pick(['not', 'invert'])}(${e('boolean')})`,
        () => `${e('boolean')}.${pick(['is', 'isNot'])}(${pick([true, false])})`,
        () => `${member('b')}.cast(t.boolean())`,
        cast('boolean', 'integer', 'real', 'decimal'),
        throughText('boolean'),
      ],
      date: [
        () => `${e('date')}.${move(DAY_UNITS)}`,
        () => `${e('date')}.${pick(['plus', 'minus'])}(${pick([7, 's.small', "'1 month'"])})`,
        () => `${e('date')}.startOf('${pick(DAY_UNITS)}')`,
        () => `${member('day')}.cast(t.date())`,
        cast('date', 'timestamp'),
        throughText('date'),
      ],
      time: [
        () => `${e('time')}.${move(CLOCK_UNITS)}`,
        () => `${e('time')}.startOf('${pick(CLOCK_UNITS)}')`,
        cast('time', 'timestamp'),
        throughText('time'),
      ],
      timestamp: [
        () => `${e('timestamp')}.${move([...DAY_UNITS, ...CLOCK_UNITS])}`,
        () => `${e('timestamp')}.${pick(['plus', 'minus'])}('1 day 2 hours')`,
        () => `${e('timestamp')}.startOf('${pick([...DAY_UNITS, ...CLOCK_UNITS])}')`,
        cast('timestamp', 'timestamp', 'date'),
        cast(
          pick([
            't.timestamp()',
            't.timestamp({ zone: false })',
            "t.timestamp().storedAs('epoch-milliseconds')",
          ]),
          'timestamp',
          'date',
        ),
        throughText('timestamp'),
      ],
      json: [
        () => `${e('json')}.at(${pick(["'list'", "'n'", "'s'"])})`,
        () => `${member('list')}.at(${pick([0, -1])})`,
        cast(
          'json',
          'integer',
          'bigint',
          'decimal',
          'boolean',
          'date',
          'uuid',
          'timestamp',
          'texts',
          'integers',
        ),
      ],
      bytes: [() => `${e('bytes')}.concat(${e('bytes')})`, throughText('bytes')],
      texts: [],
      integers: [],
    };
  }

  /** An expression for each row. */
  function perRow(kind = pick([...KINDS, 'boolean', 'boolean', 'timestamp'])) {
    return { kind, text: make(kind, pick([1, 2, 2, 3])) };
  }

  /** An expression for all rows together. */
  function aggregate() {
    const kind = pick(SCALARS);
    const text = make(kind, pick([0, 1]));
    const filter = pick(['', '', `.filter(${make('boolean', 1)})`]);
    const order = pick(['.order(s.id.desc())', '.distinct()', `.distinct().order(${text}.desc())`]);
    const exact = pick(['integer', 'decimal']);
    return pick([
      { kind, text: `${pick(['min', 'max'])}(${text})${filter}` },
      { kind: 'integer', text: `count(${text}).distinct()${filter}` },
      { kind: exact, text: `sum(${make(exact, 1)})${filter}` },
      { kind: 'real', text: `avg(${make('integer', 0)})${filter}` },
      { kind: 'text', text: `stringAgg(${text}, '; ')${order}${filter}` },
      { kind: 'array', text: `arrayAgg(${text})${order}${filter}` },
    ]);
  }

  /** A column, and a value for it. */
  function assignment() {
    const column = pick(Object.keys(COLUMNS).filter((name) => name !== 'state' && name !== 'small'));
    const [kind] = COLUMNS[column];
    const others = {
      bigint: ['real', 'decimal', 'boolean', 'integer'],
      real: ['integer', 'bigint', 'decimal'],
      decimal: ['real', 'integer'],
      text: KINDS,
      date: ['timestamp'],
      time: ['timestamp'],
      timestamp: ['date'],
      json: ['integer', 'boolean', 'decimal'],
    }[kind];
    return { column, kind, text: make(others && random() % 2 ? pick(others) : kind, pick([0, 1, 2])) };
  }

  return { perRow, aggregate, assignment };
}
