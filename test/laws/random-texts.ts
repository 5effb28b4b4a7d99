import fc from 'fast-check';

type Kind = 'postgres' | 'sqlite';
type Text = fc.Arbitrary<string>;

/** What could be mistaken for the end of a quote, or for code. It is often left unescaped: the server decides. */
const BITS = [
  ...["'", "''", '"', '""', '`', '[', ']', '\\', "\\'", '\\\\', '$$', '$a$', '$A$', '--', '/*', '*/', '/*/'],
  ...['\n', '\r', ' ', ';', '(', ')', 'é', 'a', '$1', '?', ':a', '\\0041', '!0041', '\\x41', "'\n'"],
  ...['; commit; ', '; delete from marks; ', '; end; ', ' begin atomic ', ' update ', ' into '],
];
const soup = fc.array(fc.constantFrom(...BITS), { maxLength: 4 }).map((bits) => bits.join(''));

function quoted(
  open: string,
  close: string,
  escape = (text: string) => text.replaceAll(close, close + close),
) {
  const inner = fc.oneof({ weight: 6, arbitrary: soup.map(escape) }, { weight: 1, arbitrary: soup });
  return inner.map((text) => open + text + close);
}

const without = (pattern: RegExp) => (text: string) => text.replace(pattern, '');
const backslashed = (text: string) => text.replace(/['\\]/g, '\\$&');

/** Blanks and comments. The last two choices of each database would be read differently by the other. */
function gaps(kind: Kind): Text {
  const body = soup.map(without(/[*/\n\r]/g));
  const marks =
    kind === 'postgres'
      ? [
          ['/* /*', '*/', '*/'],
          ['--', '', '\r'],
        ]
      : [
          ['/* /*', '', '*/'],
          ['--', '\r', '\n'],
        ];
  const own = marks.map(([open, middle, close]) =>
    fc.tuple(body, body).map(([a, b]) => open + a + middle + b + close),
  );
  return fc.oneof(
    { weight: 16, arbitrary: fc.constantFrom(' ', ' ', '\n', '\t', '\r', '\f', '/**/') },
    { weight: 1, arbitrary: quoted('--', '\n', without(/\n/g)) },
    { weight: 1, arbitrary: quoted('/*', '*/', without(/\*/g)) },
    { weight: 2, arbitrary: fc.oneof(...own) },
  );
}

function strings(kind: Kind): Text {
  if (kind === 'sqlite') return quoted("'", "'");
  return fc.oneof(
    quoted("'", "'"),
    // One string or three statements, by standard_conforming_strings.
    fc.constantFrom("'\\''; commit; select '' --'\n", "'\\''; delete from marks; select '' --'\n"),
    quoted("E'", "'", backslashed),
    quoted("e'", "'"),
    quoted("e'a' -- '\n '", "'", backslashed),
    quoted("U&'", "'"),
    quoted("u&'", "' uescape '!'", without(/'/g)),
    quoted('$$', '$$', without(/\$\$/g)),
    quoted('$a$', '$a$', without(/\$a/g)),
  );
}

function names(kind: Kind): Text {
  const own =
    kind === 'sqlite'
      ? [quoted('`n', '`'), quoted('[n', ']', without(/]/g))]
      : [quoted('U&"n', '"'), fc.constantFrom('update', 'into', 'as', 'end', 'for')];
  return fc.oneof(quoted('"n', '"'), fc.constantFrom('a$$', 'é$a$', 'a$1', 'e', 'x', 'key', 'begin'), ...own);
}

/** Words in either case with gaps between them. `S` stands for a string and `N` for a name. */
function filled(kind: Kind, template: string): Text {
  const gap = gaps(kind);
  const holes: Record<string, Text> = { S: strings(kind), N: names(kind) };
  const parts = template
    .split(' ')
    .flatMap((word) => [holes[word] ?? fc.constantFrom(word, word.toUpperCase()), gap]);
  return fc.tuple(...parts).map((texts) => texts.join(''));
}

const COMMON = {
  reads: [
    'select S as N',
    'select S , length ( S ) from marks where key = S',
    'with c ( n ) as ( select S ) select n as N from c',
    'select case when n > 0 then S end from marks',
    'values ( S )',
    'explain delete from marks where key <> S',
  ],
  others: [
    'insert into marks values ( 2 , S )',
    'update marks set n = n + 1 where key <> S',
    'with c as ( select 1 from marks where key = S ) update marks set n = n + 1',
    'with c as ( select S as key ) delete from marks',
    'with c as ( select S ) insert into marks select 3 , * from c',
    ...['commit', 'end transaction', 'rollback', 'savepoint N', 'rollback to s', 'release savepoint s', ''],
  ],
};

const OWN = {
  postgres: {
    reads: ['( select S ) union select S', 'table marks', "select array [ S ] , 1. , x'1f' as N"],
    others: [
      'with c as ( delete from marks returning n ) select S from c',
      'with c as materialized ( update marks set n = n + 1 returning n ) select 1',
      'select S as N into made',
      'select S from marks for no key update',
      'select bump ( ) , S',
      'select distinct on ( 1 ) public . bump ( )',
      'select U&"b\\0075mp" ( )',
      'explain analyze delete from marks',
      'explain ( costs off , analyze ) insert into marks values ( 4 , S )',
      'create or replace function f ( ) returns text begin atomic select S ; select case when true then S end ; end',
      'create or replace procedure p ( ) begin atomic end',
      'create or replace function g ( begin int ) returns text return S',
      'create or replace rule r as on update to other do ( select S ; select S )',
      "set application_name = 'changed'",
      "select set_config ( 'application_name' , 'changed' , false )",
      'abort',
    ],
  },
  sqlite: {
    reads: ["select x'1f' , 1. as N", 'explain query plan select S'],
    others: [
      'with c as ( select S ) replace into marks select 5 , * from c',
      'with c as ( select S ) insert or rollback into marks select 6 , * from c',
      'create trigger if not exists N after insert on other begin select S ; select case when 1 then S end ; end',
      'create temp trigger if not exists end after insert on other begin select S ; end',
      'explain create trigger t after insert on other begin select S ; end',
      'rollback transaction to savepoint S',
      'pragma cache_size = 77',
    ],
  },
};

function statements(kind: Kind, groups: readonly ('reads' | 'others')[]): Text {
  const templates = groups.flatMap((group) => [...COMMON[group], ...OWN[kind][group]]);
  return fc.oneof(...templates.map((template) => filled(kind, template)));
}

/** Scripts of up to three statements, most of which the database takes. */
export function scripts(kind: Kind): Text {
  const gap = gaps(kind);
  const statement = fc.oneof(statements(kind, ['reads']), statements(kind, ['reads', 'others']));
  return fc
    .tuple(gap, fc.array(statement, { minLength: 1, maxLength: 3 }), fc.constantFrom('', ';', ';;', '; --'))
    .map(([before, list, after]) => before + list.join(';') + after);
}

/** Selects of strings and parameters. */
export function selects(kind: Kind): Text {
  const gap = gaps(kind);
  const mark = kind === 'postgres' ? fc.constant('\0') : fc.constantFrom('?', '?', ':a', '@b', '$c');
  const item = fc.tuple(gap, fc.oneof(strings(kind), mark), gap, names(kind), gap);
  return fc.array(item, { minLength: 1, maxLength: 4 }).map((items) => {
    let count = 0;
    const list = items.map(([a, value, b, name, c]) => `${a}${value}${b}as ${name}${c}`);
    return `select ${list.join(',')}`.replaceAll('\0', () => `$${++count}`);
  });
}
