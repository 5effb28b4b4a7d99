import { sValidator } from '@hono/standard-validator';
import { model } from '@relset/model';
import { schema } from '@relset/schema';
import { col, gt, sql, t, table, UsageError, ValueError } from '@relset/sql-ast';
import { sqliteDialect } from '@relset/sql-ast/plugin';
import { InputError, insertSchema, updateSchema } from '@relset/standard-schema';
import { eachDatabase } from '@relset/testing';
import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { issues, schemaFor, valid } from './checking.js';

const users = table(
  'users',
  {
    id: t.id(),
    name: t.text({ size: 5 }).comment('What others see'),
    passwordHash: t.text().hidden(),
    token: t.text().defaultFn(() => 'made'),
    visits: t.bigint().default(0n),
    bornAt: t.timestamp().nullable(),
    twice: t.bigint().generated(col('visits').times(2)),
  },
  { naming: 'snake_case' },
);
const ada = { name: 'Ada', passwordHash: 'x' };

describe('the columns of a schema', () => {
  it('demands in an insert what has no default, and nothing in an update', () => {
    expect(issues(insertSchema(users), {})).toEqual(['name: Required.', 'passwordHash: Required.']);
    expect(valid(insertSchema(users), { ...ada, id: 7, token: undefined })).toStrictEqual({ ...ada, id: 7 });
    expect(valid(updateSchema(users), {})).toStrictEqual({});
    expect(issues(updateSchema(users), { name: null, visits: null, bornAt: null })).toEqual([
      'name: Cannot be null.',
      'visits: Cannot be null.',
    ]);
  });

  it('refuses generated, omitted and unknown keys alike, and hints only at its own', () => {
    const subject = updateSchema(users, { pick: ['name', 'token'], omit: ['token', 'twice'] });
    expect(issues(subject, { nane: 'a', token: 'a', tokem: 'a', id: 1 })).toEqual([
      'nane: Unknown field. Did you mean "name"?',
      'token: Unknown field.',
      'tokem: Unknown field.',
      'id: Unknown field.',
    ]);
    expect(issues(updateSchema(users), { twice: 1 })).toEqual(['twice: Unknown field.']);
  });

  it('throws from parse an error with the messages by field', () => {
    const thrown = (input) => {
      try {
        return schemaFor(t.array(t.integer())).parse(input);
      } catch (error) {
        return error;
      }
    };
    const error = thrown(JSON.parse('{"v":[null,null],"__proto__":1}'));
    expect([error instanceof InputError, error instanceof ValueError]).toEqual([true, true]);
    expect(error.message).toBe('The input is not valid. "v": Cannot be null. "__proto__": Unknown field.');
    expect(JSON.stringify(error.errors)).toBe('{"v":["Cannot be null."],"__proto__":["Unknown field."]}');
    expect(error.issues.map(({ path }) => path)).toEqual([['v', 0], ['v', 1], ['__proto__']]);
    expect(thrown(null).errors).toEqual({ base: ['Expected a plain object, but got null.'] });
  });

  it("takes the names of Object's members for ordinary keys", () => {
    expect(issues(updateSchema(users), JSON.parse('{"__proto__":{"name":"a"},"constructor":1}'))).toEqual([
      '__proto__: Unknown field.',
      'constructor: Unknown field.',
    ]);
    expect(issues(insertSchema(table('odd', { toString: t.text() })), {})).toEqual(['toString: Required.']);
    const text = '{"v":{"__proto__":{"admin":true}}}';
    expect(JSON.stringify(valid(schemaFor(t.json()), JSON.parse(text)))).toBe(text);
  });

  it.each([[null], [undefined], ['text'], [[]], [new Map()], [new URLSearchParams('name=a')]])(
    'refuses the input %o',
    (input) => {
      expect(issues(updateSchema(users), input)).toEqual([
        expect.stringMatching(/^: Expected a plain object, but got/),
      ]);
    },
  );

  it.each([
    [() => insertSchema('users'), 'needs a table that table() made'],
    [() => insertSchema(undefined), 'Expected a table'],
    [() => insertSchema(users, { only: [] }), 'insertSchema() has no option "only"'],
    [() => updateSchema(users, null), 'updateSchema() takes an object of options'],
    [() => insertSchema(users, { pick: 'name' }), 'pick is a list'],
    [() => insertSchema(users, { omit: [users.name] }), 'omit lists columns by name'],
    [() => insertSchema(users, { omit: ['password_hash'] }), 'Did you mean "passwordHash"?'],
    [() => updateSchema(users, { pick: ['twice'] }), 'cannot pick "twice"'],
    [() => insertSchema(users, { form: 'yes' }), 'form is true or false'],
    [() => insertSchema(users, { dialect: 'pg' }), "'postgres', 'sqlite'"],
    [() => insertSchema(users)['~standard'].jsonSchema.input({ target: 'draft-04' }), "'openapi-3.0'"],
    [() => insertSchema(users)['~standard'].jsonSchema.output(), 'The target'],
  ])('explains the bad argument %#', (call, message) => {
    expect(call).toThrow(UsageError);
    expect(call).toThrow(message);
  });
});

describe('values', () => {
  it.each([
    [t.bigint(), '9007199254740993', 2n ** 53n + 1n],
    [t.bigint(), 7, 7n],
    [t.integer(), -0, 0],
    [t.decimal({ precision: 5, scale: 2 }), 7.005, '7.01'],
    [t.decimal(), '100.0', '100'],
    [t.decimal(), 1e-7, '0.0000001'],
    [t.time(), '14:30', '14:30:00'],
    [t.timestamp(), '2031-03-09T14:30:00.1239+02:00', new Date('2031-03-09T12:30:00.123Z')],
    [t.timestamp({ as: 'string' }), new Date(5), '1970-01-01T00:00:00.005000Z'],
    [t.bytes(), 'AP8=', Buffer.from([0, 255])],
    [t.bytes(), new Uint8Array([7]), Buffer.from([7])],
    [t.json(), { at: new Date(0), gone: undefined }, { at: '1970-01-01T00:00:00.000Z' }],
    [t.custom('inet'), '192.0.2.1', '192.0.2.1'],
  ])('converts input %#', (type, v, output) => {
    expect(valid(schemaFor(type), { v })).toStrictEqual({ v: output });
  });

  it.each([
    [t.integer(), '1', 'Expected an integer, but got a string.'],
    [t.integer(), 2 ** 31, 'from -2147483648 to 2147483647'],
    [t.array(t.integer()).sqlType('smallint[]'), [2 ** 15], 'from -32768 to 32767'],
    [t.bigint(), 2 ** 53, 'Send its digits as text'],
    [t.bigint(), '9223372036854775808', '64 bits'],
    [t.real(), NaN, 'but got NaN'],
    [t.real().sqlType('real'), 1e39, 'single precision'],
    [t.real().sqlType('float4'), 1e-60, 'single precision'],
    [t.decimal().sqlType('numeric(3,1)'), '99.95', 'at most 2 digits'],
    [t.text(), 5, 'Expected text'],
    [t.timestamp(), '2031-03-09T14:30:00', 'with its zone'],
    [t.timestamp(), '2031-02-30T14:30:00Z', 'a real date'],
    [t.timestamp(), new Date(NaN), 'an invalid Date'],
    [t.json(), new Map(), 'cannot hold a Map'],
    [t.json(), JSON.parse('['.repeat(501) + ']'.repeat(501)), 'more than 500 levels'],
    [t.json(), JSON.parse('['.repeat(100_000) + ']'.repeat(100_000)), 'more than 500 levels'],
    [t.array(t.text()), new Array(1), 'Required'],
    [t.custom('inet'), {}, 'Expected text, a number'],
  ])('refuses input %#', (type, v, message) => {
    expect(issues(schemaFor(type), { v })).toEqual([expect.stringContaining(message)]);
  });

  it('takes the limits of a dialect that it is given', () => {
    expect(valid(schemaFor(t.text(), { dialect: { ...sqliteDialect, name: 'third' } }), { v: '\0' })).toEqual(
      { v: '\0' },
    );
  });

  it('gives the path into arrays and documents', () => {
    const paths = (type, v) => {
      const result = schemaFor(type)['~standard'].validate({ v });
      return result.issues.map(({ path }) => path);
    };
    expect(
      paths(t.array(t.array(t.integer())), [
        [1, 'a'],
        [null, 2],
      ]),
    ).toEqual([
      ['v', 0, 1],
      ['v', 1, 0],
    ]);
    expect(paths(t.json(), { list: ['a', '\0'] })).toEqual([['v', 'list', 1]]);
  });

  it('lets no expression through, and shows no value in a message', () => {
    const throwing = t.custom('text', { encode: (value) => JSON.parse(`{${value}`), decode: String });
    const types = [
      ...Object.keys(t)
        .filter((name) => !/^(enum|array|custom)$/.test(name))
        .map((name) => t[name]()),
      t.enum(['a']),
      t.array(t.uuid()),
      t.custom('inet'),
      throwing,
    ];
    for (const subject of types.map((type) => schemaFor(type))) {
      for (const v of [sql`secret`, gt('secret'), [col('secret')], users])
        expect(issues(subject, { v })).not.toEqual([]);
      for (const v of ['secret\0', ['secret'], { a: 'secret\ud800' }, 271828.18e300])
        expect(issues(subject, { v }).join()).not.toMatch(/secret|7182/);
    }
  });

  it('takes large input, and stops at 100 issues', () => {
    const many = Array.from({ length: 100_000 }, (_, i) => i);
    expect(valid(schemaFor(t.array(t.integer())), { v: many }).v).toHaveLength(100_000);
    expect(valid(schemaFor(t.bytes()), { v: 'AAAA'.repeat(3e6) }).v).toHaveLength(9e6);
    expect(issues(schemaFor(t.array(t.text())), { v: many })).toHaveLength(100);
    expect(issues(updateSchema(users), { ...many })).toHaveLength(100);
  });
});

describe('forms', () => {
  const events = table('events', {
    title: t.text(),
    note: t.text().nullable(),
    seats: t.integer(),
    price: t.decimal({ precision: 5, scale: 2 }).default('1'),
    open: t.boolean(),
    listed: t.boolean().default(true),
    at: t.timestamp().nullable(),
    rooms: t.array(t.integer()),
    extra: t.json().nullable(),
  });
  const [adding, changing] = [insertSchema(events, { form: true }), updateSchema(events, { form: true })];
  const form = (text: string) => new URLSearchParams(text);

  it('reads FormData, URLSearchParams and parsed fields alike', () => {
    const fields = form(
      'title=1&seats=2&price=.5&open=on&listed=0&listed=1&at=2031-03-09T14:30&rooms=4&rooms=5&extra={"a":1}',
    );
    const data = new FormData();
    for (const [name, value] of fields) data.append(name, value);
    const parsed = { ...Object.fromEntries(fields), listed: ['0', '1'], rooms: ['4', 5] };
    for (const input of [fields, data, parsed]) {
      expect(valid(adding, input)).toStrictEqual({
        title: '1',
        seats: 2,
        price: '0.50',
        open: true,
        listed: true,
        at: new Date('2031-03-09T14:30:00Z'),
        rooms: [4, 5],
        extra: { a: 1 },
      });
    }
  });

  it('gives empty and missing fields their meaning', () => {
    expect(valid(adding, form('title=&note=&seats=0&price=&at='))).toStrictEqual({
      title: '',
      note: null,
      seats: 0,
      open: false,
      at: null,
      rooms: [],
    });
    expect(issues(adding, form('seats='))).toEqual(['title: Required.', 'seats: Required.']);
    expect(valid(changing, form('rooms=4'))).toStrictEqual({ rooms: [4] });
    expect(valid(changing, form('rooms='))).toStrictEqual({ rooms: [] });
    expect(issues(changing, form('price='))).toEqual(['price: Required.']);
  });

  it.each([
    'seats=0x10',
    'seats=%20',
    'seats=1.5',
    'open=maybe',
    'title=a&title=b',
    'extra={',
    'extra=1&extra=2',
    'rooms=1&rooms=',
    '__proto__=1',
    'csrf=',
  ])('refuses %s', (text) =>
    expect(issues(changing, form(text))).toEqual([expect.stringMatching(`^${text.split('=')[0]}`)]),
  );

  it('refuses a file', () => {
    const data = new FormData();
    data.append('extra', new Blob(['{}']));
    expect(issues(changing, data)).toHaveLength(1);
  });
});

describe('the JSON Schema', () => {
  const { jsonSchema } = insertSchema(users, { omit: ['id', 'token'] })['~standard'];

  it('lists the columns, with their comments, and marks hidden ones', () => {
    expect(jsonSchema.input({ target: 'draft-2020-12' })).toMatchObject({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      properties: {
        name: { type: 'string', maxLength: 5, description: 'What others see' },
        passwordHash: { writeOnly: true },
        visits: { anyOf: [{ type: 'string' }, { type: 'integer' }] },
        bornAt: { type: ['string', 'null'], format: 'date-time' },
      },
      required: ['name', 'passwordHash'],
      additionalProperties: false,
    });
    expect(jsonSchema.output({ target: 'draft-07' }).properties.visits.type).toBe('string');
  });

  it('keeps to the keywords of OpenAPI 3.0', () => {
    const described = updateSchema(users)['~standard'].jsonSchema.input({ target: 'openapi-3.0' });
    expect(Object.keys(described)).toEqual(['type', 'properties', 'additionalProperties']);
    expect(described.properties.bornAt).toMatchObject({ type: 'string', nullable: true });
  });
});

eachDatabase('as the validator of a Hono route', (target) => {
  it('turns bodies and forms into rows', async () => {
    const db = target.connect().use(schema());
    await db.createTable(users);
    class User extends model(db, users) {}
    const app = new Hono()
      .post('/', sValidator('json', insertSchema(User, { omit: ['id'] })), async (c) =>
        c.json((await User.create(c.req.valid('json'))).id),
      )
      .patch('/', sValidator('form', updateSchema(users, { form: true })), async (c) =>
        c.json(await db.from(users).where({ id: 1 }).update(c.req.valid('form'))),
      );
    const post = (body) =>
      app.request('/', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });

    const refused = await post({ ...ada, name: 'Too long' });
    expect([refused.status, (await refused.json()).error]).toEqual([
      400,
      [{ path: ['name'], message: 'The text is longer than 5 characters.' }],
    ]);
    expect(await (await post({ ...ada, bornAt: new Date(0) })).json()).toBe(1);
    await app.request('/', { method: 'PATCH', body: new URLSearchParams('visits=9007199254740993') });
    expect(await db.from(users).select('passwordHash', 'token', 'bornAt', 'twice').all()).toEqual([
      { passwordHash: 'x', token: 'made', bornAt: new Date(0), twice: 2n ** 54n + 2n },
    ]);
  });
});
