import { col, now, t, table } from '@relset/sql-ast';

const url = t.custom<URL>('text', {
  encode: (value) => value.href,
  decode: (stored) => new URL(String(stored)),
});

/** One column of each type. */
export const samples = table(
  'samples',
  {
    id: t.id(),
    integer: t.integer().nullable(),
    wideInteger: t.integer().sqlType('bigint').nullable(),
    bigint: t.bigint().nullable(),
    real: t.real().nullable(),
    decimal: t.decimal({ precision: 15, scale: 2 }).nullable(),
    wideDecimal: t.decimal({ precision: 30, scale: 4 }).nullable(),
    freeDecimal: t.decimal().nullable(),
    text: t.text().nullable(),
    shortText: t.text({ size: 4 }).nullable(),
    uuid: t.uuid().nullable(),
    enum: t.enum(['a', 'b', "c's", 'd']).nullable(),
    boolean: t.boolean().nullable(),
    date: t.date().nullable(),
    time: t.time().nullable(),
    timestamp: t.timestamp().nullable(),
    zoneless: t.timestamp({ zone: false }).nullable(),
    precise: t.timestamp({ as: 'string' }).nullable(),
    preciseZoneless: t.timestamp({ as: 'string', zone: false }).nullable(),
    json: t.json().nullable(),
    bytes: t.bytes().nullable(),
    custom: url.nullable(),
    integers: t.array(t.integer()).nullable(),
    bigints: t.array(t.bigint()).nullable(),
    reals: t.array(t.real()).nullable(),
    decimals: t.array(t.decimal({ precision: 6, scale: 2 })).nullable(),
    texts: t.array(t.text().nullable()).nullable(),
    uuids: t.array(t.uuid()).nullable(),
    enums: t.array(t.enum(['a', 'b'])).nullable(),
    booleans: t.array(t.boolean()).nullable(),
    dates: t.array(t.date()).nullable(),
    times: t.array(t.time()).nullable(),
    timestamps: t.array(t.timestamp()).nullable(),
    jsons: t.array(t.json()).nullable(),
    blobs: t.array(t.bytes()).nullable(),
    matrix: t.array(t.array(t.integer())).nullable(),
  },
  { naming: 'snake_case' },
);

/** A default of each type, and a generated column. The migrations have the checks and indexes. */
export const accounts = table(
  'accounts',
  {
    id: t.id(),
    handle: t.text(),
    email: t.text(),
    plan: t.enum(['free', 'team']).default('free'),
    seats: t.integer().default(1),
    quota: t.bigint().default(9007199254740993n),
    ratio: t.real().default(0.5),
    balance: t.decimal({ precision: 8, scale: 2 }).default('7.5'),
    motto: t.text().default("it's new"),
    active: t.boolean().default(true),
    token: t.uuid().default('00000000-0000-4000-8000-00000000000a'),
    startsOn: t.date().default('2031-03-09'),
    wakesAt: t.time().default('07:30:00'),
    renewsAt: t.timestamp().default(new Date('2032-01-01T00:00:00.250Z')),
    settings: t.json().default({ theme: 'dark' }),
    roles: t.array(t.text()).default(['reader']),
    salt: t.bytes().default(Buffer.from([0, 255])),
    createdAt: t.timestamp().default(now()),
    deletedAt: t.timestamp().nullable(),
    doubleSeats: t.integer().generated(col('seats').times(2)),
  },
  { naming: 'snake_case' },
);

export const bookings = table(
  'bookings',
  {
    id: t.bigint({ autoIncrement: true }),
    accountId: t.integer().references(() => accounts.id, { onDelete: 'cascade' }),
    floor: t.integer(),
    desk: t.integer(),
    state: t.enum(['open', 'closed']).default('open'),
    note: t.text().nullable(),
  },
  { naming: 'snake_case' },
);

/** A view. */
export const liveAccounts = table('live_accounts', {
  handle: t.text(),
  balance: t.decimal({ precision: 8, scale: 2 }),
  renewsAt: t.timestamp(),
});
