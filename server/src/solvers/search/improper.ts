/** An improper transfer as a proper one that is fed with the input and its derivatives (discrete: its future values). */
import * as B from '../../algebra/bivariate.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix } from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import type { Outcome } from '../forms/form.js';
import { delaysIn, orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { excessDegree } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import { undecided } from '../problem.js';
import { method } from './candidate.js';
import { findWitness } from './witness/index.js';

/** Of the budget, for all the witnesses that choose between the ways to write a column. */
const CHOICE_SHARE = 0.05;

/** An input, differentiated or shifted `power` times. */
interface Feed {
  readonly input: number;
  readonly power: number;
}

/** Proper G₀ … G_degree with entry = Σ x^k G_k. Only G_power has poles. With `splitsOffZero`, the Taylor terms at 0 go to the lower ones. */
function expand(entry: RationalFunction, degree: number, power: number, splitsOffZero: boolean): RationalFunction[] {
  const terms = indices(degree + 1).map(() => F.ZERO);
  let rest = entry;
  for (let k = 0; k < power; k++) {
    const below = B.coefficientOfX(rest.denominator, 0);
    if (splitsOffZero && P.degree(below) === 0) terms[k] = F.of(B.inW(B.coefficientOfX(rest.numerator, 0)), B.inW(below));
    rest = F.div(F.sub(rest, terms[k]), F.X);
  }
  for (let k = degree - power; k > 0; k--) {
    terms[power + k] = F.of(B.inW(B.coefficientOfX(rest.numerator, B.degreeInX(rest.denominator) + k)));
    rest = F.sub(rest, F.mul(terms[power + k], F.pow(F.X, k)));
  }
  return terms.with(power, rest);
}

/** The first way to write a column that has no witness. Unless the terms at 0 are split off, the result has integrators and is not stable. */
function expandColumn(
  column: readonly RationalFunction[],
  { domain }: Transfer,
  degree: number,
  budget: number,
): RationalFunction[][] | undefined {
  for (const splitsOffZero of [true, false]) {
    for (let power = splitsOffZero ? 0 : 1; power <= degree; power++) {
      const entries = column.map((entry) => expand(entry, degree, power, splitsOffZero));
      if (domain === 'discrete' || !findWitness({ domain, entries }, false, budget / (2 * degree + 1))) return entries;
    }
  }
  return undefined;
}

/** Adds a state for each input that is differentiated and each of its derivatives, and one for each output that reads a derivative late. */
function feedDerivatives(inner: StateSpace, feeds: readonly Feed[], inputs: number): StateSpace {
  const highest = indices(inputs).map((j) => Math.max(0, ...feeds.map(({ input, power }) => (input === j ? power : 0))));
  const added = indices(Math.max(...highest) + 1).flatMap((power) =>
    highest.flatMap((top, input) => (top >= Math.max(power, 1) ? [{ input, power }] : [])),
  );
  const [n, outputs] = [orderOf(inner), indices(inner.C.length)];
  const stateOf = ({ input, power }: Feed): number => n + added.findIndex((each) => each.input === input && each.power === power);
  const late = outputs.filter((i) => inner.D.slice(1).some((D) => feeds.some(({ power }, k) => power > 0 && !Q.isZero(D[i][k]))));
  const size = n + added.length + late.length;
  const family = (rows: number, columns: number): Q.Rational[][][] =>
    indices(Math.max(inner.A.length, inner.B.length, inner.D.length)).map(() => M.zeros(rows, columns));
  const [A, input, D] = [family(size, size), family(size, inputs), family(outputs.length, inputs)];
  const [E, C] = [M.zeros(size, size), M.zeros(outputs.length, size)];
  M.place(E, M.identity(n), 0, 0);
  M.place(C, inner.C, 0, 0);
  inner.A.forEach((matrix, delay) => M.place(A[delay], matrix, 0, 0));
  added.forEach((feed, k) => {
    A[0][n + k][n + k] = Q.ONE;
    if (feed.power === 0) input[0][n + k][feed.input] = Q.MINUS_ONE;
    else E[n + k][stateOf({ ...feed, power: feed.power - 1 })] = Q.ONE;
  });
  const lateState = (output: number): number => n + added.length + late.indexOf(output);
  for (const i of late) [A[0][lateState(i)][lateState(i)], C[i][lateState(i)]] = [Q.MINUS_ONE, Q.ONE];
  feeds.forEach((feed, k) => {
    const [state, isDirect] = [stateOf(feed), highest[feed.input] === 0];
    inner.B.forEach((matrix, delay) =>
      matrix.forEach((row, i) => (isDirect ? (input[delay][i][feed.input] = row[k]) : (A[delay][i][state] = row[k]))),
    );
    inner.D.forEach((matrix, delay) =>
      matrix.forEach((row, i) => {
        if (isDirect || (delay > 0 && feed.power === 0)) D[delay][i][feed.input] = row[k];
        else if (delay === 0) C[i][state] = row[k];
        else if (late.includes(i)) A[delay][lateState(i)][state] = row[k];
      }),
    );
  });
  const used = (matrices: Matrix[]): Matrix[] => matrices.slice(0, delaysIn(matrices) + 1);
  return { domain: inner.domain, E, A: used(A), B: used(input), C, D: used(D) };
}

/** For an improper transfer of retarded entries. */
export function aroundDerivatives(transfer: Transfer, budget: number, realizeProper: (proper: Transfer) => Outcome): Outcome {
  const { domain, entries } = transfer;
  const [degree, inputs] = [excessDegree(transfer), M.width(entries)];
  const columns = M.transpose(entries).map((column) => expandColumn(column, transfer, degree, (CHOICE_SHARE * budget) / inputs));
  if (!columns.every((column) => column !== undefined)) {
    const divided = degree === 1 ? 's' : `s^${degree}`;
    const reason = `No method applies to this improper transfer. Divided by ${divided} it has no positive realization to feed with a derivative of the input, but no input was found that makes its output negative.`;
    return undecided(reason);
  }
  const feeds = indices(inputs).flatMap((input) =>
    indices(degree + 1).flatMap((power) => (columns[input].some((terms) => !F.isZero(terms[power])) ? [{ input, power }] : [])),
  );
  const proper = entries.map((_, i) => feeds.map(({ input, power }) => columns[input][i][power]));
  const signals = domain === 'continuous' ? 'derivatives' : 'future values';
  const text = `The transfer is improper, so the input's ${signals} up to order ${degree} count as inputs too. From those that are used, the lowest first, this proper transfer leads to the output.`;
  const inner = realizeProper({ domain, entries: proper });
  const steps = [method('Improper part', text, proper), ...inner.steps];
  if (inner.status !== 'built') return { ...inner, ...('culprit' in inner && { culprit: undefined }), steps };
  const system = feedDerivatives(inner.system, feeds, inputs);
  const notes = [
    `The last ${orderOf(system) - orderOf(inner.system)} states hold the input and its ${signals}; the -1 in B only copies the input.`,
    ...(domain === 'continuous'
      ? [`The system is positive for inputs whose derivatives up to order ${degree} are nonnegative too.`]
      : []),
  ];
  return { status: 'built', system, notes, steps };
}
