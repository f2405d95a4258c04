/** Witnesses from the poles of one entry and from the course of its impulse response. */
import { formatBrief, formatRational } from '../../../algebra/format.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { formatRootAs, rootsOf, signAt } from '../../../algebra/roots/index.js';
import type { Root } from '../../../algebra/roots/index.js';
import { attempt } from '../../../algebra/steps.js';
import { ratioOf } from '../../../systems/markov.js';
import type { Ratio } from '../../../systems/markov.js';
import { variableOf } from '../../../systems/transfer.js';
import type { Domain } from '../../../systems/transfer.js';
import { poleMark } from '../../../verdicts/verdict.js';
import { dominance } from '../dominance.js';
import type { Dominance } from '../dominance.js';
import { subsequences } from '../splits/interleave.js';
import { conjugateModesWitness } from './conjugate-modes.js';
import { firstTermsWitness, negativeSample } from './first-terms.js';
import type { SampleIndex } from './first-terms.js';
import { ModalResponse } from './response.js';
import { findDip } from './scan.js';
import { touchingWitness } from './touching.js';
import { NEVER_NEGATIVE } from './witness.js';
import type { Witness } from './witness.js';

/** A negative value is a nicer witness than a pole, but not worth a wait once the pole is known. */
const STEPS_FOR_A_NICER_WITNESS = 2e7;
/** Round-off splits a repeated pole into a pair whose imaginary part stays below about this share of its real part. */
const NEARLY_REAL = 0.2;

/** How nearly a polynomial vanishes at a point, beside the size of its terms. */
function residual(a: P.Polynomial, re: number, im: number): number {
  let [x, y, size] = [0, 0, 0];
  for (const c of a.toReversed().map(Q.toFloat))
    [x, y, size] = [x * re - y * im + c, x * im + y * re, size * Math.hypot(re, im) + Math.abs(c)];
  return Math.hypot(x, y) / size;
}

function dominanceWitness(domain: Domain, ratio: Ratio, { kind, pole, real }: Extract<Dominance, { real?: Root }>): Witness {
  const x = variableOf(domain);
  const subject = pole.real ? `the pole ${formatRootAs(x, pole)} is` : `the poles ${formatRootAs(x, pole)} are`;
  const level = real && `the real pole ${formatRootAs(x, real)}`;
  const [fact, rule] = {
    continuous: {
      ahead: ['to the right of every real pole', 'The rightmost pole of a positive system is real.'],
      level: [
        `as far to the right as ${level}`,
        'The rightmost pole of a positive continuous-time system is real and stands alone.',
      ],
    },
    discrete: {
      ahead: ['larger in modulus than every positive pole', 'A positive system has a nonnegative pole of the largest modulus.'],
      level: [
        `as large in modulus as ${level}, at an angle that is no rational multiple of π`,
        'The largest poles of a positive system differ only by roots of unity.',
      ],
    },
  }[domain][kind];
  // Round-off can keep a pole from cancelling, or split a repeated real pole into a complex pair.
  const isNearlyReal = !pole.real && Math.abs(pole.im) < NEARLY_REAL * Math.abs(pole.re);
  const size = Math.min(residual(ratio.numerator, pole.re, pole.im), isNearlyReal ? residual(ratio.denominator, pole.re, 0) : 1);
  return { fact: `${subject} ${fact}`, rule, size, mark: poleMark(pole) };
}

function dipWitness(response: ModalResponse, indexOf: SampleIndex): Witness | undefined {
  const dip = findDip(response);
  if (!dip) return undefined;
  const time = Q.toFloat(dip.time);
  const { text, float } = response.unscaled(dip.value, time);
  if (response.domain === 'discrete') return negativeSample(indexOf(time), `about ${text}`, float, dip.size);
  const fact = `the impulse response is ${text} at t = ${formatRational(dip.time)}`;
  return { fact, rule: NEVER_NEGATIVE, size: dip.size, mark: { on: 'impulse-response', time, value: float } };
}

/** Simple real poles with positive residues. The response is then positive term by term, and needs no scan. */
function isPositiveSum({ numerator, denominator }: Ratio, poles: readonly Root[]): boolean {
  if (!poles.every(({ real, multiplicity }) => real && multiplicity === 1)) return false;
  const derivative = P.derivative(denominator);
  return poles.every((pole) => signAt(numerator, pole) * signAt(derivative, pole) > 0);
}

function strictWitness(
  domain: Domain,
  ratio: Ratio,
  poles: readonly Root[],
  pole: Root,
  indexOf: SampleIndex,
): Witness | undefined {
  const respond = (): ModalResponse => new ModalResponse(domain, ratio, poles, pole);
  // The denominator is monic and has no real root further right, so the numerator alone gives the sign.
  if (signAt(ratio.numerator, pole) > 0) {
    if (domain === 'discrete') return dipWitness(respond(), indexOf);
    if (isPositiveSum(ratio, poles)) return undefined;
    return touchingWitness(ratio, poles, pole) ?? dipWitness(respond(), indexOf) ?? conjugateModesWitness(ratio, poles);
  }
  const { value, share } = respond().leadingTerm;
  const coefficient = Number.isFinite(value) && value !== 0 ? ` ${formatBrief(Q.fromDigits(value, 4))}` : '';
  const fact = `the dominant pole ${formatRootAs(variableOf(domain), pole)} has the negative weight${coefficient} in the partial fractions, so the impulse response ends up negative`;
  const witness = attempt(STEPS_FOR_A_NICER_WITNESS, () => dipWitness(respond(), indexOf));
  return { ...(witness ?? { fact, rule: NEVER_NEGATIVE, mark: poleMark(pole) }), size: share };
}

function periodicWitness(ratio: Ratio, period: number, indexOf: SampleIndex): Witness | undefined {
  for (const [phase, part] of subsequences(ratio, period).entries()) {
    const inWhole: SampleIndex = (k) => indexOf((k - 1) * period + phase + 1);
    const witness = F.isZero(part)
      ? undefined
      : (firstTermsWitness('discrete', ratioOf(part), inWhole) ?? longRunWitness('discrete', ratioOf(part), inWhole));
    if (witness?.mark?.on !== 'poles') {
      if (witness) return witness;
      continue;
    }
    const fact = `the samples h${inWhole(1)}, h${inWhole(2)}, h${inWhole(3)}, … would be a positive system's response too, but in it ${witness.fact}`;
    return { fact, rule: witness.rule, size: witness.size };
  }
  return undefined;
}

/** For a nonzero, strictly proper entry in lowest terms. */
export function longRunWitness(domain: Domain, ratio: Ratio, indexOf: SampleIndex = (k) => k): Witness | undefined {
  const poles = rootsOf(ratio.denominator);
  const leading = dominance(domain, poles);
  switch (leading.kind) {
    case 'finite':
      return undefined;
    case 'strict':
      return strictWitness(domain, ratio, poles, leading.pole, indexOf);
    case 'periodic':
      return periodicWitness(ratio, leading.period, indexOf);
    default:
      return dominanceWitness(domain, ratio, leading);
  }
}

/** As `longRunWitness` in continuous time, but only where the response itself is somewhere negative. */
export function negativeResponseWitness(ratio: Ratio): Witness | undefined {
  const poles = rootsOf(ratio.denominator);
  const leading = dominance('continuous', poles);
  const dip = (pole: Root): Witness | undefined => dipWitness(new ModalResponse('continuous', ratio, poles, pole), (k) => k);
  if (leading.kind === 'strict')
    return signAt(ratio.numerator, leading.pole) > 0
      ? dip(leading.pole)
      : strictWitness('continuous', ratio, poles, leading.pole, (k) => k);
  if (leading.kind === 'finite' || leading.kind === 'periodic') return undefined;
  const { real } = leading;
  // A response that oscillates for ever gives the scan no end.
  if (leading.kind === 'level') return real && attempt(STEPS_FOR_A_NICER_WITNESS, () => dip(real));
  const witness = dominanceWitness('continuous', ratio, leading);
  return { ...witness, fact: `${witness.fact}, which makes the impulse response swing below zero` };
}
