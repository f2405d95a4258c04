/**
 * The transfer of matrices whose delays lie far apart. Their delayed flows are cut open, which leaves a system without delays,
 * and joined again one by one. So the work grows with the number of those flows, and not with their lengths.
 */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix } from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as G from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import type { QuasiPolynomial } from '../../algebra/quasi/polynomial.js';
import { undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { QuasiFunction, RationalFunction } from '../../algebra/rational-function.js';
import { attempt, spend } from '../../algebra/steps.js';
import { inputsOf, isDelayed, orderOf, outputsOf } from '../state-space.js';
import type { AnySystem, StateSpace } from '../state-space.js';
import { expand } from './expansion.js';
import { rankedSystem } from './surrogates.js';
import { DELAYED_LETTERS, powersOfSystem, termsOf } from './terms.js';
import type { MatrixTerm } from './terms.js';

/** The determinant of sE − A, and the transfer. */
export interface Solved<T extends QuasiFunction = QuasiFunction> {
  readonly determinant: () => QuasiPolynomial;
  readonly entries: readonly (readonly T[])[];
}

/** Undefined for an irregular pencil. */
export type DenseSolver = (system: StateSpace) => Solved<RationalFunction> | undefined;

/** Elimination can swell where many flows are delayed. Past these steps the expansion takes over, if it has at most so many terms. */
const [STEPS_TO_JOIN, MOST_EXPANDED] = [2e7, 600];
/** Joining so few delayed flows is always quick. */
const FEW_FLOWS = 2;

function polynomialAt(terms: readonly MatrixTerm[], row: number, column: number): QuasiPolynomial {
  return U.of(terms.map(({ power, coefficient }) => ({ power, coefficient: P.constant(coefficient[row][column]) })));
}

function inDelay(terms: readonly MatrixTerm[], row: number, column: number): QuasiFunction {
  return G.of(polynomialAt(terms, row, column));
}

/** Eliminates the first `count` unknowns of [K, L; M, N], which leaves N − M K⁻¹ L. The pivots multiply to det K. */
function eliminate(rows: QuasiFunction[][], count: number): { pivots: QuasiFunction[]; rest: QuasiFunction[][] } | undefined {
  const pivots: QuasiFunction[] = [];
  for (let k = 0; k < count; k++) {
    const found = rows.findIndex((row, i) => i >= k && i < count && !F.isZero(row[k]));
    if (found < 0) return undefined;
    [rows[k], rows[found]] = [rows[found], rows[k]];
    pivots.push(found === k ? rows[k][k] : G.neg(rows[k][k]));
    for (const row of rows.slice(k + 1).filter((each) => !F.isZero(each[k]))) {
      spend(100 * row.length);
      const factor = G.div(row[k], rows[k][k]);
      for (let j = k + 1; j < row.length; j++) row[j] = G.sub(row[j], G.mul(factor, rows[k][j]));
    }
  }
  return { pivots, rest: rows.slice(count).map((row) => row.slice(count)) };
}

function solved(system: AnySystem, rows: QuasiFunction[][], count: number, open: () => QuasiPolynomial): Solved | undefined {
  const done = eliminate(rows, count);
  const direct = termsOf(system, 'D');
  return (
    done && {
      determinant: () => G.partsOf(done.pivots.reduce(G.mul, G.of(open())))[0],
      entries: M.map(done.rest, (entry, i, j) => G.add(entry, inDelay(direct, i, j))),
    }
  );
}

/** For the rare equations that determine the states only with their delayed terms. */
function solveWhole(system: AnySystem): Solved | undefined {
  const [n, E, A, B] = [orderOf(system), system.E ?? M.identity(orderOf(system)), termsOf(system, 'A'), termsOf(system, 'B')];
  const rows = M.build(n + outputsOf(system), n + inputsOf(system), (i, j) => {
    if (i >= n) return j < n ? F.constant(Q.neg(system.C[i - n][j])) : F.ZERO;
    return j < n ? G.sub(F.ratio(P.scale(P.X, E[i][j])), inDelay(A, i, j)) : inDelay(B, i, j - n);
  });
  return solved(system, rows, n, () => U.ONE);
}

/** A column of a matrix that is not zero: one delayed copy of a state or an input. */
interface Copy {
  readonly source: number;
  readonly power: bigint;
  readonly column: M.Vector;
}

function copiesOf(terms: readonly MatrixTerm[]): Copy[] {
  return terms.flatMap(({ power, coefficient }) =>
    M.transpose(coefficient).flatMap((column, source) => (M.isZero([column]) ? [] : [{ source, power, column }])),
  );
}

function byCutting(system: AnySystem, solve: DenseSolver): Solved | undefined {
  const { domain, E, A, C } = system;
  const n = orderOf(system);
  const flows = copiesOf(termsOf(system, 'A').filter(({ power }) => power > 0n));
  const cut = [...new Set(flows.map(({ source }) => source))];
  const copies = [
    ...flows.map((flow) => ({ ...flow, source: cut.indexOf(flow.source) })),
    ...copiesOf(termsOf(system, 'B')).map((copy) => ({ ...copy, source: cut.length + copy.source })),
  ];
  const sensors: Matrix = [...cut.map((state) => M.unit(n, state)), ...C];
  const B = M.build(n, copies.length, (i, k) => copies[k].column[i]);
  const open = solve({
    domain,
    ...(E && { E }),
    A: [undelayed(A)],
    B: [B],
    C: sensors,
    D: [M.zeros(sensors.length, copies.length)],
  });
  if (!open) return solveWhole(system);
  const fed = indices(cut.length + inputsOf(system)).map((j) => indices(copies.length).filter((k) => copies[k].source === j));
  const rows = M.build(sensors.length, fed.length, (i, j) => {
    const gain = fed[j].reduce<QuasiFunction>(
      (sum, k) => G.add(sum, G.mul(open.entries[i][k], G.delay(copies[k].power))),
      F.ZERO,
    );
    return j >= cut.length ? gain : G.sub(i === j ? F.constant(Q.ONE) : F.ZERO, gain);
  });
  return solved(system, rows, cut.length, open.determinant);
}

function byExpansion(system: AnySystem): Solved {
  const n = orderOf(system);
  const [A, B, D] = DELAYED_LETTERS.map((letter) => termsOf(system, letter));
  const { determinant, numerators } = expand(
    M.build(n, n, (i, j) => polynomialAt(A, i, j)),
    M.build(n, inputsOf(system), (i, j) => polynomialAt(B, i, j)),
    M.map(system.C, (entry) => U.term(P.constant(entry))),
  );
  const entries = M.map(numerators, (numerator, i, j) => G.add(G.of(numerator, determinant), inDelay(D, i, j)));
  return { determinant: () => determinant, entries };
}

/** Undefined for an irregular pencil. */
export function solveDelayed(system: AnySystem, solve: DenseSolver): Solved | undefined {
  if (!isDelayed(system.A)) {
    // No path passes two delays, so their ranks will do.
    const [found, powers] = [solve(rankedSystem(system)), powersOfSystem(system)];
    return found && { ...found, entries: M.map(found.entries, (entry) => G.unranked(entry, powers)) };
  }
  const delays = termsOf(system, 'A').filter(({ power }) => power > 0n);
  // The products of up to n of the delays.
  const terms = delays.reduce((count, _, k) => (count * (orderOf(system) + k + 1)) / (k + 1), 1);
  if (system.E || copiesOf(delays).length <= FEW_FLOWS || terms > MOST_EXPANDED) return byCutting(system, solve);
  return attempt(STEPS_TO_JOIN, () => byCutting(system, solve)) ?? byExpansion(system);
}
