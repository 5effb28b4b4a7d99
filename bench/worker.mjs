// One contender's process. Its module gives an object of work: a function, or `{ run, before, data }`, where
// `before` is not timed and `data` gives what is compared with the other contenders.
import { createHash } from 'node:crypto';
import { GCProfiler } from 'node:v8';

const { module, database, urls, options } = JSON.parse(process.argv[2]);
const { default: setUp } = await import(`./${module}.mjs`);
const offered = await setUp({ database, url: urls[database], urls, ...options });
const workOf = (name) => (typeof offered[name] === 'function' ? { run: offered[name] } : offered[name]);
let calls = 0;

/** Libraries differ in the order of keys, and in whether a decimal or a date is text. */
function normal(key, value) {
  if (key === 'unit_price') return Number(value);
  if (key.endsWith('_date')) return value && value.slice(0, 10);
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const commands = {
  async digest({ run, before, data = (result) => result }) {
    await before?.();
    const text = JSON.stringify(await data(await run(42)), normal);
    if (text.length < 8) throw new Error(`The work gave no data: ${text}`);
    return createHash('sha256').update(text).digest('hex');
  },

  /** Microseconds a call, over at least `milliseconds`. */
  async time({ run, before }, { milliseconds, parallel = 1 }) {
    await before?.();
    const [first, start] = [calls, performance.now()];
    const loop = async () => {
      do await run(calls++);
      while (!before && performance.now() - start < milliseconds);
    };
    await Promise.all(Array.from({ length: parallel }, loop));
    return ((performance.now() - start) * 1000) / (calls - first);
  },

  /** The bytes that a result keeps alive. */
  async retained({ run }) {
    const start = heap();
    const results = [];
    while (results.length < 10) results.push(await run(0));
    return (heap() - start) / results.length;
  },

  /** All bytes that a call allocates on the heap, which bounds its peak. */
  async allocated({ run, before }) {
    await before?.();
    const start = heap();
    const profiler = new GCProfiler();
    profiler.start();
    await run(0);
    const used = (moment) => moment.heapStatistics.usedHeapSize;
    const freed = profiler
      .stop()
      .statistics.reduce((sum, gc) => sum + used(gc.beforeGC) - used(gc.afterGC), 0);
    return process.memoryUsage().heapUsed - start + freed;
  },
};

process.on('message', async ({ command, name, settings }) =>
  process.send(await commands[command](workOf(name), settings)),
);
process.on('disconnect', () => process.exit());
process.send(Object.keys(offered));
