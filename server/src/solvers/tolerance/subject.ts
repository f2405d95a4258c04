/** A transfer made ready for approximation. */
import * as B from '../../algebra/bivariate.js';
import { roundToDigits } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import type { TimeScale } from '../../systems/target.js';
import type { Contour } from '../../systems/tolerance/contour.js';
import { nominalOf, splitDerivatives } from '../../systems/tolerance/entry.js';
import type { Nominal } from '../../systems/tolerance/entry.js';
import type { Transfer } from '../../systems/transfer.js';

export interface Part extends Nominal {
  /** The entry without the positive powers of s or z in its polynomial part. */
  readonly proper: RationalFunction;
}

export interface ToleranceSubject {
  readonly transfer: Transfer;
  /** The power of w that an exponent of `transfer` stands for. */
  readonly powerOf: (exponent: number) => bigint | undefined;
  /** Absent for a zero entry. */
  readonly parts: readonly (readonly (Part | undefined)[])[];
  /** The outermost of the entries' contours. */
  readonly contour: Contour;
  /** A short unit for each entry: one of its output times one of its input. */
  readonly units: M.Matrix;
  /** The sum of the squares of the peaks, in those units. */
  readonly squaredSize: Rational;
}

function unitsOf(peaks: M.Matrix): M.Matrix {
  const unit = (values: M.Vector): Rational => (M.isZero([values]) ? Q.ONE : roundToDigits(values.reduce(Q.max), 2));
  const outputs = peaks.map(unit);
  const inputs = M.transpose(M.map(peaks, (peak, i) => Q.div(peak, outputs[i]))).map(unit);
  return M.map(peaks, (_, i, j) => Q.mul(outputs[i], inputs[j]));
}

/** Undefined where the tolerance has no bound to prove. */
export function subjectOf(
  transfer: Transfer,
  scale?: TimeScale,
  powerOf: ToleranceSubject['powerOf'] = BigInt,
): ToleranceSubject | undefined {
  const { domain, entries } = transfer;
  const parts = M.map(entries, (entry): Part | undefined => {
    const nominal = F.isZero(entry) ? undefined : nominalOf(domain, entry, scale);
    return nominal && { ...nominal, proper: splitDerivatives(entry).bounded };
  });
  if (parts.some((row, i) => row.some((part, j) => !part && !F.isZero(entries[i][j])))) return undefined;
  const margin = parts.flat().reduce((most, part) => Q.max(most, part?.contour.margin ?? most), Q.ZERO);
  const peaks = M.map(parts, (part) => part?.peak.high ?? Q.ZERO);
  const units = unitsOf(peaks);
  const squaredSize = Q.sum(M.map(peaks, (peak, i, j) => Q.pow(Q.div(peak, units[i][j]), 2)).flat());
  return { transfer, powerOf, parts, contour: { ...scale, domain, margin }, units, squaredSize };
}

/** The numerator and the denominator with the delays taken out. */
export function undelayed({ numerator, denominator }: RationalFunction): [P.Polynomial, P.Polynomial] {
  return [B.atW(numerator, Q.ONE), B.atW(denominator, Q.ONE)];
}

/** The transfer with another proper part. */
export function withProperPart({ transfer, parts }: ToleranceSubject, proper: Transfer): Transfer {
  const entries = M.map(transfer.entries, (entry, i, j) =>
    F.add(F.sub(entry, parts[i][j]?.proper ?? F.ZERO), proper.entries[i][j]),
  );
  return { ...transfer, entries };
}
