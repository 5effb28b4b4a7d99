import { figure, MACHINE, TITLES } from '../format.mjs';
import { CONTENDERS, WORK } from './plan.mjs';

const MARGIN = 16;
const NAMES = 250;
const COLUMN = 160;
const LONGEST_BAR = 112;
const ROW = 20;
const WIDTH = 2 * MARGIN + NAMES + WORK.length * COLUMN + 16;

// The chart has its own background, because a page's theme need not be the one that the media query sees.
const STYLE = `
  text { font: 12px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: #1f2328 }
  .title { font-size: 15px; font-weight: 600 }
  .heading { font-weight: 600 }
  .background { fill: #fff; stroke: #d1d9e0 }
  .relset { fill: #0969da }
  .other { fill: #8c959f }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .background { fill: #0d1117; stroke: #3d444d }
    .relset { fill: #4493f8 }
  }`;

const escape = (words) => words.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const text = (x, y, words, style) =>
  `<text x="${x}" y="${y}"${style ? ` class="${style}"` : ''}>${escape(words)}</text>`;
const left = (column) => MARGIN + NAMES + column * COLUMN;

/** A database's rows, each a function of its baseline. The bars of one column share a scale. */
function section(results, database) {
  const columns = WORK.map((work) => results.get(`${database}/${work.name}`));
  const slowest = columns.map((column) => Math.max(...[...column.values()].map(({ time }) => time)));
  const heading = (y) => [
    text(MARGIN, y, TITLES[database], 'heading'),
    ...WORK.map((work, index) => text(left(index), y, work.shortTitle ?? work.title, 'heading')),
  ];
  const bars = (name, style, y) =>
    columns.flatMap((column, index) => {
      const { time } = column.get(name);
      const width = Math.max(1, Math.round((time / slowest[index]) * LONGEST_BAR));
      return [
        `<rect x="${left(index)}" y="${y - 11}" width="${width}" height="13" rx="2" class="${style}"/>`,
        text(left(index) + width + 4, y, figure(time)),
      ];
    });
  const rows = CONTENDERS.filter(({ name, on }) => on.includes(database) && columns[0].has(name)).map(
    ({ name, module }) =>
      (y) => [text(MARGIN, y, name), ...bars(name, module === 'relset' ? 'relset' : 'other', y)],
  );
  return [heading, ...rows];
}

/** The mix's results as an SVG bar chart, or undefined unless all its work ran on every database. */
export function chart(results) {
  const databases = Object.keys(TITLES);
  const ids = databases.flatMap((database) => WORK.map((work) => `${database}/${work.name}`));
  if (!ids.every((id) => results.has(id))) return undefined;
  const title = 'Microseconds a request, with the JSON of the answer. Shorter is better.';
  const gap = () => [];
  const rows = [
    (y) => [text(MARGIN, y, title, 'title')],
    ...databases.flatMap((database) => [gap, ...section(results, database)]),
    gap,
    (y) => [text(MARGIN, y, `Medians on ${MACHINE}. Each column has its own scale.`)],
  ];
  const height = 2 * MARGIN + rows.length * ROW;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="6" class="background"/>`,
    ...rows.flatMap((row, index) => row(MARGIN + 14 + index * ROW)),
    '</svg>\n',
  ].join('\n');
}
