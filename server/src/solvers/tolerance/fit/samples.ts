/** The frequency response that a fit under a tolerance aims at. */
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { sampleFrequencies } from '../../../fitting/frequencies.js';
import type { FrequencySamples } from '../../../fitting/frequencies.js';
import type { ToleranceSubject } from '../subject.js';

export interface Samples extends FrequencySamples {
  readonly subject: ToleranceSubject;
}

export function samplesOf(subject: ToleranceSubject): Samples {
  const references = M.map(subject.parts, (part, i, j) => ({
    value: part?.proper ?? F.ZERO,
    contour: (part ?? subject).contour,
    size: Q.toFloat(part && !Q.isZero(part.peak.low) ? part.peak.low : subject.units[i][j]),
  }));
  return { subject, ...sampleFrequencies(references) };
}
