import { fork } from 'node:child_process';
import { once } from 'node:events';
import { rounds } from './selection.mjs';

const WARM_UP_CALLS = 8000;
const LONGEST_WARM_UP = 4000;
const SLICE = 70;
const WARM_UP = 800;

/** The first, second or third quartile. */
export function quartile(values, n) {
  return values.toSorted((a, b) => a - b)[Math.round(((values.length - 1) * n) / 4)];
}

/** The times with their median, and half their interquartile range as a share of it. */
export function summary(times) {
  const time = quartile(times, 2);
  return { times, time, spread: (quartile(times, 3) - quartile(times, 1)) / 2 / time };
}

/** A contender's process, which does nothing until it is asked. */
export class Contender {
  constructor({ name, module, options, group }, { folder, database, urls }) {
    this.name = name;
    this.group = group;
    // BENCH_NODE_OPTIONS passes flags such as --cpu-prof to the contenders.
    const execArgv = ['--expose-gc', ...(process.env.BENCH_NODE_OPTIONS?.split(' ') ?? [])];
    this.child = fork(
      new URL('worker.mjs', import.meta.url),
      [JSON.stringify({ module: `${folder}/${module}`, database, urls, options })],
      { execArgv },
    );
    this.exited = once(this.child, 'exit');
    this.ready = this.answer().then((names) => (this.offers = names));
  }

  async answer() {
    const died = this.exited.then(() => Promise.reject(new Error(`${this.name} has ended.`)));
    return (await Promise.race([once(this.child, 'message'), died]))[0];
  }

  ask(command, name, settings) {
    this.child.send({ command, name, settings });
    return this.answer();
  }

  async stop() {
    if (this.child.connected) this.child.disconnect();
    await this.exited;
  }
}

/** Checks that the contenders agree, warms them up, and times them in alternating rounds. */
export async function measure(work, contenders) {
  const entries = contenders.flatMap((contender) =>
    [undefined, ...(work.variants ?? [])]
      .map((variant) => ({
        contender,
        variant,
        key: variant ? `${work.name}:${variant}` : work.name,
        times: [],
      }))
      .filter(({ key }) => contender.offers.includes(key)),
  );
  const digests = new Map();
  for (const { contender, variant, key } of entries) {
    if (variant !== 'tenth') digests.set(`${contender.name} ${key}`, await contender.ask('digest', key));
  }
  if (new Set(digests.values()).size > 1) {
    throw new Error(
      `The contenders give different data:\n${[...digests].map((pair) => pair.join(' ')).join('\n')}`,
    );
  }

  const time = ({ contender, key }, milliseconds) =>
    contender.ask('time', key, { milliseconds, parallel: work.parallel });
  // A request runs much code, which V8 optimizes only after some thousand calls, and the first work has it all to do.
  const [isMix, share] = [work.table === 'mix', work.first ? 2 : 1];
  const wanted = isMix ? share * WARM_UP_CALLS : Number.MIN_VALUE;
  const slice = Math.min(isMix ? WARM_UP / 2 : WARM_UP, 2 * SLICE * rounds(work.rounds));
  const calls = new Map(entries.map((entry) => [entry, 0]));
  // In turns, since a process that waits for all the others loses its idle connections and some of its optimized code.
  for (let spent = 0; spent < share * LONGEST_WARM_UP; spent += slice) {
    if ([...calls.values()].every((count) => count >= wanted)) break;
    for (const [entry, count] of calls) {
      const milliseconds = count < wanted ? slice : SLICE;
      calls.set(entry, count + (1000 * milliseconds) / (await time(entry, milliseconds)));
    }
  }
  for (let round = 0; round < rounds(work.rounds); round++) {
    for (const entry of round % 2 ? entries.toReversed() : entries)
      entry.times.push(await time(entry, SLICE));
  }

  const results = new Map();
  for (const { contender, variant, key, times } of entries) {
    results.set(variant ? `${contender.name} (${variant})` : contender.name, {
      group: contender.group,
      ...summary(times),
      memory: work.memory && contender.name === 'Relset' ? await contender.ask(work.memory, key) : undefined,
    });
  }
  return results;
}
