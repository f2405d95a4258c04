// Runs what `preal export` prints in the real programs, and compares with the transfers as mathjs evaluates their text.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { abs, complex, evaluate, exp, subtract } from 'mathjs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { MODELS, SOURCE } from './models.js';

const FREQUENCIES = [0.1, 0.7, 1.3];
const folder = mkdtempSync(path.join(tmpdir(), 'preal-'));
afterAll(() => rmSync(folder, { recursive: true }));

function run(program, ...args) {
  return execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

function exportTo(format, file) {
  writeFileSync(path.join(folder, 'models.preal'), SOURCE);
  writeFileSync(
    path.join(folder, file),
    run(process.execPath, path.resolve('dist/preal.cjs'), 'export', 'models.preal', '--to', format),
  );
}

function expectedResponse({ transfer, sample = 1 }) {
  return FREQUENCIES.flatMap((omega) => {
    const value = evaluate(transfer, { s: complex(0, omega), z: exp(complex(0, omega * sample)) });
    return value.toArray?.().flat() ?? value;
  });
}

const PROGRAMS = [
  {
    format: 'matlab',
    extension: 'm',
    respond: (calls) => run('octave-cli', '--norc', '--quiet', '--eval', ['exported', ...calls].join('; ')),
  },
  {
    format: 'python',
    extension: 'py',
    respond: (calls) =>
      run(
        process.env.PREAL_PYTHON ?? 'python3',
        '-c',
        ['from exported import *', 'from response import response', ...calls].join('\n'),
      ),
  },
];

describe.each(PROGRAMS)('the $format export', ({ format, extension, respond }) => {
  let lines;
  beforeAll(() => {
    exportTo(format, `exported.${extension}`);
    cpSync(`test/programs/response.${extension}`, path.join(folder, `response.${extension}`));
    lines = respond(MODELS.map((model) => `response(${model[format]}, [${FREQUENCIES}])`)).split('\n');
  });

  it.each(MODELS)('has the frequency response of $name', (model) => {
    const [actual, expected] = [JSON.parse(lines[MODELS.indexOf(model)]), expectedResponse(model)];
    expect(actual).toHaveLength(expected.length);
    expected.forEach((value, k) => expect(abs(subtract(complex(...actual[k]), value))).toBeLessThan(1e-9 * abs(value)));
  });
});

it('typesets the LaTeX export with pdflatex', () => {
  exportTo('latex', 'exported.tex');
  expect(readFileSync(path.join(folder, 'exported.tex'), 'utf8').match(/\\begin\{align\*\}/g)).toHaveLength(MODELS.length);
  const document = String.raw`\documentclass{article}\usepackage{amsmath}\begin{document}\input{exported}\end{document}`;
  writeFileSync(path.join(folder, 'paper.tex'), document);
  expect(run('pdflatex', '-halt-on-error', 'paper.tex')).toContain('Output written on paper.pdf');
});
