import ts from 'typescript';

export interface Asserted {
  /** The code with each claim turned into a call of `__claim`. No line has moved. */
  readonly code: string;
  readonly claimed: readonly number[];
  /** The lines of claims that follow no expression. */
  readonly stray: readonly number[];
}

const CLAIM = /^\/\/ ?=>(.*)$/s;

/** Finds the claims, `EXPR; // => VALUE`, with the parser, so that text in a string is never taken for one. */
export function assertClaims(source: string): Asserted {
  const file = ts.createSourceFile('page.ts', source, ts.ScriptTarget.Latest, true);
  const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  const edits: [start: number, end: number, text: string][] = [];
  const comments = new Set<number>();
  const claimed: number[] = [];

  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node)) return;
    const trailing = ts.getTrailingCommentRanges(source, node.end) ?? [];
    for (const { pos, end } of [...(ts.getLeadingCommentRanges(source, node.pos) ?? []), ...trailing]) {
      if (CLAIM.test(source.slice(pos, end))) comments.add(lineOf(pos));
    }
    const [comment] = trailing;
    const value = comment && CLAIM.exec(source.slice(comment.pos, comment.end))?.[1];
    if (comment && value?.trim() && ts.isExpressionStatement(node)) {
      const line = lineOf(comment.pos);
      claimed.push(line);
      edits.push([node.getStart(), node.getStart(), `__claim(${line}, (`]);
      edits.push([node.expression.end, comment.end, `), (${withoutComment(value)}));`]);
    }
    node.getChildren().forEach(visit);
  };
  visit(file);

  let code = source;
  for (const [start, end, text] of edits.sort(([a], [b]) => b - a))
    code = code.slice(0, start) + text + code.slice(end);
  return { code, claimed, stray: [...comments].filter((line) => !claimed.includes(line)) };
}

/** A value may be followed by a remark of its own. */
function withoutComment(value: string): string {
  const file = ts.createSourceFile('value.ts', `_ = ${value}`, ts.ScriptTarget.Latest);
  const end = file.statements.at(-1)!.end - '_ = '.length;
  return value.slice(0, end).replace(/;$/, '');
}
