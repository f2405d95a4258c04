import { bitsFor } from '../../../algebra/decimals.js';
import * as ZX from '../../../algebra/factors/integer-polynomial.js';
import { formatBrief, formatRounded, roundToDigits } from '../../../algebra/format.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { formatRootAs, valueAt, vanishesAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { assemble, strictlyProperSystem } from '../../../systems/connect.js';
import type { Block } from '../../../systems/connect.js';
import { ratioOf } from '../../../systems/markov.js';
import { overDenominator } from '../../../systems/split.js';
import { inEntry, variableOf } from '../../../systems/transfer.js';
import type { Transfer } from '../../../systems/transfer.js';
import { firstNegative, standardForm } from '../common/feedthrough.js';
import { isPlain } from '../common/row-blocks.js';
import { diagonalPoles, entryWithPole, formatPoles } from '../common/poles.js';
import { fails, PAPERS } from '../form.js';
import type { Outcome, TransferForm } from '../form.js';
import type { Step } from '../../../verdicts/verdict.js';
import { nonnegativeFactors } from './nonnegative-factors.js';

const SOURCE = `${PAPERS.descriptor}, Theorem 7`;

/** The residue of an entry at any rational one of the transfer's poles, which are simple and `count` in number. */
function rationalResidues(entry: RationalFunction, count: number): (pole: Rational) => Polynomial {
  const { numerator, denominator } = ratioOf(entry);
  const [above, below] = [numerator, denominator].map(Q.overCommonDenominator);
  const slope = ZX.derivative(below.integers);
  // With as many coefficients as the slope, the numerator's value has the same power of the pole's denominator in it.
  const padded = slope.map((_, k) => above.integers[k] ?? 0n);
  const scale = Q.of(below.denominator, above.denominator);
  return ({ n, d }) => {
    if (P.degree(denominator) < count && ZX.homogeneousValue(below.integers, n, d) !== 0n) return P.ZERO;
    return P.constant(Q.mul(Q.of(ZX.homogeneousValue(padded, n, d), ZX.homogeneousValue(slope, n, d)), scale));
  };
}

/** Polynomials whose values at a simple irrational pole are the residues, times one positive factor very close to 1. */
function irrationalResidues(pole: Root, entries: Transfer['entries'], bits: number): Polynomial[][] {
  const { denominator, numerators } = overDenominator(
    entries.flat().map((entry) => (vanishesAt(ratioOf(entry).denominator, pole) ? entry : F.ZERO)),
  );
  const factor = Q.inverse(valueAt(P.derivative(denominator), pole, bits));
  return M.map(entries, (_, i, j) => P.scale(numerators[i * M.width(entries) + j], factor));
}

function buildGilbert(transfer: Transfer, digits: number): Outcome {
  const poles = diagonalPoles('gilbert', transfer);
  if ('status' in poles) return poles;
  const { domain, entries } = transfer;
  const x = variableOf(domain);
  const repeated = poles.find((pole) => pole.multiplicity > 1);
  if (repeated) {
    const reason = `The pole ${formatRootAs(x, repeated)} occurs ${repeated.multiplicity} times, and the gilbert form allows each pole only once.`;
    return fails(reason, [], entryWithPole(transfer, repeated), SOURCE);
  }
  const [outputs, inputs, bits] = [indices(entries.length), indices(M.width(entries)), bitsFor(digits)];
  const steps: Step[] = [
    {
      title: 'Poles',
      text: poles.length > 0 ? `The poles are real, and none is repeated: ${formatPoles(poles)}.` : 'There are no poles.',
      holds: true,
      source: SOURCE,
    },
  ];
  const residuesOf = M.map(entries, (entry) => (F.isZero(entry) ? undefined : rationalResidues(entry, poles.length)));
  const blocks: Block[] = [];
  for (const pole of poles) {
    const { exact } = pole;
    const round = (value: Rational): Rational => (exact ? value : roundToDigits(value, digits));
    const polynomials = exact
      ? M.map(residuesOf, (residueAt) => residueAt?.(exact) ?? P.ZERO)
      : irrationalResidues(pole, entries, bits);
    const residue = M.map(polynomials, (polynomial) => valueAt(polynomial, pole));
    const negative = firstNegative([residue]);
    const at = formatRootAs(x, pole);
    if (negative) {
      const value = exact ? formatBrief(negative.value) : `about ${formatRounded(negative.value)}`;
      const reason = `The residue at ${at} is ${value}${inEntry(entries, negative.entry)}, so the gilbert form has a negative entry.`;
      return fails(reason, steps, { entry: negative.entry }, SOURCE);
    }
    const { left, right } = nonnegativeFactors(polynomials, pole, bits);
    const A = M.diagonal(new Array<Rational>(right.length).fill(round(valueAt(P.X, pole, bits))));
    blocks.push({
      system: strictlyProperSystem(domain, A, M.map(right, round), M.map(left, round), inputs.length),
      outputs,
      inputs,
    });
    steps.push({
      title: `Residue at ${at}`,
      text: `It is nonnegative, and takes ${A.length === 1 ? 'one state' : `${A.length} states`}.`,
      holds: true,
      source: SOURCE,
      formula: M.map(residue, (value) => F.constant(exact ? value : roundToDigits(value, 6))),
    });
  }
  const system = assemble(domain, blocks, [M.zeros(outputs.length, inputs.length)]);
  return { status: 'built', system, rounded: poles.some((pole) => !pole.exact), steps };
}

export const gilbert: TransferForm = {
  name: 'gilbert',
  summary: 'A diagonal of poles, from partial fractions. For proper transfers with simple real poles and nonnegative residues.',
  options: [],
  target: 'transfer',
  pattern: 'a diagonal A',
  build: (transfer, _, { digits }) => standardForm('gilbert', transfer, (rest) => buildGilbert(rest, digits)),
  fits: (system) => isPlain(system) && system.A[0].every((row, i) => row.every((entry, j) => i === j || Q.isZero(entry))),
};
