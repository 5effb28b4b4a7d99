// What the command line and the environment ask for.
const [work = '', contenders = ''] = process.argv.slice(2);
const asked = process.env.BENCH_ROUNDS;
if (asked !== undefined && !/^[1-9]\d*$/.test(asked)) {
  throw new Error(`BENCH_ROUNDS must be a whole number above 0, not "${asked}".`);
}

export const wantsWork = (id) => new RegExp(work).test(id);
export const wantsContender = ({ name }) => new RegExp(contenders).test(name);
export const rounds = (usual = 21) => Number(asked ?? usual);

/** Whether every contender runs for the usual time, without flags such as a profiler's. */
export const isFullRun = contenders === '' && asked === undefined && !process.env.BENCH_NODE_OPTIONS;
