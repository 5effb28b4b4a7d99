/** Something wrong with a page. */
export interface Problem {
  readonly page: string;
  readonly line: number;
  readonly message: string;
}

/** A module made of code blocks. Every line keeps the number that it has on the page. */
export interface Module {
  /** All its blocks, for the type checker. */
  readonly checked: string;
  /** Without the blocks that cannot run. */
  readonly runnable: string;
}

export interface Page {
  readonly path: string;
  /** By file name. The joined blocks are `MAIN`. */
  readonly modules: ReadonlyMap<string, Module>;
  readonly problems: readonly Problem[];
}

interface Block {
  /** The line of its opening fence, from 1. */
  readonly line: number;
  readonly words: readonly string[];
  readonly code: string[];
}

export const MAIN = '__page.ts';

export function parsePage(path: string, markdown: string): Page {
  const problems: Problem[] = [];
  const files = new Map<string, { checked: string[]; runnable: string[] }>();
  for (const { line, words, code } of blocksOf(markdown)) {
    const [language, ...marks] = words;
    if (language !== 'ts' && language !== 'typescript') continue;
    const names = marks.map((mark) => /^file=((?:\w[\w.-]*\/)*\w[\w.-]*\.[cm]?ts)$/.exec(mark)?.[1]);
    const unknown = marks.find((mark, index) => mark !== 'no-run' && names[index] === undefined);
    if (unknown !== undefined) {
      problems.push({ page: path, line, message: `Unknown mark "${unknown}". Use no-run or file=NAME.ts.` });
    }
    const name = names.find(Boolean) ?? MAIN;
    const file = files.get(name) ?? { checked: [], runnable: [] };
    files.set(name, file);
    code.forEach((text, index) => {
      file.checked[line + index] = text;
      if (!marks.includes('no-run')) file.runnable[line + index] = text;
    });
  }
  const modules = new Map<string, Module>();
  for (const [name, { checked, runnable }] of files) {
    modules.set(name, { checked: checked.join('\n'), runnable: runnable.join('\n') });
  }
  return { path, modules, problems };
}

function blocksOf(markdown: string): Block[] {
  const blocks: Block[] = [];
  let open: { readonly indent: RegExp; readonly fence: string } | undefined;
  markdown.split(/\r?\n/).forEach((text, index) => {
    const [, indent = '', fence, info = ''] = /^( *)(`{3,}|~{3,})([^`]*)$/.exec(text) ?? [];
    if (!open) {
      if (fence === undefined) return;
      open = { indent: new RegExp(`^ {0,${indent.length}}`), fence };
      blocks.push({ line: index + 1, words: info.trim().split(/\s+/), code: [] });
    } else if (fence?.startsWith(open.fence) && info.trim() === '') {
      open = undefined;
    } else {
      blocks.at(-1)!.code.push(text.replace(open.indent, ''));
    }
  });
  return blocks;
}
