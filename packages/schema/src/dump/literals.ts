/** Characters that end a line, do not show, or reorder the text round them. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const SHORT: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text with what cannot be seen written as JavaScript escapes. It then has one line. */
export function visible(text: string): string {
  return text.replace(
    UNSEEN,
    (character) => SHORT[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
}

/** A string literal. Every name and value reaches generated source through this or `template`. */
export function literal(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return quote + visible(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`)) + quote;
}

/** SQL text as an expression: a template where it would need no escape, and otherwise `sql.raw`. */
export function template(text: string): string {
  const oneLine = text.replace(/[\n\t]/g, '');
  return /[`\\]|\$\{/.test(text) || visible(oneLine) !== oneLine
    ? `sql.raw(${literal(text)})`
    : `sql\`${text}\``;
}

/** A doc comment, as lines, or none for no text. */
export function docComment(text: string | null): string[] {
  if (!text?.trim()) return [];
  const lines = text
    .trim()
    .split(/\r\n?|\n/)
    // The compiler obeys these tags even in a doc comment.
    .map((line) =>
      visible(line.replaceAll('\t', '  ').trimEnd()).replace(/\*(?=\/)|@(?=ts-|internal|jsx)/gi, '$&\\'),
    );
  return lines.length === 1
    ? [`/** ${lines[0]} */`]
    : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

/** Source text by option name. What is undefined, null or false is left out. */
export type Fields = Readonly<Record<string, string | true | false | null | undefined>>;

/** An object literal, or undefined if it would be empty. */
export function object(fields: Fields): string | undefined {
  const given = Object.entries(fields).filter(([, value]) => value);
  return given.length > 0 ? `{ ${given.map(([key, value]) => `${key}: ${value}`).join(', ')} }` : undefined;
}

export function list(items: readonly string[]): string {
  return `[${items.join(', ')}]`;
}

/** A call, without the arguments that are undefined. */
export function call(callee: string, ...items: (string | undefined)[]): string {
  return `${callee}(${items.filter((item) => item !== undefined).join(', ')})`;
}

/** Indents items of source. An item's later lines are inside a template, and stay as they are. */
export function indent(items: readonly string[]): string[] {
  return items.map((item) => (item ? `  ${item}` : item));
}
