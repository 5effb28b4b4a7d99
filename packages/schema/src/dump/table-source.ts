import { columnName, type ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo, ConstraintInfo } from '../introspection/types.js';
import type { DumpContext, Numbering } from '../part/dump-part.js';
import { columnSource, impliedCheckOf, isSoleKey } from './column-source.js';
import {
  checkSource,
  columnList,
  commentSource,
  indexSource,
  keyOptions,
  referenceArguments,
} from './constraint-source.js';
import { call, docComment, indent, literal, object } from './literals.js';
import { BUILDERS, type NamedTable, type Reference } from './naming.js';

/** What differs between a definition that creates a table and one that an application reads and writes by. */
export interface Style {
  /** Exported, and with the database's comments as doc comments. */
  readonly forApplication: boolean;
  readonly references: readonly Reference[];
  /** The types that hold in place of the declared ones. */
  readonly types?: ReadonlyMap<ColumnInfo, ValueType> | undefined;
  numbering(column: ColumnInfo): Numbering;
}

/** The statement that defines a table, as lines. */
export function tableSource(dump: DumpContext, table: NamedTable, style: Style): string[] {
  const { info, naming } = table;
  const { refinements, constraints } = placeConstraints(dump, table, style);
  const columns = info.columns.flatMap((column) => {
    const property = table.properties.get(column.name)!;
    const comment = commentSource(table, column);
    const parts = [
      columnSource(dump, info, column, style.numbering(column), style.types?.get(column)),
      ...(refinements.get(column.name) ?? []),
      ...(comment ? [`comment(${comment})`] : []),
      ...(columnName(property, naming) === column.name ? [] : [`named(${literal(column.name)})`]),
    ];
    return [...docComment(style.forApplication ? column.comment : null), `${property}: ${parts.join('.')},`];
  });

  const schema = dump.schemaOf(info);
  const settings = {
    schema: schema && literal(schema),
    naming: naming && literal(naming),
    comment: commentSource(table, info),
  };
  const options =
    constraints.length === 0
      ? [object(settings) ? `}, ${object(settings)});` : '});']
      : [
          '}, {',
          ...indent([
            ...Object.entries(settings).flatMap(([key, value]) => (value ? [`${key}: ${value},`] : [])),
            `constraints: (${constraints.some((item) => item.includes('c.')) ? 'c' : ''}) => [`,
            ...indent(constraints.map((item) => `${item},`)),
            '],',
          ]),
          '});',
        ];
  return [
    ...docComment(style.forApplication ? info.comment : null),
    `${style.forApplication ? 'export ' : ''}const ${table.variable} = table(${literal(info.name)}, {`,
    ...indent(columns),
    ...options,
  ];
}

/** Puts each constraint on its column where it can stand there, and the others into `constraints`. */
function placeConstraints(
  dump: DumpContext,
  table: NamedTable,
  style: Style,
): { refinements: Map<string, string[]>; constraints: string[] } {
  const { info } = table;
  const refinements = new Map<string, string[]>();
  const constraints: string[] = [];
  const refine = (column: string, source: string): void =>
    void refinements.set(column, [...(refinements.get(column) ?? []), source]);

  if (info.primaryKey) {
    const options = keyOptions(dump, table, info.primaryKey, 'primaryKey');
    const sole = info.columns.find((column) => isSoleKey(info, column));
    if (sole && style.numbering(sole) === 'key') {
      if (options) refine(sole.name, call('primaryKey', options));
    } else if (sole && !sole.nullable) refine(sole.name, call('primaryKey', options));
    else constraints.push(call('primaryKey', columnList(table, info.primaryKey.columns), options));
  }

  const uniqueFits = columnTest(dump, table);
  for (const key of info.uniqueConstraints) {
    const options = keyOptions(dump, table, key, 'unique');
    if (uniqueFits(key)) refine(key.columns[0]!, call('unique', options));
    else constraints.push(call('unique', columnList(table, key.columns), options));
  }
  const referenceFits = columnTest(dump, table);
  for (const reference of style.references) {
    const { key } = reference;
    const rest = referenceArguments(dump, table, reference);
    if (referenceFits(key)) refine(key.columns[0]!, call('references', ...rest));
    else constraints.push(call('foreignKey', columnList(table, key.columns), ...rest));
  }

  const implied = info.columns.map((column) => impliedCheckOf(dump, info, column));
  constraints.push(
    ...info.checkConstraints
      .filter((check) => !implied.includes(check))
      .map((check) => checkSource(table, check)),
    ...info.indexes.filter(({ valid }) => valid).map((index) => indexSource(table, index)),
  );
  return { refinements, constraints };
}

/** Says, for the constraints of one kind in turn, whether each can stand on its column. */
function columnTest({ part }: DumpContext, { info }: NamedTable): (constraint: ConstraintInfo) => boolean {
  const used = new Set<number>();
  let last = -1;
  return ({ columns }) => {
    const position = info.columns.findIndex(({ name }) => name === columns[0]);
    // Unnamed constraints are known only by their order, which must therefore stay.
    const fits =
      columns.length === 1 && !used.has(position) && (part.unorderedConstraints || position > last);
    if (fits) used.add(position);
    last = fits ? position : Infinity;
    return fits;
  };
}

const TEXT_OR_COMMENT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\/\*[^]*?\*\//g;

/** The import of the builders that some source uses, as no line or one. */
export function builderImport(
  lines: readonly string[],
  builders = BUILDERS,
  from = '@relset/sql-ast',
): string[] {
  const code = lines.join('\n').replace(TEXT_OR_COMMENT, '``');
  const used = builders.filter((name) => new RegExp(`(?<![.\\p{ID_Continue}])${name}[(.\`]`, 'u').test(code));
  return used.length > 0 ? [`import { ${used.join(', ')} } from '${from}';`] : [];
}
