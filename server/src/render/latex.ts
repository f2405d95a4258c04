/** The pieces of LaTeX that the preview and the export share. */
import type { NamedMatrix, StateSpace } from '../systems/state-space.js';
import { delaysIn, namedMatrices } from '../systems/state-space.js';

/** Typesets a number that is spelled as in a file: `-52/27`, `0.5` or `1.5e-9`. */
export function latexNumber(text: string): string {
  return text.replace(/(\d+)\/(\d+)/, '\\frac{$1}{$2}').replace(/e(-?\d+)$/, ' \\cdot 10^{$1}');
}

export function latexMatrix(rows: readonly (readonly string[])[]): string {
  // Fractions in neighbouring rows touch at the usual spacing.
  const gap = rows.some((row) => row.some((cell) => cell.includes('\\dfrac')))
    ? '[1.1em]'
    : rows.some((row) => row.some((cell) => cell.includes('\\frac')))
      ? '[0.3em]'
      : '';
  return `\\begin{bmatrix}\n${rows.map((row) => `  ${row.join(' & ')}`).join(` \\\\${gap}\n`)}\n\\end{bmatrix}`;
}

/** `A`, or `A_{1}` for the matrix that a file calls `A1`. */
export function latexMatrixName({ name, letter, delay }: NamedMatrix): string {
  return name === letter ? letter : `${letter}_{${delay}}`;
}

/** The state and output equations, which say what the matrices mean. */
export function latexEquations(system: StateSpace): string[] {
  const continuous = system.domain === 'continuous';
  const time = continuous ? 't' : 'i';
  const matrices = namedMatrices(system);
  const term = (letter: 'A' | 'B' | 'D', signal: string): string => {
    const last = delaysIn(system[letter]);
    if (last > 0) return `\\sum_{k=0}^{${last}} ${letter}_k\\, ${signal}(${time} - k${continuous ? 'd' : ''})`;
    return `${latexMatrixName(matrices.find((matrix) => matrix.letter === letter)!)}\\, ${signal}(${time})`;
  };
  const next = `${system.E ? 'E\\, ' : ''}${continuous ? '\\dot{x}(t)' : 'x(i + 1)'}`;
  if (system.C.length === 0) return [`${next} = ${term('A', 'x')}`];
  if (system.A[0].length === 0) return [`y(${time}) = ${term('D', 'u')}`];
  return [`${next} = ${term('A', 'x')} + ${term('B', 'u')}`, `y(${time}) = C\\, x(${time}) + ${term('D', 'u')}`];
}
