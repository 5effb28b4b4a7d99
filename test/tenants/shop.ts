import { postgres } from '@relset/adapter-pg';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { combine } from '@relset/plugin-combine';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { cachedModel, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { t, table } from '@relset/sql-ast';
import { homeSchema, portableSql } from '@relset/testing';
import { onTestFinished } from 'vitest';

export const TENANTS = [1, 2, 3, 4, 5, 6, 7, 8];
export const PROJECTS = [1, 2, 3];
/** Built in and without rights on tables, so that no test leaves a role on the server. */
const ROLE = 'pg_read_all_settings';

// Every tenant has the same ids, so whatever confuses two tenants finds a row to confuse.
function tablesSql(way, { schema = '', stage = 'text', instant = 'timestamp' }) {
  const tenant =
    way === 'setting' ? "default nullif(current_setting('app.tenant', true), '')::integer" : 'default 0';
  const common = `id integer not null, "tenantId" integer not null ${tenant}, owner integer not null`;
  const key = `primary key (${way === 'schema' ? '' : '"tenantId", '}id)`;
  return `create table ${schema}projects (${common}, stage ${stage} not null default 'open', ${key});
    create table ${schema}tasks (${common}, "projectId" integer not null, "kindId" integer not null, note text not null,
      "deletedAt" ${instant}, ${key});`;
}

function setUpSql(way, kind) {
  const instant = kind === 'postgres' ? 'timestamptz' : 'timestamp';
  const shared = 'create table kinds (id integer primary key); insert into kinds values (1), (2);';
  if (way === 'column') return shared + tablesSql(way, { instant });
  if (way === 'schema' && kind === 'mysql') {
    const each = (id) =>
      `drop schema if exists t${id}; create schema t${id}; ${tablesSql(way, { schema: `t${id}.` })}`;
    return shared + TENANTS.map(each).join('');
  }
  if (way === 'schema') {
    const each = (id) => `create schema t${id}; create type t${id}.stage as enum ('open', 'done');
      ${tablesSql(way, { schema: `t${id}.`, stage: `t${id}.stage`, instant })}`;
    return shared + TENANTS.map(each).join('');
  }
  const secure = (name) => `alter table ${name} enable row level security;
    create policy own on ${name} using ("tenantId" = nullif(current_setting('app.tenant', true), '')::integer);`;
  return `${shared} ${tablesSql(way, { instant })} ${secure('projects')} ${secure('tasks')}
    grant all on kinds, projects, tasks to ${ROLE}`;
}

const OPTIONS = {
  column: { column: 'tenantId' },
  schema: { schema: (id) => `t${id}` },
  setting: { setting: 'app.tenant', role: ROLE },
};

/** An application with every plugin that remembers or defers something, on a pool of two. */
export async function openShop(target, way, url = target.url) {
  const plain = target.connect();
  await plain.run(portableSql(target, setUpSql(way, target.kind)));
  const base =
    target.kind === 'postgres'
      ? connect(postgres({ url, max: 2 })).use(statementCache())
      : connect(target.adapter(target.kind === 'mysql' ? { max: 2 } : undefined));
  onTestFinished(() => base.close());
  const db = base
    .use(queryCache({ store: memoryStore() }))
    .use(tenants(OPTIONS[way]))
    .use(combine());

  const common = { id: t.integer().primaryKey(), tenantId: tenantColumn(t.integer()), owner: t.integer() };
  const projects = table('projects', { ...common, stage: t.custom('text').default('open') });
  const tasks = table('tasks', {
    ...common,
    projectId: t.integer(),
    kindId: t.integer(),
    note: t.text(),
    deletedAt: t.timestamp().nullable(),
  });
  const kinds = table(
    'kinds',
    { id: t.id() },
    target.kind === 'sqlite' ? {} : { schema: homeSchema(target) },
  );
  const modelOf = (definition) =>
    model(db, definition)
      .use(associations({ batch: true }))
      .use(identityMap())
      .use(cachedModel());

  class Task extends modelOf(tasks).use(paranoid({ defaultScope: true })) {
    get associations() {
      return { project: manyToOne(Project, { key: 'projectId' }) };
    }
  }
  class Project extends modelOf(projects) {
    get associations() {
      return { tasks: oneToMany(Task, { key: 'projectId' }) };
    }
  }
  class Kind extends modelOf(kinds) {
    get associations() {
      return { tasks: oneToMany(Task, { key: 'kindId' }) };
    }
  }

  /** A tenant's tasks as plain SQL finds them, past every plugin. */
  const stored = (id) =>
    plain
      .from(way === 'schema' ? { schema: `t${id}`, name: 'tasks' } : 'tasks')
      .where(way === 'schema' ? {} : { tenantId: id })
      .order('id')
      .all();
  const key = way === 'schema' ? ['id'] : ['tenantId', 'id'];
  return { db, projects, tasks, Task, Project, Kind, key, stored };
}
