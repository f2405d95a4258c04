/** A request with a typed tolerance, and what all methods need to know of its system. */
import * as B from '../../algebra/bivariate.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { powerBehind } from '../../systems/delays/exponents.js';
import type { Surrogates } from '../../systems/delays/exponents.js';
import {
  hasSameDegrees,
  rankedTransfer,
  surrogatesFor,
  systemInSurrogates,
  transferInSurrogates,
} from '../../systems/delays/surrogates.js';
import { commonDenominator } from '../../systems/split.js';
import { hasStableRoots } from '../../systems/stability.js';
import { isDense } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import { domainOf } from '../../systems/target.js';
import type { TimeScale } from '../../systems/target.js';
import { encloses } from '../../systems/tolerance/contour.js';
import { isDenseTransfer } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';
import type { Request } from '../../verdicts/request.js';
import { withTransfer } from '../problem.js';
import type { Problem } from '../problem.js';
import { within } from '../search/budget.js';
import { toModel } from './fit/model.js';
import type { FreeEntries } from './fit/model.js';
import type { Shape } from './fit/starts.js';
import type { KeptBalance } from './free-parameters.js';
import { subjectOf } from './subject.js';
import type { ToleranceSubject } from './subject.js';

/** Of the budget: for a quick exact method, the fits at one order, a run of fits, and shortening one result. */
export const SHARES = { exact: 0.04, order: 0.025, fits: 0.25, settle: 0.15 };

/** The forms that have a result only where a model of a simpler shape exists. */
const SHAPES: Readonly<Record<string, Shape>> = {
  gilbert: 'parallel',
  mammillary: 'parallel',
  catenary: 'parallel',
  cauer: 'parallel',
  bidiagonal: 'chain',
};

/** Given matrices are replaced by their transfer. The request has no `order`, since a larger result can still shrink. */
export interface ToleranceTask extends Problem {
  readonly tolerance: Rational;
  /** Absent for a polynomial. */
  readonly subject?: ToleranceSubject;
  /** Present where the target has delays that lie far apart. The subject and the fits are then in these, and all results are not. */
  readonly surrogates?: Surrogates;
  /** What a result's stability must be, where that is known. */
  readonly stable?: boolean;
}

/** The place of its first digit: 3 for 0.001. */
export function digitsOf(tolerance: Rational): number {
  return Math.max(String(tolerance.d).length - String(tolerance.n).length, 1);
}

export function balanceOf({ form }: Request): KeptBalance {
  return form === 'general' ? 'mass' : form === 'compartmental' ? 'compartments' : 'none';
}

export function shapeOf({ form, options }: Request): Shape {
  return SHAPES[options.inner ?? form] ?? 'any';
}

/** At a fractional order, poles right of the imaginary axis of s^alpha can be stable. */
function isStableTransfer({ domain, entries }: AnyTransfer, scale?: TimeScale): boolean | undefined {
  const denominator = coefficientsIn(commonDenominator(entries.flat()));
  return denominator.length > 1
    ? hasStableRoots(domain, denominator)
    : encloses({ ...scale, domain, margin: Q.ZERO }, denominator[0]);
}

/** Undefined where there is no transfer, or its peaks are past the budget. */
export function taskOf(problem: Problem, tolerance: Rational): ToleranceTask | undefined {
  const { target, transfer, request: asked, budget } = problem;
  const request = { form: asked.form, options: { ...asked.options, order: undefined, tolerance } };
  const common = { target, request, tolerance, budget };
  return within(budget, 1, () => {
    if (target.kind === 'polynomial')
      return { ...common, stable: asked.options.stable || hasStableRoots(domainOf(target), B.inX(target.polynomial)) };
    if (!transfer) return undefined;
    // The proofs take the terms one by one or all at w = 1, so they hold on surrogates that cancel nothing.
    const surrogates = isDenseTransfer(transfer) ? undefined : surrogatesFor(transfer);
    const plain = surrogates ? transferInSurrogates(transfer, surrogates) : rankedTransfer(transfer);
    const powerOf = surrogates && ((exponent: number): bigint | undefined => powerBehind(surrogates, BigInt(exponent)));
    const subject = hasSameDegrees(plain, transfer) ? subjectOf(plain, target.scale, powerOf) : undefined;
    const stable = asked.options.stable || isStableTransfer(transfer, target.scale);
    return { ...withTransfer(common, transfer), tolerance, subject, surrogates, stable };
  });
}

/** A result as the fits take it, where they can. */
export function modelOf({ surrogates }: ToleranceTask, system: AnySystem): FreeEntries | undefined {
  const own = surrogates ? systemInSurrogates(system, surrogates) : isDense(system) ? system : undefined;
  return own && toModel(own);
}
