import { check, col, fn, foreignKey, index, now, primaryKey, sql, t, table, unique } from '@relset/sql-ast';

// A schema is plain data, in which tables and columns have ids. A second one is the first after some random changes.
// The rows fit every constraint that either may have: row n holds a value made of n, and refers to row n.

export const ROWS = [1, 2, 3];

const COLLATIONS = { postgres: 'C', sqlite: 'nocase', mysql: 'utf8mb4_0900_ai_ci' };
const MOODS = ['v1', 'v2', 'v3'];
const day = (n) => `2031-03-0${n}`;

/** For each type: its definition, the value of row n, a default, and the types that it may become. */
const TYPES = {
  integer: [() => t.integer(), (n) => n, 7, ['bigint', 'decimal', 'real', 'digits']],
  bigint: [() => t.bigint(), BigInt, 7n, ['integer', 'digits']],
  real: [() => t.real(), (n) => n, 1.5, ['decimal', 'integer']],
  decimal: [
    () => t.decimal({ precision: 12, scale: 2 }),
    (n) => `${n}.00`,
    '-1.50',
    ['wide', 'real', 'integer'],
  ],
  wide: [() => t.decimal({ precision: 16, scale: 4 }), (n) => `${n}.0000`, '0.0000', ['decimal']],
  digits: [() => t.text(), String, '7', ['integer', 'bigint']],
  text: [() => t.text(), (n) => `v${n}`, "it's", ['short', 'enum', 'native']],
  short: [() => t.text({ size: 20 }), (n) => `v${n}`, '', ['text', 'enum']],
  enum: [() => t.enum(MOODS), (n) => `v${n}`, 'v2', ['more', 'text', 'native']],
  more: [() => t.enum([...MOODS, "v'4"]), (n) => `v${n}`, "v'4", ['enum', 'short']],
  native: [
    ({ moods }) => t.enum(moods).sqlType({ postgres: 'mood' }),
    (n) => `v${n}`,
    'v1',
    ['text', 'enum'],
  ],
  boolean: [() => t.boolean(), (n) => n > 1, false, ['flag']],
  flag: [() => t.boolean().storedAs('t/f'), (n) => n > 1, true, ['boolean']],
  date: [() => t.date(), day, '2030-01-01', ['timestamp']],
  timestamp: [() => t.timestamp(), (n) => new Date(day(n)), now(), ['epoch', 'zoneless', 'date']],
  zoneless: [() => t.timestamp({ zone: false }), (n) => new Date(day(n)), new Date(day(9)), ['timestamp']],
  epoch: [() => t.timestamp().storedAs('epoch-seconds'), (n) => new Date(day(n)), now(), ['timestamp']],
  uuid: [() => t.uuid(), (n) => `0000000a-0000-0000-0000-00000000000${n}`, undefined, []],
  json: [() => t.json(), (n) => ({ n }), { a: [1] }, []],
  list: [() => t.array(t.integer()), (n) => [n], [], []],
};
const NUMBERS = ['integer', 'bigint', 'real', 'decimal', 'wide'];
const WHOLE = ['integer', 'bigint'];
const TEXTS = ['text', 'short', 'digits'];
const DISTINCT = [...NUMBERS, ...TEXTS];
const TABLE_NAMES = ['albums', 'artists', 'order', 'Line Items', 'tags', 'users', 'notes', 'shops'];
const COLUMN_NAMES = [
  'id',
  'a',
  'b',
  'c',
  'title',
  'Total',
  'group',
  'x y',
  'kind',
  'n',
  'at',
  'code',
  'rank',
  'z',
];

export const valueOf = (column, n) => TYPES[column.type][1](column.doubles ? 2 * n : n);

function tidyForMysql({ tables }) {
  const byId = new Map(tables.flatMap(({ columns }) => columns).map((column) => [column.id, column]));
  const links = ({ columns, targets = [] }) => targets.map((id, i) => [byId.get(columns[i]), byId.get(id)]);
  // A foreign key needs the very type of the key that it refers to, and another column.
  for (const [column, key] of tables.flatMap(({ rules }) => rules.flatMap(links))) column.type = key.type;
  for (const each of tables) {
    each.rules = each.rules.filter((rule) =>
      links(rule).every(([column, key]) => column !== key && column.type === key.type),
    );
    // No check or generated column may read a column that is numbered, or that the action of a key changes.
    const isRead = (id) =>
      each.columns.some(({ doubles }) => doubles === id) ||
      each.rules.some((rule) => rule.kind === 'check' && rule.columns.includes(id));
    for (const column of each.columns) column.auto &&= !isRead(column.id);
    for (const rule of each.rules) if (rule.targets && rule.columns.some(isRead)) rule.options = {};
  }
}

/** Makes and changes schemas. `pick` gives one item of a list. */
export function randomSchemas(pick, kind) {
  const [isPostgres, isMysql] = [kind === 'postgres', kind === 'mysql'];
  let ids = 0;
  const chance = (n) => pick([...Array(n).keys()]) === 0;
  const some = (items) => (items.length > 0 ? pick(items) : undefined);
  const freeName = (names, taken) => some(names.filter((name) => !taken.some((each) => each.name === name)));
  const plain = (owner, types) =>
    owner.columns.filter((c) => !c.doubles && !c.empty && types.includes(c.type));
  const uses = (schema, id) =>
    schema.tables
      .flatMap((each) => each.rules)
      .filter((r) => [...r.columns, ...(r.targets ?? [])].includes(id));
  const isKey = (rule) => rule.kind === 'primaryKey' || rule.kind === 'unique';
  const name = () => (chance(3) ? `named_${++ids}` : undefined);

  /** Takes away whatever has lost what it needs. */
  function tidy(schema) {
    for (const each of schema.tables) {
      const source = (c) => each.columns.find(({ id }) => id === c.doubles);
      each.columns = each.columns.filter((c) => !c.doubles || WHOLE.includes(source(c)?.type));
      each.rules = each.rules.filter((rule) =>
        rule.columns.every((id) =>
          each.columns.some((c) => c.id === id && (rule.types?.includes(c.type) ?? true)),
        ),
      );
      const key = each.rules.find(({ kind }) => kind === 'primaryKey');
      for (const c of each.columns) {
        if (key?.columns.includes(c.id)) c.nullable = false;
        c.auto &&= key?.columns.join() === `${c.id}` && WHOLE.includes(c.type);
      }
    }
    const all = schema.tables.flatMap((each) => each.columns);
    for (const each of schema.tables) {
      each.rules = each.rules.filter(
        ({ targets, target }) =>
          !targets ||
          (targets.every((id) => WHOLE.includes(all.find((c) => c.id === id)?.type)) &&
            schema.tables
              .find(({ id }) => id === target)
              ?.rules.some((key) => isKey(key) && key.columns.join() === targets.join())),
      );
    }
    if (isMysql) tidyForMysql(schema);
  }

  const changes = {
    addTable(schema) {
      const tableName = freeName(TABLE_NAMES, [...schema.tables, ...schema.retired]);
      if (!tableName) return;
      const id = { id: ++ids, name: 'id', type: pick(WHOLE), auto: chance(2) };
      const added = {
        id: ++ids,
        name: tableName,
        columns: [id],
        rules: [{ kind: 'primaryKey', columns: [id.id] }],
        retired: [],
        isNew: schema.isSecond,
      };
      schema.tables.push(added);
      for (let i = pick([2, 3, 5]); i > 0; i--) changes.addColumn(schema, added);
    },
    dropTable(schema, owner) {
      if (schema.tables.length > 1) schema.tables.splice(schema.tables.indexOf(owner), 1);
      schema.retired.push({ name: owner.name });
    },
    renameTable(schema, owner) {
      const other = pick(schema.tables);
      if (chance(3)) [owner.name, other.name] = [other.name, owner.name];
      else owner.name = freeName(TABLE_NAMES, [...schema.tables, ...schema.retired]) ?? owner.name;
    },
    addColumn(schema, owner) {
      const columnName = freeName(COLUMN_NAMES, [...owner.columns, ...owner.retired]);
      const type = chance(3) ? 'integer' : pick(Object.keys(TYPES));
      const hasDefault = chance(3) && TYPES[type][2] !== undefined;
      const empty = schema.isSecond && !owner.isNew;
      const nullable = chance(2) || (empty && !hasDefault);
      if (columnName) owner.columns.push({ id: ++ids, name: columnName, type, hasDefault, nullable, empty });
    },
    addGenerated(schema, owner) {
      const [source, columnName] = [
        some(plain(owner, WHOLE)),
        freeName(COLUMN_NAMES, [...owner.columns, ...owner.retired]),
      ];
      const stored = isPostgres || chance(2);
      if (source && columnName)
        owner.columns.push({
          id: ++ids,
          name: columnName,
          type: 'bigint',
          doubles: source.id,
          isNew: schema.isSecond,
          stored,
          nullable: chance(2),
        });
    },
    stopGenerating(schema, owner) {
      const column = some(owner.columns.filter((c) => c.doubles && !c.isNew));
      if (column && schema.isSecond) Object.assign(column, { doubles: undefined, empty: true });
    },
    dropColumn(schema, owner) {
      const column = pick(owner.columns);
      // A rollback cannot make up the rows that a NOT NULL key referred to, nor those that others refer to.
      const isLinked = schema.linked?.has(column.id);
      if (isLinked || plain(owner, Object.keys(TYPES)).length < 2) return;
      owner.columns.splice(owner.columns.indexOf(column), 1);
      owner.retired.push({ name: column.name });
    },
    renameColumn(schema, owner) {
      const [column, other] = [pick(owner.columns), pick(owner.columns)];
      if (chance(3)) [column.name, other.name] = [other.name, column.name];
      else column.name = freeName(COLUMN_NAMES, [...owner.columns, ...owner.retired]) ?? column.name;
    },
    setType(schema, owner) {
      const column = pick(owner.columns);
      if (column.doubles || column.empty || column.retyped) return;
      column.type = some(TYPES[column.type][3]) ?? column.type;
      column.retyped = schema.isSecond;
    },
    setNull(schema, owner) {
      const column = pick(owner.columns);
      if (!column.empty) column.nullable = !column.nullable;
    },
    setDefault(schema, owner) {
      const column = pick(owner.columns);
      if (!column.empty) column.hasDefault = !column.hasDefault;
    },
    setCollation(schema, owner) {
      const column = some(plain(owner, TEXTS));
      if (column) column.collated = !column.collated;
    },
    setAuto(schema, owner) {
      for (const column of plain(owner, WHOLE)) column.auto = !column.auto;
    },
    setMoods(schema) {
      schema.moods = pick([MOODS, [...MOODS, 'v4'], ['v0', ...MOODS]]);
    },
    addKey(schema, owner) {
      const candidates = plain(owner, chance(2) ? WHOLE : DISTINCT);
      const columns = [
        ...new Set([some(candidates), chance(2) && some(candidates)].filter(Boolean).map(({ id }) => id)),
      ];
      const taken = owner.rules.some(
        (rule) =>
          (isKey(rule) || rule.unique) && rule.columns.toSorted().join() === columns.toSorted().join(),
      );
      if (columns.length === 0 || taken) return;
      const kind = pick(['unique', 'unique', 'primaryKey']);
      if (kind === 'primaryKey') owner.rules = owner.rules.filter((rule) => rule.kind !== kind);
      owner.rules.push({ kind, columns, name: name() });
    },
    addForeignKey(schema, owner) {
      const target = pick(schema.tables);
      const key = some(target.rules.filter(isKey));
      const columns = [...new Set(key?.columns.map(() => some(plain(owner, WHOLE))?.id))];
      const taken = owner.rules.some((rule) => rule.targets && rule.columns.join() === columns.join());
      if (
        !key ||
        columns.length < key.columns.length ||
        columns.includes(undefined) ||
        taken ||
        (target.isNew && !owner.isNew)
      )
        return;
      const options = {
        onDelete: pick([undefined, 'cascade', 'restrict']),
        onUpdate: pick([undefined, 'cascade']),
        deferrable: chance(3) && !isMysql,
      };
      owner.rules.push({
        kind: 'foreignKey',
        columns,
        types: WHOLE,
        target: target.id,
        targets: key.columns,
        options,
        name: name(),
      });
    },
    addCheck(schema, owner) {
      const column = some(plain(owner, NUMBERS));
      if (column)
        owner.rules.push({
          kind: 'check',
          columns: [column.id],
          types: NUMBERS,
          least: -++ids,
          name: name(),
        });
    },
    addIndex(schema, owner) {
      const form = pick(['plain', 'plain', 'descending', isMysql ? 'lower' : 'partial', 'lower']);
      const types = form === 'lower' ? TEXTS : form === 'partial' ? NUMBERS : undefined;
      const column = some(
        owner.columns.filter(
          (c) => types?.includes(c.type) ?? !(c.type === 'json' || (isMysql && c.type === 'list')),
        ),
      );
      if (!column || uses(schema, column.id).some(({ kind }) => kind === 'index')) return;
      const isUnique = form !== 'plain' && plain(owner, DISTINCT).includes(column) && chance(2);
      owner.rules.push({ kind: 'index', columns: [column.id], types, form, unique: isUnique, name: name() });
    },
    dropRule(schema, owner) {
      owner.rules.splice(owner.rules.indexOf(some(owner.rules)), 1);
    },
    changeRule(schema, owner) {
      const rule = some(owner.rules);
      if (rule?.least && chance(2)) rule.least = -++ids;
      else if (rule?.options && chance(2)) rule.options.onDelete = pick([undefined, 'cascade']);
      else if (rule?.form === 'plain' && chance(2)) rule.form = 'descending';
      else if (rule) rule.name = `named_${++ids}`;
    },
  };

  const apply = (schema, names, count) => {
    for (let i = 0; i < count; i++) {
      changes[pick(names)](schema, pick(schema.tables));
      tidy(schema);
    }
  };
  const first = { tables: [], retired: [], moods: MOODS };
  for (let i = pick([2, 3]); i > 0; i--) changes.addTable(first);
  apply(
    first,
    [
      'addGenerated',
      'addKey',
      'addForeignKey',
      'addForeignKey',
      'addCheck',
      'addIndex',
      'setCollation',
      'setMoods',
    ],
    14,
  );

  const second = { ...structuredClone(first), isSecond: true };
  const links = first.tables.flatMap(({ rules }) => rules.filter((rule) => rule.targets));
  second.linked = new Set(links.flatMap((rule) => [...rule.columns, ...rule.targets]));
  const isTarget = (owner) => links.some(({ target }) => target === owner.id);
  const { dropTable } = changes;
  changes.dropTable = (schema, owner) => isTarget(owner) || dropTable(schema, owner);
  apply(
    second,
    [...Object.keys(changes), 'setType', 'setType', 'renameColumn', 'addForeignKey'],
    pick([3, 8, 16]),
  );
  return [first, second];
}

/** The definitions of a schema by id. A column's property is `c` and its id. */
export function define(schema, kind, withKeys = true) {
  const tables = new Map();
  for (const each of schema.tables) {
    const key = each.rules.find(({ kind }) => kind === 'primaryKey');
    const columns = each.columns.map((column) => {
      const [make, , fallback] = TYPES[column.type];
      let type = make(schema);
      if (column.auto)
        type = (column.type === 'bigint' ? t.bigint({ autoIncrement: true }) : t.id()).primaryKey({
          name: key.name,
        });
      else if (column.doubles)
        type = type.generated(col(`c${column.doubles}`).times(2), { stored: column.stored });
      else if (column.hasDefault && fallback !== undefined) type = type.default(fallback);
      if (column.collated && TEXTS.includes(column.type)) type = type.collate(COLLATIONS[kind]);
      return [`c${column.id}`, (column.nullable ? type.nullable() : type).named(column.name)];
    });
    const rules = each.rules.filter(
      (rule) => !(rule === key && each.columns.some(({ auto }) => auto)) && (withKeys || !rule.targets),
    );
    const constraints = (c) =>
      rules.map((rule) =>
        constraintOf(
          rule,
          rule.columns.map((id) => c[`c${id}`]),
          tables,
        ),
      );
    tables.set(each.id, table(each.name, Object.fromEntries(columns), { constraints }));
  }
  return tables;
}

export function constraintOf(rule, columns, tables) {
  const { name, form } = rule;
  const [first] = columns;
  if (rule.kind === 'primaryKey') return primaryKey(columns, { name });
  if (rule.kind === 'unique') return unique(columns, { name });
  if (rule.kind === 'check') return check(sql`${first} > ${rule.least}`, { name });
  if (rule.targets)
    return foreignKey(columns, () => rule.targets.map((id) => tables.get(rule.target)[`c${id}`]), {
      ...rule.options,
      name,
    });
  const term = form === 'lower' ? fn('lower', first) : form === 'descending' ? first.desc() : first;
  return index([term], {
    name,
    unique: rule.unique,
    ...(form === 'partial' && { where: sql`${first} > 1` }),
  });
}
