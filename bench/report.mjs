import { figure, MACHINE, TITLES } from './format.mjs';
import { quartile } from './measure.mjs';
import { SUITES, TARGETS } from './plan.mjs';

const WORK = SUITES.flatMap((suite) => suite.work);
const UNITS = {
  reads: ['microseconds', 1],
  bulk: ['milliseconds', 1000],
  mix: ['microseconds a request', 1],
};

function markdown(head, rows) {
  return [head, head.map((_, index) => (index ? '--:' : '---')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

const timed = ({ time, spread }, divisor = 1) => `${figure(time / divisor)} ±${Math.round(spread * 100)}%`;

function timings(results, database, table) {
  const columns = WORK.filter((work) => work.table === table && results.has(`${database}/${work.name}`));
  const cells = columns.map((work) => results.get(`${database}/${work.name}`));
  const names = [...new Set(cells.flatMap((cell) => [...cell.keys()]))].filter(
    (name) => !name.endsWith('(tenth)'),
  );
  if (names.length === 0) return [];
  const [unit, divisor] = UNITS[table];
  const cell = (result) => (result ? timed(result, divisor) : '');
  const rows = names.map((name) => [name, ...cells.map((each) => cell(each.get(name)))]);
  return [markdown([`${TITLES[database]}, ${unit}`, ...columns.map((work) => work.title)], rows)];
}

/** The name and result of a contender, or of the fastest in a group, if it ran. */
function pick(result, wanted) {
  return [...(result ?? [])]
    .filter(([name, { group }]) => name === wanted || group === wanted)
    .sort(([, a], [, b]) => a.time - b.time)[0];
}

function target(results, { id, self = 'Relset', other, unit = 'time', limit }) {
  const sides = [self, other].map((wanted) => pick(results.get(id), wanted));
  if (sides.includes(undefined)) return [];
  const [[own, mine], [rival, theirs]] = sides;
  const compared = `${own === self ? own : `${self}: ${own}`} / ${rival}`;
  // Round by round, so that a slow spell of the machine counts for both.
  const ratio =
    unit === 'time'
      ? quartile(
          mine.times.map((time, round) => time / theirs.times[round]),
          2,
        )
      : mine.memory / theirs.memory;
  const [database, name] = id.split('/');
  const work = `${TITLES[database]}: ${WORK.find((each) => each.name === name).title}${unit === 'time' ? '' : `, ${unit}`}`;
  return [[work, compared, ratio.toFixed(2), limit, ratio <= limit ? 'met' : '**missed**']];
}

function starting(programs) {
  if (programs.length === 0) return [];
  const head = [
    'Small program',
    'start to first row, ms',
    'bundled, ms',
    'minified bundle, kB',
    'gzipped, kB',
  ];
  const rows = programs.map(({ name, installed, bundled, bytes, gzipped }) => [
    name,
    timed(installed),
    timed(bundled),
    figure(bytes / 1000),
    figure(gzipped / 1000),
  ]);
  return [markdown(head, rows)];
}

/** The results as Markdown: medians with half their interquartile range, and then the targets. */
export function report(results, programs) {
  const targets = TARGETS.flatMap((each) => target(results, each));
  return [
    MACHINE,
    ...Object.keys(TITLES).flatMap((database) =>
      Object.keys(UNITS).flatMap((table) => timings(results, database, table)),
    ),
    ...starting(programs),
    ...(targets.length > 0 ? [markdown(['Work', 'Compared', 'Ratio', 'Target', ''], targets)] : []),
  ].join('\n\n');
}
