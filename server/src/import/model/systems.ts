/** Systems from coefficients, roots and matrices, and their delays. */
import { counted } from '../../algebra/format.js';
import { refuse } from '../refusal.js';
import { diagonalMatrix, entrywiseProduct, inverse, opaque, product, sum } from './arithmetic.js';
import * as f from './formula.js';
import type { Expression } from '../../expression/tree.js';
import {
  entriesOf,
  gridOf,
  inheriting,
  isCurve,
  isScalar,
  numberOf,
  numbersOf,
  scalar,
  sizeOf,
  transpose,
  writtenOut,
} from './value.js';
import type { SystemMatrices, Quantity, Time, CodeValue } from './value.js';

export const CONTINUOUS: Time = { variable: 's' };

export function variableOf(time: Time): Quantity {
  return scalar(f.named(time.variable ?? 's'), time);
}

export function asSystem(gain: Quantity, time: Time): Quantity {
  return { ...inheriting(gain, [variableOf(time)]), style: 'matrix' };
}

/** The right side of `G(s) = …` or `C(t) = …`. */
export function asFunctionOf(value: Quantity, variable: NonNullable<Time['variable']>): Quantity {
  if (isCurve({ time: { variable } }) && !value.time) refuse('This curve does not depend on time. Write * between its factors.');
  return asSystem(value, { variable });
}

function polynomialOf(value: CodeValue, x: Expression): Expression {
  const coefficients = entriesOf(value);
  if (coefficients.length === 0) refuse('A polynomial needs at least one coefficient.');
  return numbersOf(value).polynomial?.(x) ?? f.series(coefficients, x, (k) => coefficients.length - 1 - k);
}

/** The coefficients of a product, which remember its factors. */
export function convolution(a: CodeValue, b: CodeValue, style: Quantity['style']): Quantity {
  const [left, right] = [entriesOf(a), entriesOf(b)];
  const row = writtenOut(1, left.length + right.length - 1, style, (_, k) =>
    f.sum(left.map((first, i) => f.term(first, right[k - i] ?? f.ZERO))),
  );
  return { ...row, polynomial: (x) => f.multiply(polynomialOf(a, x), polynomialOf(b, x)) };
}

/** With `isRising`, the coefficients are those of 1, z^-1, z^-2 and so on. */
export function ratio(numerator: CodeValue, denominator: CodeValue, time: Time, isRising = false): Expression {
  const x = variableOf(time).formula;
  const parts = [numerator, denominator];
  if (isRising) return parts.map((part) => f.series(entriesOf(part), x, (k) => -k)).reduce(f.divide);
  const rows = parts.map(numbersOf).map((part) => (part.columns === 1 ? transpose(part) : part));
  // Coefficients that have a name keep it.
  const hasName = rows.some((row) => row.rows === 1 && row.columns > 1 && !row.isWrittenOut);
  if (hasName && rows.every((row) => row.rows === 1 && row.columns > 0))
    return f.call('tf', ...rows.map(({ formula }) => formula));
  return f.divide(polynomialOf(numerator, x), polynomialOf(denominator, x));
}

/** A factor for each real root, and one for each pair of complex ones. */
function factorsOf(roots: CodeValue, x: Expression): Expression {
  const items =
    roots.kind === 'list' ? roots.items : roots.kind === 'complex' ? [roots] : entriesOf(roots).map((root) => scalar(root));
  const unpaired: Extract<CodeValue, { kind: 'complex' }>[] = [];
  const factors = items.map((root) => {
    if (root.kind !== 'complex') return f.subtract(x, numberOf(root));
    if (f.isZero(root.imaginary)) return f.subtract(x, root.real);
    const match = unpaired.findIndex(
      (other) => f.areSame(other.real, root.real) && f.areSame(other.imaginary, f.negate(root.imaginary)),
    );
    if (match < 0) return (unpaired.push(root), f.ONE);
    unpaired.splice(match, 1);
    const two = f.integer(2);
    return f.add(
      f.power(f.subtract(x, root.real), two),
      f.power(root.imaginary.kind === 'negative' ? root.imaginary.inner : root.imaginary, two),
    );
  });
  if (unpaired.length > 0) refuse('A complex zero or pole needs its conjugate, written with the same digits.');
  return factors.reduce(f.multiply, f.ONE);
}

export function factored(zeros: CodeValue, poles: CodeValue, gain: CodeValue, time: Time): Expression {
  const x = variableOf(time).formula;
  const rows = [zeros, poles]
    .map((roots) => (roots.kind === 'list' && (roots.array || roots.items.length === 0) ? numbersOf(roots) : roots))
    .flatMap((roots) => (roots.kind === 'quantity' && !roots.time && roots.rows <= 1 ? [roots] : []));
  if (rows.length === 2 && rows.some((row) => row.columns > 1 && !row.isWrittenOut)) {
    return f.call('zpk', ...rows.map(({ formula }) => formula), numberOf(gain));
  }
  return f.divide(f.multiply(numberOf(gain), factorsOf(zeros, x)), factorsOf(poles, x));
}

function isZero(a: Quantity): boolean {
  return a.rows * a.columns === 0 || (isScalar(a) && f.estimate(a.formula) === 0);
}

function withSizesChecked({ A, B, C, D, E }: SystemMatrices): SystemMatrices {
  const n = A.rows;
  // An array of one dimension is a row or a column, whichever fits.
  const input = B.style === 'vector' && n > 1 ? transpose(B) : B;
  const through = D && D.style === 'vector' && input.columns === 1 ? transpose(D) : D;
  const check = (name: string, matrix: Quantity | undefined, rows: number, columns: number): void => {
    if (matrix && (matrix.rows !== rows || matrix.columns !== columns || rows * columns === 0)) {
      refuse(`${name} is ${sizeOf(matrix)}, but in this system it must be ${rows || 1}×${columns || 1}.`);
    }
  };
  check('A', A, n, n);
  check('B', input, n, input.columns);
  check('C', C, C.rows, n);
  check('E', E, n, n);
  if (through && !isZero(through)) check('D', through, C.rows, input.columns);
  return { E, A, B: input, C, D: through && through.rows * through.columns > 0 ? through : undefined };
}

export function stateSpace(given: SystemMatrices, time: Time): Quantity {
  const matrices = withSizesChecked(given);
  const { A, B, C, E } = matrices;
  const D = matrices.D && !isZero(matrices.D) ? matrices.D : undefined;
  let formula = f.call('ss', A.formula, B.formula, C.formula, D?.formula ?? f.ZERO);
  if (E) {
    const pencil = sum(entrywiseProduct(variableOf(time), E), A, f.subtract);
    formula = f.add(product(product(C, inverse(pencil)), B).formula, D?.formula ?? f.ZERO);
  }
  return { ...asSystem(opaque(formula, C.rows, B.columns, []), time), matrices };
}

export type DelayKind = 'input' | 'output' | 'entry';

/** Delays each input, each output or each entry: by a time, or in a discrete system by a number of steps. */
export function delayed(system: Quantity, kind: DelayKind, lengths: CodeValue): Quantity {
  const time = { ...system.time, variable: system.time?.variable ?? 's' };
  const x = variableOf(time).formula;
  const factorOf = (length: Expression): Expression => {
    if (f.estimate(length) < 0) refuse('A delay cannot be negative.');
    if (f.isZero(length)) return f.ONE;
    return time.variable === 'z' ? f.power(x, f.negate(length)) : f.call('exp', f.negate(f.multiply(length, x)));
  };
  const given = numbersOf(lengths);
  if (gridOf(given).every((row) => row.every(f.isZero))) return system;
  const delay = (a: Quantity): Quantity => {
    if (isScalar(given)) return product(a, scalar(factorOf(given.formula)));
    const times = (factor: Quantity['entry']): Quantity => entrywiseProduct(a, writtenOut(a.rows, a.columns, 'matrix', factor));
    if (kind === 'entry') {
      if (sizeOf(given) !== sizeOf(a)) refuse(`The system is ${sizeOf(a)}, but its delays are ${sizeOf(given)}.`);
      return times((i, j) => factorOf(given.entry(i, j)));
    }
    const factors = entriesOf(given).map(factorOf);
    const count = kind === 'input' ? a.columns : a.rows;
    if (factors.length !== count) refuse(`There are ${factors.length} delays for ${counted(count, kind)}.`);
    if (a.isWrittenOut) return times((i, j) => factors[kind === 'input' ? j : i]);
    const diagonal = diagonalMatrix(factors, 0, 'matrix');
    return kind === 'input' ? product(a, diagonal) : product(diagonal, a);
  };
  const result = { ...asSystem(delay(system), time), hasDelay: true };
  // B and D can hold delays, but C cannot.
  const { matrices } = system;
  if (!matrices || (kind !== 'input' && !isScalar(given))) return result;
  const D = matrices.D && !isZero(matrices.D) ? delay(matrices.D) : matrices.D;
  return { ...result, matrices: { ...matrices, B: delay(matrices.B), D } };
}

export function feedback(forward: Quantity, back: Quantity, isPositive: boolean): Quantity {
  if (forward.rows !== back.columns || forward.columns !== back.rows) {
    refuse(`A ${sizeOf(forward)} system cannot have a ${sizeOf(back)} one in its feedback path.`);
  }
  const formula = f.call('feedback', forward.formula, back.formula, ...(isPositive ? [f.numeral('+1')] : []));
  return asSystem(opaque(formula, forward.rows, forward.columns, [forward, back]), {});
}
