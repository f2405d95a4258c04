import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import { coefficientsIn, isDenseList, mapTerms, termsIn, undelayed } from '../algebra/quasi/terms.js';
import type { InDelay } from '../algebra/quasi/terms.js';
import type { Domain, Entry } from './transfer.js';

/**
 * E x' = Σ Ak x(t − k·d) + Σ Bk u(t − k·d), y = C x + Σ Dk u(t − k·d), or its discrete twin, with delays of any length.
 * A, B and D each start with the undelayed matrix, even if it is zero. E is absent where it is the identity.
 * Order 0 has A = B = [[]] (one matrix without rows). A bare state matrix, the result of `metzler`, has no inputs or outputs.
 * The matrices hold numbers, unless T gives them expressions.
 */
export interface AnySystem<T extends readonly unknown[] = Matrix> {
  readonly domain: Domain;
  readonly E?: T;
  readonly A: InDelay<T>;
  readonly B: InDelay<T>;
  readonly C: T;
  readonly D: InDelay<T>;
}

/** A system whose A[k], B[k] and D[k] multiply w^k, as the solvers need it. Every discrete or undelayed system is one. */
export interface StateSpace extends AnySystem {
  readonly A: readonly Matrix[];
  readonly B: readonly Matrix[];
  readonly D: readonly Matrix[];
}

export type Letter = 'E' | 'A' | 'B' | 'C' | 'D';

export interface NamedMatrix {
  /** As written in a file: `A`, or `A0`, `A1`, … where there are delays. */
  readonly name: string;
  readonly letter: Letter;
  /** Of the delay that it multiplies. */
  readonly power: bigint;
  readonly matrix: Matrix;
}

export function isDense(system: AnySystem): system is StateSpace {
  return isDenseList(system.A) && isDenseList(system.B) && isDenseList(system.D);
}

/** A system of the same kind, with the matrices of these letters changed. */
export function mapMatrices<S extends AnySystem>(
  system: S,
  changes: Partial<Record<Letter, (matrix: Matrix, power: bigint) => Matrix>>,
): S {
  const { E, A, B, C, D } = changes;
  return {
    ...system,
    ...(E && system.E && { E: E(system.E, 0n) }),
    ...(A && { A: mapTerms(system.A, A) }),
    ...(B && { B: mapTerms(system.B, B) }),
    ...(C && { C: C(system.C, 0n) }),
    ...(D && { D: mapTerms(system.D, D) }),
  };
}

export function orderOf(system: AnySystem): number {
  return undelayed(system.A).length;
}

export function inputsOf(system: AnySystem): number {
  return M.width(undelayed(system.D));
}

export function outputsOf(system: AnySystem): number {
  return undelayed(system.D).length;
}

/** A system without delays or E. */
export function standard(domain: Domain, A: Matrix, B: Matrix, C: Matrix, D: Matrix): StateSpace {
  return { domain, A: [A], B: [B], C, D: [D] };
}

export function bareStateMatrix(A: Matrix, domain: Domain = 'continuous'): StateSpace {
  return standard(domain, A, M.zeros(A.length, 0), [], []);
}

/** The highest index of a nonzero matrix, or 0. */
export function delaysIn(matrices: readonly Matrix[]): number {
  return Math.max(
    matrices.findLastIndex((matrix) => !M.isZero(matrix)),
    0,
  );
}

export function isDelayed(matrices: InDelay<Matrix>): boolean {
  return delaysIn(coefficientsIn(matrices)) > 0;
}

export function hasDelays(system: AnySystem): boolean {
  return [system.A, system.B, system.D].some(isDelayed);
}

/** The matrices in the order and under the names that a file gives them, without delayed ones that are zero. */
export function namedMatrices(system: StateSpace): (NamedMatrix & { readonly delay: number })[];
export function namedMatrices(system: AnySystem): NamedMatrix[];
export function namedMatrices(system: AnySystem): NamedMatrix[] {
  const delayed = hasDelays(system);
  const family = (letter: Letter, matrices: InDelay<Matrix>, numbered: boolean): NamedMatrix[] =>
    termsIn(matrices)
      .map(({ power, coefficient: matrix }, delay) => ({
        name: numbered ? `${letter}${power}` : letter,
        letter,
        power,
        delay,
        matrix,
      }))
      .filter(({ power, matrix }) => power === 0n || !M.isZero(matrix));
  if (outputsOf(system) === 0) return family('A', system.A, false);
  return [
    ...family('E', system.E ? [system.E] : [], false),
    ...family('A', system.A, delayed),
    ...family('B', system.B, delayed),
    ...family('C', [system.C], false),
    ...family('D', system.D, isDelayed(system.D)),
  ];
}

export function haveSameMatrices(a: AnySystem, b: AnySystem): boolean {
  const [left, right] = [namedMatrices(a), namedMatrices(b)];
  return (
    left.length === right.length &&
    left.every(({ name, matrix }, k) => name === right[k].name && M.equals(matrix, right[k].matrix))
  );
}

/** As in `A1`. Among delays that lie far apart, the number would be none that the user wrote. */
export function matrixName(system: AnySystem, { name, letter }: NamedMatrix): string {
  return isDense(system) ? name : letter;
}

/** As in `A1(2, 1)`, for the middle of a sentence. */
export function entryName(system: AnySystem, named: NamedMatrix, { row, column }: Entry, factor = ''): string {
  const name = `${factor}${matrixName(system, named)}(${row + 1}, ${column + 1})`;
  return isDense(system) || named.power === 0n ? name : `a delayed term of ${name}`;
}
