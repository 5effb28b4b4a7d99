const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^bool(ean)?$/, 'tinyint(1)'],
  [/^(integer|int4)\b/, 'int'],
  [/^int2\b/, 'smallint'],
  [/^int8\b/, 'bigint'],
  // A display width changes no value, but it is how a boolean is told.
  [/^(?!tinyint\(1\)$)(\w*int)\(\d+\)/, '$1'],
  [/ signed$/, ''],
  [/^(numeric|dec|fixed)\b/, 'decimal'],
  [/^decimal(?!\()/, 'decimal(10)'],
  [/^decimal\((\d+)\)/, 'decimal($1,0)'],
  [/^(double precision|real|float8)\b/, 'double'],
  [/^(national )?(n?varchar|char(acter)? varying)\b/, 'varchar'],
  [/^(national )?n?char(acter)?\b/, 'char'],
  [/^(char|binary|bit)$/, '$1(1)'],
  [/^(datetime|timestamp|time)\(0\)/, '$1'],
  [/^year\(4\)/, 'year'],
];

/** A type as the catalogue spells it. */
export function normalType(type: string): string {
  const listed = /^(enum|set) *\((.*)\)$/is.exec(type);
  if (listed) return `${listed[1]!.toLowerCase()}(${listed[2]!.match(/'(?:[^']|'')*'/g)?.join()})`;
  const text = type
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ ?([(,]) ?| (?=\))/g, '$1');
  return SYNONYMS.reduce((sum, [pattern, name]) => sum.replace(pattern, name), text);
}

/** Whether a type has a character set and a collation. */
export function isText(type: string): boolean {
  return /^((var)?char|(tiny|medium|long)?text|enum|set)\b/.test(normalType(type));
}

/** Whether it is an ENUM or a SET, whose values the server also takes for numbers: their places in the list. */
export function isListed(type: string): boolean {
  return /^(enum|set) *\(/i.test(type);
}

/** Whether it is TEXT or BLOB of any size, which no key can hold whole. */
export function isLong(type: string): boolean {
  return /^(tiny|medium|long)?(text|blob)$/i.test(type);
}

export function isNumber(type: string): boolean {
  return /^((tiny|small|medium|big)?int|decimal|float|double)\b/.test(normalType(type));
}

export function isMoment(type: string): boolean {
  return /^(datetime|timestamp)\b/i.test(type);
}

export function isSpatial(type: string): boolean {
  return /^((multi)?(point|linestring|polygon)|geometry|geom(etry)?collection)$/i.test(type);
}

/** The first number in the parentheses of a type or a call. */
export function sizeOf(type: string): number | undefined {
  const digits = /^[\w ]+\( *(\d+)/.exec(type)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
