import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const PREAL = here('../dist/preal.cjs');

const folder = mkdtempSync(join(tmpdir(), 'preal-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function scratch(name, text = '') {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(Math.floor(share * values.length), values.length - 1)];
}

export const median = (values) => quantile(values, 0.5);
export const ms = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;

/** Prints a row. `met` is left out where there is no goal. */
export function report(work, figure, goal = '', met = undefined) {
  console.log(`${work.padEnd(54)}${figure.padEnd(46)}${goal}${met === undefined ? '' : met ? ': met' : ': MISSED'}`);
  if (met === false) process.exitCode = 1;
}

const REPORT_MEMORY = scratch(
  'memory.cjs',
  "process.on('exit', () => require('fs').writeSync(3, String(process.resourceUsage().maxRSS)));",
);

/** The medians of the time and peak memory of `preal check`, which must find no error. */
export function check(file, runs) {
  const samples = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, output } = spawnSync(process.execPath, ['-r', REPORT_MEMORY, PREAL, 'check', file], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      maxBuffer: 2 ** 28,
    });
    if (status !== 0 || /undecided/.test(output[1]))
      throw new Error(`preal check failed:\n${String(output[1]).slice(0, 1000)}${output[2]}`);
    return { time: performance.now() - start, megabytes: Number(output[3]) / 1024 };
  });
  return { time: median(samples.map((sample) => sample.time)), megabytes: median(samples.map((sample) => sample.megabytes)) };
}
