/** `digits`: a result with the same states and shorter numbers. */
import { significantDigits } from '../../algebra/decimals.js';
import { formatRational, roundToDigits } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import { conservesMass } from '../../systems/scaling/index.js';
import { isStable } from '../../systems/stability.js';
import { haveSameMatrices } from '../../systems/state-space.js';
import { provedError } from '../../systems/tolerance/index.js';
import { stepsIn } from '../../verdicts/budget.js';
import type { Problem, Services } from '../problem.js';
import { within } from '../search/budget.js';
import { freeEntries, namedParameters, numbersOf } from '../tolerance/free-parameters.js';
import type { FreeParameters, Matrices } from '../tolerance/free-parameters.js';
import { shortened } from '../tolerance/shorten.js';
import { balanceOf } from '../tolerance/task.js';

/** The error becomes a tolerance of one digit, which must be below 1. */
const LARGEST_ERROR = Q.parse('0.9');
/** Where some numbers must keep more digits anyway, they keep enough for a result that can be used. */
const USABLE_ERROR = Q.parse('0.01');
/** So many more digits are tried for all numbers together, before some are left as they are. */
const SPARE_DIGITS = 8;
/** Of the budget: for the plain rounding, for the search where that fails, and within that search for single numbers. */
const SHARES = { plain: 0.4, search: 0.2, singly: 0.05 };
/** A longer number is far from short, and is not written out to count its digits. */
const MOST_BITS = 400;

export interface RoundedResult {
  /** The given ones themselves, where nothing was rounded. */
  readonly matrices: Matrices;
  /** The proved bound, where something was. */
  readonly error?: Rational;
  /** Why numbers have more digits than were asked for. */
  readonly obstacle?: RoundingObstacle;
}

export type RoundingObstacle = 'signs' | 'stability' | 'form' | 'unproved' | 'budget';

/** A fraction counts the digits of both its parts, so 17/60 has four. */
function isWrittenIn(value: Rational, digits: number): boolean {
  if (Q.bits(value) > MOST_BITS) return significantDigits(value) <= digits;
  return (
    significantDigits(value) <= digits ||
    formatRational(value)
      .replace(/e.*|\D/g, '')
      .replace(/^0+/, '').length <= digits
  );
}

/** Short fractions stay, unless a sum of them and of rounded numbers would be a long fraction. */
function plainRounding(free: FreeParameters, digits: number): Matrices | undefined {
  const mixed = free.at(free.values.map((value) => (isWrittenIn(value, digits) ? value : roundToDigits(value, digits))));
  const isTidy = mixed && numbersOf(mixed).every((value) => isWrittenIn(value, digits) || significantDigits(value) < Infinity);
  return isTidy ? mixed : free.at(free.values.map((value) => roundToDigits(value, digits)));
}

/** The problem's target should be a transfer where it has one, since each bound needs that. */
export function inDigits(problem: Problem, given: Matrices, digits: number, services: Services): RoundedResult {
  const { target, request, budget } = problem;
  const { system, parametric } = given;
  const balance = request.options.similarity || request.structure ? 'none' : balanceOf(request);
  // A bound needs the delays to have exactly the system's lengths.
  const lengths = request.structure?.deadTimes?.map(({ unknown }) => unknown);
  const free = parametric ? namedParameters(system, parametric, lengths) : freeEntries(system, balance);
  const isShort = (value: Rational): boolean => isWrittenIn(value, digits);
  if (free.values.every(isShort) || numbersOf(given).every(isShort)) return { matrices: given };
  const conserves = balance !== 'none' && !system.E && conservesMass(system);
  let stable: boolean | undefined;
  const judge = (matrices: Matrices | undefined, most: Rational): Rational | RoundingObstacle => {
    const own = matrices?.system;
    if (!own || checkPositivity(own).length > 0 || (conserves && !conservesMass(own))) return 'signs';
    if (isStable(own) !== (stable ??= isStable(system))) return 'stability';
    const error = provedError(target, own, most);
    if (!error) return 'unproved';
    // Parameters keep their form at any values, and `general` has no pattern.
    const asked = { ...request, options: { ...request.options, tolerance: most } };
    return parametric || request.form === 'general' || services.accepts({ ...problem, request: asked }, own) ? error : 'form';
  };
  const plain = plainRounding(free, digits);
  const first = within(budget, SHARES.plain, () => judge(plain, LARGEST_ERROR)) ?? 'budget';
  if (typeof first !== 'string') return { matrices: plain ?? given, error: first };
  if (first === 'budget') return { matrices: given, obstacle: first };
  const errors = new Map<Matrices, Rational>();
  const accepts = (matrices: Matrices): boolean => {
    const error = judge(matrices, USABLE_ERROR);
    if (typeof error !== 'string') errors.set(matrices, error);
    return errors.has(matrices);
  };
  const criteria = { accepts, mayVanish: false, leastDigits: digits, mostDigits: digits + SPARE_DIGITS };
  const found = within(budget, SHARES.search, () => shortened(free, { ...criteria, steps: stepsIn(SHARES.singly * budget) }));
  return found && !haveSameMatrices(found.system, system)
    ? { matrices: found, error: errors.get(found), obstacle: first }
    : { matrices: given, obstacle: first };
}
