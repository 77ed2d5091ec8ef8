// Results as Markdown and plots.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustExecute, ROOT } from './measure.mjs';

export function table(header, rows) {
  const widths = header.map((_, at) =>
    Math.max(3, ...[header, ...rows].map((cells) => `${cells[at] ?? '–'}`.length)),
  );
  const line = (cells) =>
    `| ${widths.map((width, at) => `${cells[at] ?? '–'}`.padEnd(width)).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** @param targets Rows of `[job, target, measured, isMet]`. */
export function targetTable(targets) {
  const rows = targets.map(([job, target, measured, isMet]) => [
    job,
    target,
    measured,
    isMet ? 'met' : '**missed**',
  ]);
  return table(['Job', 'Target', 'Measured', ''], rows);
}

/** The same rows for the manual, which shows results and no targets. */
export const measuredTable = (targets) =>
  table(
    ['Job', 'Measured'],
    targets.map(([job, , measured]) => [job, measured]),
  );

/** @param panels By title, then by series: points of `[width, seconds]`. */
export function plot(panels) {
  const lines = [
    'set terminal svg size 960,340 font "sans-serif,13" background "white"',
    `set multiplot layout 1,${Object.keys(panels).length}`,
    'set logscale xy; set grid; set xrange [56:650]; set yrange [0.05:20000]',
    'set xtics (64,128,233,409,571); set xlabel "bits"; set ylabel "seconds"',
    'set key top left Left reverse samplen 2',
  ];
  for (const [title, series] of Object.entries(panels)) {
    const styles = Object.keys(series).map(
      (name) => `'-' with linespoints pt 7 ps 0.5 lw 2 title "${name}"`,
    );
    lines.push(`set title "${title}"`, `plot ${styles.join(', ')}`);
    for (const points of Object.values(series))
      lines.push(...points.map((point) => point.join(' ')), 'e');
    // The first panel's key serves all.
    lines.push('unset key');
  }
  return mustExecute(['gnuplot'], { input: `${lines.join('\n')}\nunset multiplot\n` });
}

/** @param series By name: the seconds of each job that was solved, ascending. */
export function cactusPlot(series) {
  const styles = Object.keys(series).map(
    (name) => `'-' with linespoints pt 7 ps 0.5 lw 2 title "${name}"`,
  );
  const lines = [
    'set terminal svg size 640,340 font "sans-serif,13" background "white"',
    'set logscale y; set grid; set xtics 1; set key top left Left reverse samplen 2',
    'set xlabel "multipliers proved"; set ylabel "seconds for each"',
    `plot ${styles.join(', ')}`,
    ...Object.values(series).flatMap((times) => [
      ...times.map((seconds, at) => `${at + 1} ${seconds}`),
      'e',
    ]),
  ];
  return mustExecute(['gnuplot'], { input: `${lines.join('\n')}\n` });
}

/** Replaces what stands between a suite's two marks in the manual. */
export function publish(suite, { markdown, svg }) {
  const page = join(ROOT, 'docs', 'benchmark.md');
  const [before, , after] = readFileSync(page, 'utf8').split(`<!-- ${suite} -->`);
  writeFileSync(page, [before, `\n\n${markdown}\n\n`, after].join(`<!-- ${suite} -->`));
  if (svg) writeFileSync(join(ROOT, 'docs', `benchmark-${suite}.svg`), svg);
}
