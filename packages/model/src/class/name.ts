/** Minifiers give names of up to three characters, to which a bundler may add `$1`. */
const SHORT = /^[\w$]{1,3}(\$\d+)?$/;

/** What messages call a model: its class's name, and also its table if that name may be a minifier's. */
export function modelName(className: string, table: string): string {
  if (!className) return table;
  return SHORT.test(className) && !isNamedAfter(className, table) ? `${className}(${table})` : className;
}

/** As `Tag` is after `tags` or `album_tags`. One or two letters could be a part of any name by chance. */
function isNamedAfter(className: string, table: string): boolean {
  const name = className.toLowerCase();
  const forms = [name, `${name}s`, `${name}es`, name.replace(/y$/, 'ies')];
  const words = name.length < 3 ? [] : table.split(/[^a-z\d]+/i);
  return [table, ...words].some((word) => forms.includes(word.toLowerCase()));
}
