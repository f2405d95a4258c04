/** The compartment models of pharmacokinetics: dosed, measured and emptied at compartment 1. */
import { bitsFor } from '../../../algebra/decimals.js';
import { roundToDigits } from '../../../algebra/format.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import { compareRealRoots, rootsOf, valueAt } from '../../../algebra/roots/index.js';
import { named, negate, ONE, sum, ZERO } from '../../../expression/build.js';
import type { Expression } from '../../../expression/tree.js';
import type { Ratio } from '../../../systems/markov.js';
import { continuedFraction } from '../common/continued-fraction.js';
import type { TransferForm } from '../form.js';
import type { Parameter } from '../../../verdicts/verdict.js';
import { fitsLinks, fromExponentials, oneOver } from './exponentials.js';
import type { PhysicalModel } from './exponentials.js';

/** Compartments count from 1, and 0 is the outside. */
interface Rate extends Parameter {
  readonly from: number;
  readonly to: number;
}

function rate(from: number, to: number, value: Rational): Rate {
  // k110 could be read in two ways.
  const name = from > 9 || to > 9 ? `k${from}_${to}` : `k${from}${to}`;
  const meaning = to === 0 ? 'rate of elimination from compartment 1' : `rate from compartment ${from} to ${to}`;
  return { name, value, meaning, from, to };
}

function compartments({ numerator, denominator }: Ratio, exchanges: readonly Rate[], text: string): PhysicalModel {
  const V1 = { name: 'V1', value: Q.inverse(P.leading(numerator)), meaning: 'volume of compartment 1' };
  // At rest, all that enters is eliminated: G(0) = 1/(V1·k10).
  const rates = [rate(1, 0, Q.div(denominator[0], Q.mul(numerator[0], V1.value))), ...exchanges];
  const n = P.degree(denominator);
  const A = M.zeros(n, n).map((row): Expression[] => row.map(() => ZERO));
  for (const each of exchanges) A[each.to - 1][each.from - 1] = named(each.name);
  A.forEach((row, i) => (row[i] = negate(sum(rates.flatMap(({ name, from }) => (from === i + 1 ? named(name) : []))))));
  return {
    parameters: [V1, ...rates.map(({ name, value, meaning }) => ({ name, value, meaning }))],
    A,
    fed: ONE,
    read: oneOver(V1),
    note: 'The states are amounts. The dose enters compartment 1, and the output is the concentration there.',
    step: {
      title: 'Rate constants',
      text: `The response starts at 1/V1, and the area under it is 1/(V1·k10).${n > 1 ? ` ${text}` : ''}`,
    },
  };
}

/** 1/(V1·G) = s + k10 + Σ k1j − Σ k1j·kj1/(s + kj1). */
export function mammillaryModel(ratio: Ratio, digits: number): PhysicalModel {
  const zeros = rootsOf(ratio.numerator).sort(compareRealRoots);
  const derivative = P.derivative(P.monic(ratio.numerator));
  const exchanges = zeros.flatMap((zero, k) => {
    const at = (a: P.Polynomial): Rational => valueAt(a, zero, bitsFor(digits + 2));
    const round = (value: Rational): Rational => (zero.exact ? value : roundToDigits(value, digits));
    return [
      rate(1, k + 2, round(Q.div(at(ratio.denominator), Q.mul(at(derivative), at(P.X))))),
      rate(k + 2, 1, round(Q.neg(at(P.X)))),
    ];
  });
  const text =
    'The rates back to compartment 1 are the zeros of the transfer G, negated. The rates out of it follow from the partial fractions of 1/G.';
  return { ...compartments(ratio, exchanges, text), rounded: zeros.some((zero) => !zero.exact) };
}

/** The last compartment has one way out, which gives the rates from the far end back. */
export function catenaryModel(ratio: Ratio): PhysicalModel {
  const levels = [...continuedFraction(ratio)];
  const exchanges: Rate[] = [];
  let onward = Q.ZERO;
  for (let i = levels.length; i > 1; i--) {
    const { gain, quotient } = levels[i - 1];
    const back = Q.sub(quotient[0], onward);
    onward = Q.div(gain, back);
    exchanges.unshift(rate(i - 1, i, onward), rate(i, i - 1, back));
  }
  return compartments(
    ratio,
    exchanges,
    'The other rates come from the continued fraction of the transfer, from the last compartment back.',
  );
}

export const mammillary: TransferForm = {
  name: 'mammillary',
  summary:
    'A central compartment that exchanges with each of the others: V1, k10, k12, k21, … For a sum of decaying exponentials.',
  options: [],
  target: 'transfer',
  physical: true,
  pattern: 'the input and the output at state 1, and flows only between that state and each of the others',
  build: (transfer, _, { digits }) => fromExponentials('mammillary', transfer, (ratio) => mammillaryModel(ratio, digits)),
  fits: (system) => fitsLinks(system, (i, j) => i === 0 || j === 0),
};

export const catenary: TransferForm = {
  name: 'catenary',
  summary:
    'Compartments in a line, dosed, measured and emptied at the first: V1, k10, k12, k21, k23, … For a sum of decaying exponentials.',
  options: [],
  target: 'transfer',
  physical: true,
  pattern: 'the input and the output at state 1, and flows only between neighbouring states',
  build: (transfer) => fromExponentials('catenary', transfer, catenaryModel),
  fits: (system) => fitsLinks(system, (i, j) => Math.abs(i - j) === 1),
};
