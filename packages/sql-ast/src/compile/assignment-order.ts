import { supports } from '../dialects/dialect.js';
import type { AssignmentNode } from '../nodes/statement-nodes.js';
import { someNode } from '../nodes/transform.js';
import type { Compiler } from './compiler.js';

/**
 * Assignments in an order in which each value sees the row as it was, also where a database assigns one after
 * another. Undefined if there is no such order, as when two columns are swapped.
 */
export function inSafeOrder(
  c: Compiler,
  set: readonly AssignmentNode[],
  alias: string,
): readonly AssignmentNode[] | undefined {
  if (set.length < 2 || supports(c.dialect, 'simultaneous assignment')) return set;
  const computed = set.filter(({ value }) => value.kind !== 'value');
  if (computed.length === 0) return set;
  const left = new Set(set);
  const ordered: AssignmentNode[] = [];
  const isRead = (item: AssignmentNode): boolean =>
    computed.some((other) => other !== item && left.has(other) && mayRead(other, item, alias));
  while (left.size > 0) {
    const next = [...left].find((item) => !isRead(item));
    if (!next) return undefined;
    left.delete(next);
    ordered.push(next);
  }
  return ordered;
}

function mayRead({ value }: AssignmentNode, { column }: AssignmentNode, alias: string): boolean {
  const name = column.name.toLowerCase();
  // A generated column follows the columns from which it is computed.
  const isGenerated = (property: string): boolean => !!column.owner?.columns.get(property)?.generated;
  return someNode(value, (node) => {
    if (node.kind === 'column' || node.kind === 'name') {
      const same = node.property.toLowerCase() === column.property.toLowerCase();
      return (node.table ?? alias) === alias && (same || isGenerated(node.property));
    }
    const texts = node.kind === 'raw' ? node.parts : node.kind === 'identifier' ? node.names : [];
    return texts.some((text) => hasWord(text.toLowerCase(), name));
  });
}

function hasWord(text: string, word: string): boolean {
  return new RegExp(`(?<!\\w)${word.replace(/[^\w\s]/g, '\\$&')}(?!\\w)`).test(text);
}
