import { mysqlDialect } from '@relset/adapter-mysql';
import { rangeType } from '@relset/pg-extensions';
import { schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { insertSchema } from '@relset/standard-schema';
import { eachDatabase } from '@relset/testing';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { issues, schemaFor, valid } from './checking.js';

const CASES = 150 * Number(process.env.RELSET_CASES ?? 1);
const { oneof, constantFrom, tuple } = fc;

const joined = (...parts) => tuple(...parts).map((texts) => texts.join(''));
const digits = (minLength: number, maxLength: number) =>
  fc.string({ unit: constantFrom(...'0123459'), minLength, maxLength });
const near = (...edges: bigint[]) =>
  tuple(constantFrom(...edges), fc.bigInt(-2n, 2n), constantFrom(1n, -1n)).map(
    ([edge, step, sign]) => (edge + step) * sign,
  );
const integers = near(0n, 2n ** 15n, 2n ** 31n, 2n ** 53n).map(Number);
const doubles = oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 1000),
);
const decimals = oneof(
  joined(constantFrom('', '', '-', '+'), digits(0, 5), constantFrom('', '.', '.'), digits(0, 4)),
  digits(14, 21),
  constantFrom('999.995', '999.994', '-0.001', 'NaN', '1e2'),
  doubles,
);
const texts = fc.string({ unit: constantFrom(...'aé😀 "\\{},\n0', 'NULL', '\0', '\ud800'), maxLength: 5 });
const days = joined(
  constantFrom('0000', '0001', '1900', '2000', '2031', '9999', '12031'),
  constantFrom('-01', '-02', '-02', '-12', '-13'),
  constantFrom('-01', '-28', '-29', '-31', '-1'),
);
const times = joined(
  constantFrom('00', '14', '23', '24'),
  constantFrom(':00', ':59'),
  constantFrom('', ':00', ':59', ':60', ':05.250', ':59.999999', ':59.9999999'),
);
const instants = joined(
  days,
  constantFrom('T', 'T', 'T', ' '),
  times,
  constantFrom('Z', 'Z', '+05:30', '-23:59', ''),
);
const documents = oneof(fc.jsonValue({ maxDepth: 2 }), fc.dictionary(texts, texts, { maxKeys: 1 }));
const lists = (item) => fc.array(oneof({ arbitrary: item, weight: 9 }, fc.constant(null)), { maxLength: 3 });
const strays = constantFrom(null, true, 0, 1.5, '', '1', 'on', [], [[]], {}, { kind: 'raw', text: '1' });

/** Each type, with inputs about its edges, and the issues that its JSON Schema cannot express. */
const SURROGATE = /surrogate/;
const KINDS = {
  integer: [t.integer(), integers],
  small: [t.integer().sqlType('smallint').nullable(), integers],
  wide: [t.integer().sqlType('bigint'), integers],
  bigint: [
    t.bigint().nullable(),
    oneof(integers, near(0n, 2n ** 53n, 2n ** 63n, 10n ** 19n).map(String)),
    /64 bits\.$/,
  ],
  real: [t.real(), doubles],
  money: [t.decimal({ precision: 5, scale: 2 }), decimals, /before its point/],
  share: [
    t.decimal({ precision: 2, scale: 2 }),
    oneof(decimals, joined(fc.constant('0.'), digits(1, 3))),
    /before its point/,
  ],
  decimal: [t.decimal().nullable(), decimals, /15 significant|Expected a decimal/],
  text: [t.text(), texts, SURROGATE],
  sized: [t.text({ size: 3 }).nullable(), texts, SURROGATE],
  varchar: [t.text().sqlType('varchar(2)'), texts, SURROGATE],
  uuid: [
    t.uuid(),
    oneof(
      fc.uuid(),
      fc.uuid().map((id) => id.toUpperCase()),
      fc.uuid().map((id) => id.slice(1)),
    ),
  ],
  enum: [t.enum(['1', 'live']).nullable(), constantFrom('1', 'live', 'Live', 1)],
  boolean: [t.boolean(), fc.boolean()],
  date: [t.date(), days],
  time: [t.time(), times],
  timestamp: [t.timestamp(), instants, /years 0000|Expected a date and time/],
  epoch: [
    t.timestamp({ zone: false }).storedAs('epoch-milliseconds'),
    instants,
    /years 0000|Expected a date and time/,
  ],
  precise: [t.timestamp({ as: 'string' }).nullable(), instants, /years 0000|Expected a date and time/],
  json: [t.json(), documents, /NUL|surrogate/],
  bytes: [
    t.bytes(),
    oneof(fc.base64String({ maxLength: 12 }), constantFrom('QQ', 'Q Q=', 'QQ-_')),
    /padding/,
  ],
  tags: [t.array(t.text({ size: 3 }).nullable()), lists(texts), SURROGATE],
  prices: [t.array(t.decimal({ precision: 5, scale: 2 })).nullable(), lists(decimals), /before its point/],
  moments: [t.array(t.timestamp()), lists(instants), /years 0000|Expected a date and time/],
  documents: [t.array(t.json()), lists(documents), /NUL|surrogate/],
  grid: [t.array(t.array(t.integer())), lists(lists(fc.nat(9))), /one length/],
};

const CASES_BY_KIND = Object.entries(KINDS).map(([name, [type, values, beyond]]) => {
  const sample = fc.sample(oneof({ arbitrary: values, weight: 5 }, strays), {
    seed: 20_310_309,
    numRuns: CASES,
  });
  return { name, type, beyond, bodies: JSON.parse(JSON.stringify(sample.map((v) => ({ v })))) };
});

const VALIDATORS = {
  'draft-2020-12': addFormats(new Ajv2020({ strict: true })),
  'draft-07': addFormats(new Ajv({ strict: true })),
  // Ajv knows OpenAPI's `nullable`, and ajv-formats its `byte`.
  'openapi-3.0': addFormats(new Ajv({ strict: true })),
};

const spelt = (output) =>
  JSON.parse(
    JSON.stringify(output, function (key, value) {
      if (Buffer.isBuffer(this[key])) return this[key].toString('base64');
      return typeof value === 'bigint' ? String(value) : value;
    }),
  );

it.each(CASES_BY_KIND)('Ajv agrees with validate about $name', ({ type, beyond, bodies }) => {
  const subject = schemaFor(type);
  const verdicts = bodies.map((body) => ({ body, found: issues(subject, body) }));
  expect(verdicts.some(({ found }) => found.length === 0)).toBe(true);
  expect(verdicts.some(({ found }) => found.length > 0)).toBe(true);
  for (const [target, ajv] of Object.entries(VALIDATORS)) {
    const [input, output] = ['input', 'output'].map((side) =>
      ajv.compile(subject['~standard'].jsonSchema[side]({ target })),
    );
    const differences = verdicts.filter(({ body, found }) =>
      found.length === 0
        ? !input(body) || !output(spelt(valid(subject, body)))
        : input(body) && !found.every((issue) => beyond?.test(issue)),
    );
    expect(differences).toEqual([]);
  }
});

eachDatabase('what a schema accepts', (target) => {
  async function stores(db, name, type, bodies, options?) {
    const rows = table(`of_${name}`, { id: t.id(), v: type });
    const subject = insertSchema(rows, options);
    const outputs = bodies
      .filter((body) => issues(subject, body).length === 0)
      .map((body) => valid(subject, body));
    await db.createTable(rows);
    await db.from(rows).insertMany(outputs);
    expect(await db.from(rows).order('id').pluck('v'), name).toEqual(outputs.map(({ v }) => v));
    // The output is valid input, so a schema can check a row twice.
    expect(outputs.map((output) => valid(subject, output))).toEqual(outputs);
    return outputs.map(({ v }) => v);
  }

  // Without the option, a schema keeps the limits of the built-in dialects.
  const named = target.kind === 'mysql' ? mysqlDialect : target.kind;
  const dialects = target.kind === 'mysql' ? [['mysql', named]] : [[undefined], [named, named]];

  it.each(dialects)('inserts and reads back equal, with the dialect %s', async (_title, dialect) => {
    const db = target.connect().use(schema());
    for (const { name, type, bodies } of CASES_BY_KIND) await stores(db, name, type, bodies, { dialect });
  });

  it('includes all that this database holds, once it is named', async () => {
    const db = target.connect().use(schema());
    const [type, v] =
      target.kind !== 'sqlite' ? [t.decimal(), '1234567890.1234567891'] : [t.integer(), 2 ** 31];
    expect(issues(schemaFor(type), { v })).toHaveLength(1);
    expect(await stores(db, 'own', type, [{ v }], { dialect: named })).toEqual([v]);
  });

  it('includes what a codec can read back, and nothing that would spoil later reads', async () => {
    const db = target.connect().use(schema());
    const url = t.custom('text', {
      encode: (value: URL) => value.href,
      decode: (text) => new URL(String(text)),
    });
    const urls = ['https://example.com/a', new URL('https://example.com/b'), 'none', { href: 'none' }, 5, {}];
    expect(
      (
        await stores(
          db,
          'url',
          url,
          urls.map((v) => ({ v })),
        )
      ).map(({ pathname }) => pathname),
    ).toEqual(['/a', '/b']);
    const point = t.custom('text', {
      encode: ({ x, y }) => `${x}/${y}`,
      decode: (text) => ({ x: Number(String(text).split('/')[0]), y: Number(String(text).split('/')[1]) }),
    });
    const points = [{ x: 1, y: '2' }, { x: 1 }, 'text', '1/2', []];
    expect(
      await stores(
        db,
        'point',
        point,
        points.map((v) => ({ v })),
      ),
    ).toEqual([{ x: 1, y: 2 }]);
  });

  it.runIf(target.kind === 'postgres')('includes the ranges that the server takes', async () => {
    const db = target.connect().use(schema());
    const [noon, night] = ['2031-03-09T12:00:00.000Z', '2031-03-09T23:00:00.000Z'];
    const ranges = {
      int4range: [1, 5, 1, 5],
      int8range: ['-1', '9007199254740993', -1n, 2n ** 53n + 1n],
      numrange: ['9.5', '10.25', '9.5', '10.25'],
      daterange: ['2031-03-09', '2031-03-11', '2031-03-09', '2031-03-11'],
      tstzrange: [noon, night, new Date(noon), new Date(night)],
    };
    for (const [name, [lower, upper, ...read]] of Object.entries(ranges)) {
      const given = [
        { lower, upper },
        'empty',
        { lower: upper, upper: lower },
        { lower },
        { lower, upper: 'x' },
        '[1,2)',
      ];
      expect(
        await stores(
          db,
          name,
          rangeType(name),
          given.map((v) => ({ v })),
        ),
      ).toEqual([{ lower: read[0], upper: read[1], bounds: '[)' }, 'empty']);
    }
    expect(issues(schemaFor(rangeType('int4range')), { v: { lower: 1, upper: 2 ** 31 } })).toHaveLength(1);
  });
});
