/** Drops empty lines at the start and end, and takes the first line's indentation from every line. */
export function tidy(text: string): string {
  const lines = text.split(/\r\n?|\n/);
  const hasText = (line: string): boolean => line.trim() !== '';
  const kept = lines.slice(Math.max(lines.findIndex(hasText), 0), lines.findLastIndex(hasText) + 1);
  const indent = /^[ \t]*/.exec(kept[0] ?? '')![0];
  return kept.map((line) => line.slice(sharedLength(line, indent))).join('\n');
}

/** A line that is indented less than the first loses only what it has. */
function sharedLength(line: string, indent: string): number {
  let length = 0;
  while (length < indent.length && line[length] === indent[length]) length++;
  return length;
}
