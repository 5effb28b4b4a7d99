import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { SpanStatusCode } from '@opentelemetry/api';
import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { sql } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fate, open, patch, PIPELINE, POOLS } from './support.js';

const target = postgresTarget();
const exporter = new InMemorySpanExporter();
let started = 0;
const counter = { onStart: () => started++, onEnd() {}, async forceFlush() {}, async shutdown() {} };
const provider = new NodeTracerProvider({ spanProcessors: [counter, new SimpleSpanProcessor(exporter)] });
provider.register();
const instrumentation = new PgInstrumentation({ enabled: false });
instrumentation.setTracerProvider(provider);

/** Each kind of work, with its SQL and whether it fails. */
async function work(db) {
  await db.run('create table b (id integer)');
  expect(await db.query(sql`select ${41}::integer + 1`).get()).toBe(42);
  expect(await fate(db.run('select 1 / 0'))).toBe('DatabaseError');
  expect(await db.copyFrom('b', '1\n2\n')).toBe(2);
  expect(await fate(db.copyFrom('b', 'x\n', { format: 'csv' }))).toBe('DatabaseError');
  expect(await text(db.copyTo(sql`table b`))).toBe('1\n2\n');
  expect(await fate(text(db.copyTo(sql`table missing`)))).toBe('DatabaseError');
  const ids = [];
  for await (const { id } of db.from('b').stream({ batchSize: 1 })) ids.push(id);
  expect(ids).toEqual([1, 2]);
  return [
    [/select \$1::integer \+ 1/, false],
    [/^select 1 \/ 0/, true],
    [/^copy "b" from stdin$/, false],
    [/^copy "b" from stdin.*csv/, true],
    [/^copy .*table b/, false],
    [/^copy .*table missing/, true],
    [/^select .* from "b"$/, false],
  ];
}

describe.each([...POOLS, PIPELINE])('on %s', (kind) => {
  test.each([{}, { addSqlCommenterCommentToQueries: true }])(
    'OpenTelemetry gets spans that have SQL and end, with %j',
    async (config) => {
      instrumentation.setConfig(config);
      instrumentation.enable();
      onTestFinished(() => instrumentation.disable());
      // The instrumentation patches a module when it is required.
      const require = createRequire(import.meta.url);
      require('pg');
      require('pg/lib/client.js');
      exporter.reset();
      started = 0;
      const expected = await provider.getTracer('test').startActiveSpan('request', async (span) => {
        const result = await work(open(kind, target.url));
        span.end();
        return result;
      });
      await provider.forceFlush();
      const spans = exporter.getFinishedSpans();
      expect(spans).toHaveLength(started);
      const parent = spans.find(({ name }) => name === 'request').spanContext().spanId;
      for (const [pattern, fails] of expected) {
        const span = spans.find(({ attributes }) =>
          pattern.test(attributes['db.query.text'] ?? attributes['db.statement']),
        );
        expect([
          pattern,
          span?.status.code === SpanStatusCode.ERROR,
          span?.parentSpanContext?.spanId,
        ]).toEqual([pattern, fails, parent]);
      }
    },
  );

  test('a tracer that wraps the callback afterwards, as dd-trace does, hears of each end and can block', async () => {
    const [opened, ended] = [[], []];
    patch(
      pg.Client.prototype,
      'query',
      (query) =>
        function (config, ...rest) {
          if (config.text === 'select 13') return config.callback(new Error('blocked'));
          opened.push(config.text);
          const result = query.call(this, config, ...rest);
          const { callback } = config;
          config.callback = (error, answer) => (
            ended.push([config.text, Boolean(error)]),
            callback(error, answer)
          );
          return result;
        },
    );
    const db = open(kind, target.url);
    for (const [pattern, fails] of await work(db))
      expect(ended.find(([sql]) => pattern.test(sql))?.[1]).toBe(fails);
    expect(ended.map(([sql]) => sql)).toEqual(opened);
    await expect(db.run('select 13')).rejects.toThrow(/blocked/);
  });
});
