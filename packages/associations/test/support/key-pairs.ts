import { connect } from '@relset/dataset';
import { t } from '@relset/sql-ast';
import { type Target, thirdDialect } from '@relset/testing';
import { onTestFinished } from 'vitest';

/** Two key columns: each as the database has it, as its definition has it, and with its values as SQL. */
export interface KeyPair {
  readonly parent: readonly [sql: string, type: any, values: string[]];
  readonly child: readonly [sql: string, type: any, values: string[]];
  /** Set where SQLite is to go by the child's collation. */
  readonly childLeads?: boolean;
  /** Set where the database goes by another name, and so gets standard SQL. */
  readonly third?: boolean;
}

const quoted = (...texts: string[]) => texts.map((text) => `'${text}'`);
const NAMES = quoted('Kit', 'KIT', 'ab', 'ab ', 'none', 'x"\\,{');
const SPELLINGS = quoted('Kit', 'KIT', 'kit', 'Kit', 'ab', 'ab ', 'AB', 'ab  ', 'lost', 'x"\\,{');

/** The definitions say only that the columns are text. */
const texts = (parent: string, child: string): KeyPair => ({
  parent: [parent, t.text(), NAMES],
  child: [child, t.text(), SPELLINGS],
});

const decimal = (scale: number) => t.decimal({ precision: 12, scale });
const NUMBERS: Record<string, KeyPair> = {
  'integer and decimal': {
    parent: ['integer', t.integer(), ['1', '10', '0', '7']],
    child: ['numeric(12,2)', decimal(2), ['1', '1.00', '10', '1.5', '0', '9999999999']],
  },
  'decimal and bigint': {
    parent: ['numeric(12,1)', decimal(1), ['1', '10', '1.5', '0']],
    child: ['bigint', t.bigint(), ['1', '1', '10', '2', '0']],
  },
  'decimals without a scale': {
    parent: ['numeric', t.decimal(), ['1.0', '1.00', '100', '0.50']],
    child: ['numeric', t.decimal(), ['1', '1.000', '100.0', '0.5', '10']],
  },
  'real and decimal': {
    parent: ['double precision', t.real(), ['1', '0.5', '1e-7']],
    child: ['numeric(12,8)', decimal(8), ['1', '1', '0.5', '0.0000001', '3']],
  },
  'bigint and integer': {
    parent: ['bigint', t.bigint(), ['1', '2', '9007199254740993']],
    child: ['integer', t.integer(), ['1', '1', '2', '3']],
  },
};

const collated = (collation: string, type = 'varchar(20)') => `${type} collate ${collation}`;
const FOLDED = collated('utf8mb4_0900_ai_ci');
const ACCENTS = { parent: ['Zoé', 'straße'], child: ['zoe', 'ZOÉ', 'strasse', 'Strase'] };
/** With names that differ by their accents. */
const accented = (parent: string, child: string): KeyPair => ({
  parent: [parent, t.text(), [...NAMES, ...quoted(...ACCENTS.parent)]],
  child: [child, t.text(), [...SPELLINGS, ...quoted(...ACCENTS.child)]],
});

const PAIRS: Record<Target['kind'], Record<string, KeyPair>> = {
  postgres: {
    'text and text': texts('text', 'text'),
    'citext and citext': texts('citext', 'citext'),
    'domains over citext': texts('handle', 'handle'),
    'citext and text': texts('citext', 'text'),
    'varchar and a domain over citext': texts('varchar(9)', 'handle'),
    'char(n) and varchar': texts('char(5)', 'varchar(5)'),
    'varchar and char(n)': texts('varchar(5)', 'char(6)'),
    'char(n) and text': texts('char(5)', 'text'),
    'a collation on the parent': texts('text collate folded', 'text'),
    'a collation on the child': texts('text', 'text collate folded'),
    'a custom citext and text': { ...texts('', 'text'), parent: ['citext', t.custom('citext'), NAMES] },
    ...NUMBERS,
  },
  sqlite: {
    'text and text': texts('text', 'text'),
    'NOCASE on both': texts('text collate nocase', 'text collate nocase'),
    'NOCASE on the parent': texts('text collate nocase', 'text'),
    'NOCASE on the child': texts('text', 'text collate nocase'),
    'RTRIM and NOCASE': texts('text collate rtrim', 'text collate nocase'),
    'NOCASE declared on the child': {
      ...texts('text', ''),
      child: ['text collate nocase', t.text().collate('nocase'), SPELLINGS],
      childLeads: true,
    },
    ...NUMBERS,
  },
  mysql: {
    'text and text': texts('text', 'text'),
    'no case or accents on both': accented(FOLDED, FOLDED),
    'no case on the parent': accented(FOLDED, 'text'),
    'latin1 and utf8mb4': accented(collated('latin1_swedish_ci'), FOLDED),
    'latin1 on both': accented(collated('latin1_german2_ci'), collated('latin1_german2_ci', 'varchar(9)')),
    'char(n) and varchar, padded': texts(collated('utf8mb4_bin', 'char(6)'), collated('utf8mb4_general_ci')),
    ...NUMBERS,
  },
};

/** The pairs that each engine compares as standard SQL has it. */
const STANDARD: Record<Target['kind'], string[]> = {
  postgres: ['text and text', 'a collation on the parent', 'char(n) and text', 'integer and decimal'],
  sqlite: ['text and text', 'NOCASE on both'],
  // Its VALUES is not the standard's.
  mysql: [],
};

export function keyPairs(target: Target): [string, KeyPair][] {
  const pairs = PAIRS[target.kind];
  const standard = STANDARD[target.kind].map((name): [string, KeyPair] => [
    `${name}, on a third database`,
    { ...pairs[name]!, third: true },
  ]);
  return [...Object.entries(pairs), ...standard];
}

/** A target's database under a third name. */
export function connectAsThird(target: Target, changes?: Parameters<typeof thirdDialect>[1]) {
  const db = connect(thirdDialect(target.adapter(), changes), {
    log: (event) => void target.log.push(event),
  });
  onTestFinished(() => db.close());
  return db;
}

/** A database with the types that the pairs name. */
export async function withKeyTypes(target: Target, third = false) {
  const db = third ? connectAsThird(target) : target.connect();
  if (target.kind === 'postgres')
    await db.run(`create extension citext; create domain handle as citext check (value <> '');
      create collation folded (provider = icu, locale = '@colStrength=secondary', deterministic = false)`);
  return db;
}
