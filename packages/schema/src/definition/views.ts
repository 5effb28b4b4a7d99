import { UsageError } from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  columnDefinition,
  type QueryNode,
  type TableNode,
} from '@relset/sql-ast/plugin';
import {
  type DdlContext,
  defineOperation,
  type Operation,
  type RelationName,
} from '../operations/operation.js';
import { keepingAttachments } from '../sqlite/stored-objects.js';
import { sameName } from '../sqlite/tokens.js';
import type { CreateViewOptions, DropViewOptions, Relation } from '../types.js';
import { need } from './abilities.js';
import { dropRelations } from './drop-table.js';
import { relationOf } from './names.js';
import { destinationOf, inlineQuery, queryNodeOf } from './query-sql.js';
import { Subject } from './subject.js';
import { temporarySchema } from './temporary.js';

interface CreateView extends CreateViewOptions {
  readonly view: TableNode;
  readonly query: QueryNode;
}

export function createViewOperation(
  view: Relation,
  query: unknown,
  options: CreateViewOptions = {},
): Operation {
  checkOptions('createView()', options, [
    'orReplace',
    'temporary',
    'materialized',
    'columns',
    'checkOption',
    'comment',
  ]);
  if (options.checkOption !== undefined)
    checkChoice('checkOption', options.checkOption, ['local', 'cascaded']);
  if (options.materialized && (options.orReplace || options.temporary || options.checkOption)) {
    throw new UsageError('A materialized view cannot have orReplace, temporary or checkOption.');
  }
  return createView({
    ...options,
    view: relationOf('createView', view),
    query: queryNodeOf('createView', query),
  });
}

export function dropViewOperation(
  views: Relation | readonly Relation[],
  options?: DropViewOptions,
): Operation {
  checkOptions('dropView()', options, ['ifExists', 'cascade', 'materialized']);
  return dropViews({ ...options, views: [views].flat().map((view) => relationOf('dropView', view)) });
}

const createView = defineOperation<CreateView>({
  action: 'createView',
  perform,
  reverse: ({ view, materialized, orReplace }) =>
    orReplace ? 'it does not say what it replaces' : [dropViews({ views: [view], materialized })],
});

const dropViews = defineOperation<DropViewOptions & { readonly views: readonly RelationName[] }>({
  action: 'dropView',
  async perform({ views, materialized, ...options }, ddl) {
    need(ddl.dialect, { 'materialized views': materialized, CASCADE: options.cascade });
    await dropRelations(ddl, materialized ? 'materialized view' : 'view', views, options);
  },
});

async function perform(data: CreateView, ddl: DdlContext): Promise<void> {
  const { view, materialized, temporary, orReplace, checkOption } = data;
  const { definition } = view;
  need(ddl.dialect, { 'materialized views': materialized, 'CHECK OPTION': checkOption });
  const subject = new Subject(ddl.dialect, view, temporary ? temporarySchema(ddl, view) : view.schema);
  const sqlite = ddl.dialect.name === 'sqlite';
  const type = materialized ? 'materialized view' : 'view';
  const destination =
    definition &&
    destinationOf(
      definition,
      (all, name, index) => all.find((column) => sameName(column.name, data.columns?.[index] ?? name)),
      data.columns === undefined,
    );
  const { text, properties } = await inlineQuery(ddl, data.query, destination);
  const columns =
    data.columns ?? (definition && properties?.map((key) => columnDefinition(definition, key).name));
  const words = [
    'create',
    orReplace && !sqlite && 'or replace',
    temporary ? `temporary ${type} ${subject.quote(view.name)}` : `${type} ${subject.quoted}`,
    columns && subject.list(columns),
    checkOption && `with (check_option = ${checkOption})`,
    `as ${text}`,
  ];
  const create = (): Promise<void> => ddl.run(words.filter(Boolean).join(' '));
  if (orReplace && sqlite) {
    const schema = subject.schema ?? 'main';
    await keepingAttachments(ddl, { schema, name: view.name }, async () => {
      await dropRelations(ddl, 'view', [{ schema, name: view.name }], { ifExists: true });
      await create();
    });
  } else {
    await create();
  }
  // SQLite looks at a view's query only when it is read.
  if (sqlite && !ddl.preview) await ddl.run(`select * from ${subject.quoted} limit 0`);

  ddl.created({
    type,
    table: subject.relation,
    name: view.name,
    comment: data.comment ?? definition?.comment,
  });
  for (const { name, comment } of definition?.columns.values() ?? []) {
    if (columns?.includes(name) ?? true)
      ddl.created({ type: 'column', table: subject.relation, name, comment });
  }
}
