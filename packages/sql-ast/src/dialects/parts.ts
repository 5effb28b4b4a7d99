import { UnsupportedError } from '../errors.js';
import type { Dialect } from './dialect.js';

/**
 * What a database brings for one package that needs SQL of its own, such as the catalogue for `schema`. That package
 * exports the part's interface, so a database needs only its types.
 */
export interface DatabasePart {
  /** The name of the plugin that uses it. */
  readonly for: string;
}

/**
 * A database's part for a plugin: the one that its dialect brings, or else the plugin's own for a dialect of that
 * name. Call it in `setup`, so that `use` fails where there is none.
 *
 * @example const part = partOf<SearchPart>(dialectOf(db), 'search', { postgres: fullText });
 */
export function partOf<Part extends DatabasePart>(
  dialect: Dialect,
  plugin: Part['for'],
  builtIn: Readonly<Partial<Record<string, Part>>> = {},
): Part {
  const brought = dialect.parts?.find((part): part is Part => part.for === plugin);
  const part = brought ?? (Object.hasOwn(builtIn, dialect.name) ? builtIn[dialect.name] : undefined);
  if (part) return part;
  const advice = `The dialect "${dialect.name}" has no part for "${plugin}" in its \`parts\`.`;
  throw new UnsupportedError(`the plugin ${plugin}`, dialect.title, advice);
}
