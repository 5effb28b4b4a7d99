const COMMENT = String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)`;
const TOKEN = new RegExp(
  String.raw`(${COMMENT})|'[^']*'?|"[^"]*"?|\x60[^\x60]*\x60?|\[[^\]]*\]?|[\w$\x80-\uffff]+|\S`,
  'g',
);
const TRIGGER = /^(explain (query plan )?)?create (temp |temporary )?trigger /i;

/**
 * The statements of a script. They run one by one, since the driver's `exec` cannot say how far it got, and
 * so could not go on after waiting for a lock. A trigger's body has semicolons, and ends at `; END`.
 */
export function* statementsOf(script: string): Generator<string> {
  let start = -1;
  let head = '';
  let [beforeLast, last] = ['', ''];
  for (const { 0: token, 1: comment, index } of script.matchAll(TOKEN)) {
    if (comment !== undefined || (token === ';' && start < 0)) continue;
    if (start < 0) [start, head] = [index, ''];
    if (token === ';' && (!TRIGGER.test(head) || (beforeLast === ';' && last.toLowerCase() === 'end'))) {
      yield script.slice(start, index);
      start = -1;
    }
    if (head.length < 50) head += `${token} `;
    [beforeLast, last] = [last, token];
  }
  if (start >= 0) yield script.slice(start);
}

/** The first word of a statement, in lower case. */
export function verbOf(statement: string): string {
  for (const [token, comment] of statement.matchAll(TOKEN)) {
    if (comment === undefined && token !== ';') return token.toLowerCase();
  }
  return '';
}
