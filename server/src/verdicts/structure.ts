/** A declared form as plain data, and its matrices at values of its unknowns. */
import * as M from '../algebra/matrix.js';
import { coefficientsIn, isDenseList, mapTerms, termsIn } from '../algebra/quasi/terms.js';
import type { DelayTerm, InDelay } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { isNumber, numberOf } from '../expression/build.js';
import { evaluateExpression, whereDefined } from '../expression/compute.js';
import { namesOf, substitute } from '../expression/tree.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import type { AnySystem, StateSpace } from '../systems/state-space.js';

type Matrices = Pick<AnyStructure, 'A' | 'B' | 'C' | 'D' | 'deadTimes'>;

/** Its entries name only the unknowns. */
export interface AnyStructure extends Omit<AnySystem<ExpressionMatrix>, 'E'> {
  readonly name: string;
  /** Each stands for a nonnegative number. */
  readonly unknowns: readonly string[];
  readonly states?: readonly string[];
  /** The length of one delay, to write a continuous transfer with. Without it the delay is written w. */
  readonly delay?: Rational;
  /** Further terms of B and D, in continuous time. */
  readonly deadTimes?: readonly DeadTime[];
}

/** The terms that are delayed by the value of an unknown, as in K·u(t − lag). */
export interface DeadTime {
  readonly unknown: string;
  readonly B: ExpressionMatrix;
  readonly D: ExpressionMatrix;
}

/** A structure whose A[k], B[k] and D[k] multiply w^k, as the solver needs it. */
export interface Structure extends AnyStructure {
  readonly A: readonly ExpressionMatrix[];
  readonly B: readonly ExpressionMatrix[];
  readonly D: readonly ExpressionMatrix[];
}

export function isDenseStructure(structure: AnyStructure): structure is Structure {
  return isDenseList(structure.A) && isDenseList(structure.B) && isDenseList(structure.D);
}

/** The undelayed term, and the others that are not always zero. */
export function usedTerms(matrices: InDelay<ExpressionMatrix>): DelayTerm<ExpressionMatrix>[] {
  return termsIn(matrices).filter(
    ({ power, coefficient }) => power === 0n || coefficient.flat().some((a) => !isNumber(a, Q.ZERO)),
  );
}

export function namesInEntries({ A, B, C, D, deadTimes = [] }: Matrices): Set<string> {
  const matrices = [A, B, [C], D, ...deadTimes.map((term) => [term.B, term.D])].flatMap(coefficientsIn);
  return new Set(matrices.flat(2).flatMap(namesOf));
}

function mapMatrices<T>(
  { A, B, C, D }: Matrices,
  change: (matrix: ExpressionMatrix) => T[][],
): Omit<AnySystem<T[][]>, 'domain' | 'E'> {
  return { A: mapTerms(A, change), B: mapTerms(B, change), C: change(C), D: mapTerms(D, change) };
}

/** The form in which these unknowns are numbers. */
export function withKnown(structure: AnyStructure, known: ReadonlyMap<string, Rational>): AnyStructure {
  const numbers = new Map([...known].map(([name, value]) => [name, numberOf(value)]));
  const at = (matrix: ExpressionMatrix): Expression[][] =>
    M.map(matrix, (entry) => substitute(entry, (name) => numbers.get(name)));
  const deadTimes = structure.deadTimes?.map(({ unknown, B, D }) => ({ unknown, B: at(B), D: at(D) }));
  const unknowns = structure.unknowns.filter((name) => !known.has(name));
  return { ...structure, unknowns, ...mapMatrices(structure, at), ...(deadTimes && { deadTimes }) };
}

/** The matrices at these values of the unknowns, without the dead times. Undefined where an entry divides by zero. */
export function instantiate(structure: Structure, values: readonly Rational[]): StateSpace | undefined;
export function instantiate(structure: AnyStructure, values: readonly Rational[]): AnySystem | undefined;
export function instantiate(structure: AnyStructure, values: readonly Rational[]): AnySystem | undefined {
  const valueOf = (name: string): Rational => values[structure.unknowns.indexOf(name)];
  const at = (matrix: ExpressionMatrix): Rational[][] => M.map(matrix, (entry) => evaluateExpression(entry, valueOf));
  return whereDefined(() => ({ domain: structure.domain, ...mapMatrices(structure, at) }));
}
