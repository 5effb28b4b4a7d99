import { defineTables, type NamedTable, type Reference } from '@relset/schema/internal';
import type { Command } from '../context.js';
import { isUnique } from '../models/links.js';

export const diagramCommand: Command = {
  summary: 'Print the tables and their foreign keys as a Mermaid ER diagram',
  options: ['out', 'schema'],
  async run(context) {
    const { tables, warnings } = await defineTables(await context.database(), await context.scope());
    const qualified = new Set(tables.map(({ info }) => info.schema)).size > 1;
    const names = entityNames(tables, qualified);
    const lines = [
      ...tables.flatMap((table) => [`${names.get(table)} {`, ...attributes(table), '}']),
      ...tables.flatMap((table) =>
        table.references.map((reference) => {
          const label = quoted(reference.key.columns.join(', '));
          return `${names.get(reference.target)} ${cardinality(table, reference)} ${names.get(table)} : ${label}`;
        }),
      ),
    ];
    await context.deliver(`${['erDiagram', ...lines].join('\n  ')}\n`);
    context.warn(warnings);
  },
};

/** Mermaid has no escapes here, so two names may come out alike. They must not become one entity. */
function entityNames(tables: readonly NamedTable[], qualified: boolean): Map<NamedTable, string> {
  const taken = new Set<string>();
  return new Map(
    tables.map((table) => {
      const text = qualified ? `${table.info.schema}.${table.info.name}` : table.info.name;
      let name = quoted(text);
      for (let n = 2; taken.has(name); n++) name = quoted(`${text} (${n})`);
      taken.add(name);
      return [table, name];
    }),
  );
}

function attributes({ info }: NamedTable): string[] {
  return info.columns.map(({ name, type, primaryKey }) => {
    const keys = [
      primaryKey && 'PK',
      info.foreignKeys.some(({ columns }) => columns.includes(name)) && 'FK',
      info.uniqueConstraints.some(({ columns }) => columns.length === 1 && columns[0] === name) && 'UK',
    ];
    const parts = [
      word(type || 'any'),
      word(name),
      keys.filter(Boolean).join(', '),
      word(name) !== name && quoted(name),
    ];
    return `  ${parts.filter(Boolean).join(' ')}`;
  });
}

/** A solid line where the foreign key is part of the row's identity, and a dotted one elsewhere. */
function cardinality({ info }: NamedTable, { key }: Reference): string {
  const columns = info.columns.filter(({ name }) => key.columns.includes(name));
  const parent = columns.some(({ nullable }) => nullable) ? '|o' : '||';
  const line = columns.every(({ primaryKey }) => primaryKey) ? '--' : '..';
  return parent + line + (isUnique(info, key.columns) ? 'o|' : 'o{');
}

function quoted(text: string): string {
  return `"${text.replace(/["%\\~<>\p{C}\p{Zl}\p{Zp}]/gu, '_')}"`;
}

/** Text as a bare word of Mermaid's grammar, in which PK, FK and UK are keywords. */
function word(text: string): string {
  const plain = text.replace(/[^\w()[\]\u00c0-\u1fff\u3040-\ud7ff]+/g, '_');
  return /^(?:[\d()[\]]|(?:pk|fk|uk)\b)/i.test(plain) ? `_${plain}` : plain;
}
