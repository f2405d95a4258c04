import { counted } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { ratioOf } from '../../systems/markov.js';
import { overDenominator } from '../../systems/split.js';
import type { CommonFraction } from '../../systems/split.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Transfer } from '../../systems/transfer.js';
import { checkCoefficients } from './common/coefficients.js';
import { blockForEachRow, fitsRowBlocks } from './common/row-blocks.js';
import { fails, PAPERS } from './form.js';
import type { Outcome, TransferForm } from './form.js';

const SOURCE = `${PAPERS.singular}, Theorems 2 and 4`;

function singularBlock({ denominator, numerators }: CommonFraction<Polynomial>, delays: number): StateSpace {
  const period = delays + 1;
  spend(1000 * period);
  const padding = (period - (P.degree(denominator) % period)) % period;
  const n = numerators.every(P.isZero) ? 0 : (P.degree(denominator) + padding) / period + 1;
  const at = (a: Polynomial, state: number, delay: number): Q.Rational =>
    P.coefficient(a, period * state + delays - delay - padding);
  const A = indices(period).map((delay) =>
    M.build(n, n, (i, j) => (j === n - 1 ? Q.neg(at(denominator, i, delay)) : delay === delays && i === j + 1 ? Q.ONE : Q.ZERO)),
  );
  const B = indices(period).map((delay) => M.build(n, numerators.length, (i, j) => at(numerators[j], i, delay)));
  const E = M.diagonal(indices(n).map((i) => (i < n - 1 ? Q.ONE : Q.ZERO)));
  return { domain: 'discrete', ...(n > 0 && { E }), A, B, C: [M.unit(n, n - 1)], D: [M.zeros(1, numerators.length)] };
}

function buildSingular(transfer: Transfer, asked?: number): Outcome {
  if (transfer.domain === 'continuous')
    return fails('The singular form is for discrete systems, and this one is continuous.', []);
  const ratios = transfer.entries.flat().map(ratioOf);
  const needed = ratios.reduce((most, { numerator, denominator }) => Math.max(most, numerator.length - denominator.length), 0);
  const delays = asked ?? needed;
  if (delays < needed) {
    const reason = `A numerator's degree is ${needed} above its denominator's, so the singular form needs at least ${counted(needed, 'delay')}, not ${delays}.`;
    return fails(reason, [], { option: 'delays' }, `${PAPERS.singular}, (46)`);
  }
  const outcome = blockForEachRow(transfer, false, (view) => {
    const fractions = overDenominator(view.entries);
    const check = checkCoefficients(view, fractions, {
      form: 'singular',
      source: SOURCE,
      domain: 'discrete',
      numerator: 'numerator',
    });
    return 'status' in check ? check : { status: 'built', system: singularBlock(fractions, delays), steps: [check] };
  });
  if (outcome.status !== 'built') return outcome;
  const text = `With ${counted(delays, 'delay')}, numerator and denominator are multiplied by z until ${delays + 1} divides the denominator's degree.`;
  return {
    ...outcome,
    notes: ['The -1 belongs to an equation without dynamics, which gives the last state of its block as a nonnegative sum.'],
    steps: [{ title: 'Delays', text, source: `${PAPERS.singular}, Procedure 2` }, ...outcome.steps],
  };
}

export const singular: TransferForm = {
  name: 'singular',
  summary:
    'A singular E with delays in state and input, which trade states for delays. For discrete transfers, improper ones too.',
  options: ['delays'],
  target: 'transfer',
  pattern: 'an E that is the identity but for the last state of each block, and the coefficients in the last column of each A',
  build: (transfer, { delays }) => buildSingular(transfer, delays),
  fits(system, { delays }) {
    const { E = [], A, C } = system;
    const last = A.findLastIndex((matrix) => !M.isZero(matrix));
    const isRead = (state: number): boolean => C.some((row) => !Q.isZero(row[state]));
    const canonicalE =
      E.length === A[0].length && E.every((row, i) => row.every((entry, j) => Q.isZero(entry) === (i !== j || isRead(i))));
    const asAsked = delays === undefined || last < 0 || last === delays;
    return canonicalE && asAsked && fitsRowBlocks(system, (i, j, end, delay) => j === end || (delay === last && i === j + 1));
  },
};
