import { counted, formatBrief } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix } from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import { splitDelayedPolynomialPart } from '../../systems/split.js';
import { hasDelays, inputsOf, orderOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { hasDelay, inEntry, variableOf } from '../../systems/transfer.js';
import type { Transfer } from '../../systems/transfer.js';
import { firstNegative } from './common/feedthrough.js';
import { refuseNeutral } from './delayed/index.js';
import { badOption, fails, PAPERS } from './form.js';
import type { Failed, Outcome, TransferForm } from './form.js';

const SOURCE = `${PAPERS.descriptor}, Theorem 3`;
export const INNER_FORMS = ['companion', 'gilbert', 'bidiagonal', 'delayed', 'general'];

/** By power, and within that by delay. */
type PolynomialPart = readonly (readonly Matrix[])[];

/** After the inner states, `levels` groups of `width` states. Each is the shift or derivative of the group before, less its rows of B. */
function withChains(inner: StateSpace, levels: number, width: number): { E: Matrix; A: Q.Rational[][][] } {
  const n = orderOf(inner);
  const size = n + levels * width;
  const E = M.build(size, size, (i, j) => ((i < n ? i === j : j >= n && i === j + width) ? Q.ONE : Q.ZERO));
  const A = inner.A.map((matrix, delay) => {
    const whole = M.diagonal(indices(size).map(() => (delay === 0 ? Q.ONE : Q.ZERO)));
    M.place(whole, matrix, 0, 0);
    return whole;
  });
  return { E, A };
}

/** The added states hold each input and its shifts, and C weighs them. */
function shiftingInputs(inner: StateSpace, part: PolynomialPart): StateSpace {
  const [n, inputs] = [orderOf(inner), inputsOf(inner)];
  const { E, A } = withChains(inner, part.length, inputs);
  const B = M.zeros(E.length, inputs);
  M.place(A[0], inner.B[0], 0, n);
  M.place(B, M.scale(M.identity(inputs), Q.MINUS_ONE), n, 0);
  return { ...inner, E, A, B: [B], C: M.beside([inner.C, ...part.map(([matrix]) => matrix)]) };
}

/** C has no delays, so B weighs the inputs, and the added states sum up each output's polynomial part by Horner's rule. */
function summingOutputs(inner: StateSpace, part: PolynomialPart): StateSpace {
  const [n, outputs] = [orderOf(inner), outputsOf(inner)];
  const { E, A } = withChains(inner, part.length, outputs);
  const count = Math.max(inner.B.length, ...part.map((matrices) => matrices.length));
  const B = indices(count).map(() => M.zeros(E.length, inputsOf(inner)));
  inner.B.forEach((matrix, delay) => M.place(B[delay], matrix, 0, 0));
  part
    .toReversed()
    .forEach((matrices, level) =>
      matrices.forEach((matrix, delay) => M.place(B[delay], M.scale(matrix, Q.MINUS_ONE), n + level * outputs, 0)),
    );
  return { ...inner, E, A, B, C: M.beside([inner.C, M.zeros(outputs, E.length - n - outputs), M.identity(outputs)]) };
}

function refuseNegative({ domain, entries }: Transfer, part: PolynomialPart): Failed | undefined {
  for (const [power, matrices] of part.entries()) {
    const negative = firstNegative(matrices);
    if (!negative) continue;
    const x = variableOf(domain);
    const term = power === 0 ? 'constant term' : `term in ${power === 1 ? x : `${x}^${power}`}`;
    const where = `${negative.index > 0 ? 'delayed ' : ''}${term}${inEntry(entries, negative.entry)}`;
    const reason = `The polynomial part has the coefficient ${formatBrief(negative.value)} in its ${where}, and the descriptor form needs them all nonnegative.`;
    return fails(reason, [], { entry: negative.entry }, SOURCE);
  }
  return undefined;
}

/** Theorem 3 around any realization of the strictly proper part. */
function aroundPolynomialPart(transfer: Transfer, buildInner: (strictlyProper: Transfer) => Outcome): Outcome {
  const { polynomialPart, strictlyProper } = splitDelayedPolynomialPart(transfer);
  const refused = refuseNegative(transfer, polynomialPart);
  if (refused) return refused;
  const degree = polynomialPart.length - 1;
  const split = {
    title: 'Split',
    text: `The polynomial part has degree ${degree} and no negative coefficient. Taking it off leaves the strictly proper part.`,
    holds: true,
    source: SOURCE,
    formula: strictlyProper.entries,
  };
  const inner = buildInner(strictlyProper);
  const steps = [split, ...inner.steps];
  if (inner.status === 'undecided') return { ...inner, steps };
  // Derivatives of the input can make up for a negative response, so the inner witness proves nothing about the whole.
  if (inner.status !== 'built') {
    const reason = `Without the polynomial part, what is left of the transfer fails. ${inner.reason}`;
    return { ...inner, status: 'form-fails', reason, steps };
  }
  const [continuous, delayed] = [transfer.domain === 'continuous', hasDelay(transfer)];
  const system = (delayed ? summingOutputs : shiftingInputs)(inner.system, polynomialPart);
  const added = `The form adds ${counted(orderOf(system) - orderOf(inner.system), 'state')} at the end`;
  const notes = [
    delayed
      ? `${added} for the polynomial part; the negative entries of B are its coefficients, moved to the other side of their equations.`
      : `${added} for the input and its ${continuous ? 'derivatives' : 'future values'}; the -1 in B only copies the input.`,
  ];
  if (continuous && degree > 0)
    notes.push(`The system is positive for inputs whose derivatives up to order ${degree} are nonnegative too.`);
  return { status: 'built', system, rounded: inner.rounded, notes, steps };
}

export const descriptor: TransferForm = {
  name: 'descriptor',
  summary: 'A singular E around any inner form. For improper transfers whose polynomial part has no negative coefficient.',
  options: ['inner'],
  target: 'transfer',
  pattern: 'a standard system first, then states that take the input and shift or differentiate it through a singular E',
  build(transfer, { inner = 'general', dual, reversed, diagonal }, context) {
    if (!INNER_FORMS.includes(inner)) return badOption('inner', `The inner form must be one of ${INNER_FORMS.join(', ')}.`);
    const request = { form: inner, options: { dual, reversed, diagonal } };
    return refuseNeutral(transfer) ?? aroundPolynomialPart(transfer, (rest) => context.build(rest, request));
  },
  fits(system) {
    const { E, A } = system;
    if (!E || (system.domain === 'discrete' && hasDelays(system))) return false;
    const n = E.findIndex((row, i) => Q.isZero(row[i]));
    const isShift = (i: number, j: number): boolean => (i < n ? i === j : j >= n && j < i);
    return (
      n >= 0 &&
      E.every((row, i) => M.support(row).every((j) => isShift(i, j))) &&
      A.every((matrix, delay) => matrix.every((row, i) => i < n || M.support(row).every((j) => delay === 0 && i === j)))
    );
  },
};
