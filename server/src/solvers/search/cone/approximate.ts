/** A small positive system close to a transfer, by fitting invariant cones. It only proposes: the caller proves the error. */
import { Matrix } from 'ml-matrix';
import { firstOf } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as F from '../../../algebra/rational-function.js';
import * as P from '../../../algebra/polynomial.js';
import { seededRandom } from '../../../algebra/random.js';
import * as Q from '../../../algebra/rational.js';
import { attempt, stepsSpent } from '../../../algebra/steps.js';
import { strictlyProperSystem } from '../../../systems/connect.js';
import { overDenominator } from '../../../systems/split.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Domain, Transfer } from '../../../systems/transfer.js';
import { MinimalRealization } from '../fit/families/minimal.js';
import { ConeProblem, marginFor } from './conditions.js';
import type { Cone } from './cone.js';
import { LEAST_DEFECT, NEARLY_INVARIANT, polished, thinned } from './fit.js';
import { balanced, distance, dual, fromRows, spectrumOf, sumOf, truncated, unitsOf } from './float-system.js';
import type { Balanced, FloatMatrices, Spectrum } from './float-system.js';
import { shrinkingCones } from './search.js';

/** A fit with more generators takes most of the default budget. */
const MOST_GENERATORS = 48;
/**
 * The spare generators of each start in turn. A few remove most local minima, and taking them out again costs less than a
 * second start. Only a complex pair near the dominant pole needs many.
 */
const SPARES = [4, 4, 6, 2, 8, 0, 16, 1, 3, 32, 0, 2];
/**
 * States are cut off below these shares of the goal. The first leaves out what rounded coefficients add. But a system that
 * has lost a true state is no longer positive, so the second keeps all that a typed transfer can have.
 */
const CUTS = [0.3, 1e-4];
/** Where the caller can mend a miss, this comes before them. A cone fits those few states sooner than a fit of the entries sheds the others. */
const COARSE_CUT = 3;
/** With more states left, the starts on that truncation would take the steps that the finer ones need. */
const MOST_COARSE = 10;
/** Weights below these are taken for zero: the largest that keeps the goal. */
const NEGLIGIBLE = [1e-6, 1e-8, 1e-10, 0];
/** So many starts in a row may gain nothing: after a first result, and where only a truncated system leaves room for a smaller cone. */
const PATIENCE = { afterResult: 4, truncated: 1 };
/** The strengths that thinning starts from, in turn. The first leaves fewer entries, but can lose the solution. */
const THINNING = [1e-4, 3e-6];
/** Of the goal's square: a defect that keeps the goal, unless the rates lie far apart. */
const SMALL_DEFECT = 0.01;
/** A defect is a sum of squares, so one of this many times the goal is too large even for the faintest states. */
const HOPELESS = 100;
/** A pole nearer to the border than this share of the poles' spread is taken to be on it. */
const STABLE = 1e-9;
/** Of the steps: rough fits end after the first share. Thinning a cone may take the second, and leaves the rest for polishing it instead. */
const SHARES = { rough: 0.65, thinning: 0.25 };
/** All that a float holds. */
const DIGITS = 16;
/** From so many spare generators on, a start that leaves more than this share of the least defect so far shows that more will not help. */
const FUTILE = { spare: 8, share: 0.5 };

/** Column by column, which needs no McMillan degree: with rounded coefficients that is far above the true order. */
function inFloats({ domain, entries }: Transfer): FloatMatrices | undefined {
  const used = M.transpose(entries).flatMap((column, input) => (column.every(F.isZero) ? [] : [{ column, input }]));
  const columns = used.map(({ column, input }): FloatMatrices | undefined => {
    const order = P.degree(overDenominator(column).denominator);
    const minimal = new MinimalRealization({ domain, entries: M.transpose([column]) }, order);
    const rows = minimal.floatRows();
    if (!rows) return undefined;
    const [{ A, B, C }, time] = [fromRows(rows, order), Q.toFloat(minimal.scaledTime.time)];
    return {
      A: A.mul(time),
      B: Matrix.zeros(order, M.width(entries)).setColumn(input, B.mul(time * Q.toFloat(minimal.gains.inputs[0]))),
      C: C.mulColumnVector(minimal.gains.outputs.map(Q.toFloat)),
    };
  });
  return used.length > 0 && columns.every((column) => column !== undefined) ? sumOf(columns) : undefined;
}

function rescaled({ A, B, C }: FloatMatrices, inputs: readonly number[], outputs: readonly number[]): FloatMatrices {
  return { A, B: B.clone().mulRowVector([...inputs]), C: C.clone().mulColumnVector([...outputs]) };
}

function inFractions(domain: Domain, { A, B, C }: FloatMatrices): StateSpace {
  const [a, b, c] = [A, B, C].map((matrix) => M.map(matrix.to2DArray(), (entry) => Q.fromDigits(entry, DIGITS)));
  return strictlyProperSystem(domain, a, b, c, B.columns);
}

export interface ConeLimits {
  /** The error to stay within, as a share of the size of the response. */
  readonly goal: number;
  /** A result may miss the goal by this factor, where the caller can mend that. A truncation is often just short of positive. */
  readonly slack: number;
  /** Only a system with fewer states is of use. */
  readonly below: number;
  readonly steps: number;
}

/** A truncation of the transfer, or its dual, which has other local minima. */
interface Side {
  readonly problem: ConeProblem;
  readonly isDual: boolean;
}

/** A transfer in floats, with each input and output in a unit of its own size, so that a faint one is held to the goal too. */
class Reference {
  readonly sides: readonly Side[];
  private readonly spectrum: Spectrum;
  private readonly margin: number;
  private readonly units: { inputs: number[]; outputs: number[] };
  private readonly whole: Balanced;

  constructor(
    domain: Domain,
    given: FloatMatrices,
    private readonly limits: ConeLimits,
  ) {
    const spectrum = (this.spectrum = spectrumOf(domain, given.A));
    const toBorder = (domain === 'continuous' ? 0 : 1) - spectrum.growth;
    this.margin = toBorder > STABLE * spectrum.furthest ? toBorder : marginFor(spectrum);
    this.units = unitsOf(given, spectrum, this.margin);
    const [inputs, outputs] = [this.units.inputs, this.units.outputs].map((units) => units.map((unit) => 1 / unit));
    const { values } = (this.whole = balanced(rescaled(given, inputs, outputs), spectrum, this.margin));
    const orderAt = (cut: number): number => values.filter((value, k) => k === 0 || value > cut * limits.goal * values[0]).length;
    const triesCoarse = limits.slack > COARSE_CUT && orderAt(COARSE_CUT) <= MOST_COARSE;
    const orders = new Set((triesCoarse ? [COARSE_CUT, ...CUTS] : CUTS).map(orderAt));
    this.sides = [...orders].flatMap((order) => {
      const model = truncated(this.whole, order);
      return [model, dual(model)].map((side, k) => ({ problem: new ConeProblem(domain, side), isDual: k === 1 }));
    });
  }

  /** With the first of these bounds on negligible weights that keeps the goal. */
  accept({ problem, isDual }: Side, cone: Cone, bounds: readonly number[] = [0]): FloatMatrices | undefined {
    const { whole, spectrum, margin } = this;
    const { goal, slack } = this.limits;
    for (const negligible of cone.defect < HOPELESS * goal ? bounds : []) {
      const own = problem.systemOf(cone, negligible);
      const system = isDual ? dual(own) : own;
      if (distance(whole, system, spectrum, margin) <= slack * goal * whole.values[0]) return system;
    }
    return undefined;
  }

  /** Takes a rough cone no further than the goal needs: with few entries if so many steps can do that, or else as it is. */
  finish(side: Side, rough: Cone, steps: number): FloatMatrices | undefined {
    const { conditions } = side.problem;
    const enough = Math.max(SMALL_DEFECT * this.limits.goal ** 2, LEAST_DEFECT);
    const accept = (cone: Cone): FloatMatrices | undefined =>
      this.accept(side, cone, NEGLIGIBLE) ??
      (cone.defect < enough ? this.accept(side, polished(conditions, cone), NEGLIGIBLE) : undefined);
    const thin = (): FloatMatrices | undefined =>
      firstOf(THINNING, (strength) => accept(thinned(conditions, rough, strength, enough)));
    return attempt(steps, thin) ?? accept(polished(conditions, rough, enough));
  }

  inGivenUnits(system: FloatMatrices): StateSpace {
    return inFractions(this.spectrum.domain, rescaled(system, this.units.inputs, this.units.outputs));
  }
}

/** Ever smaller cones. No rough fit goes on beyond the meter's reading `end`. */
function* conesFor(reference: Reference, { below, steps }: ConeLimits, end: number): Generator<FloatMatrices> {
  const { sides } = reference;
  const finest = Math.max(...sides.map(({ problem }) => problem.conditions.dimension));
  const random = seededRandom(finest);
  let [most, misses, least, hasResult] = [below - 1, 0, Infinity, false];
  for (const [turn, spare] of SPARES.entries()) {
    const before = least;
    for (const side of sides.filter(({ isDual }) => isDual === (turn % 2 === 1))) {
      const { conditions } = side.problem;
      const { dimension } = conditions;
      if (misses >= (most < finest ? PATIENCE.truncated : hasResult ? PATIENCE.afterResult : Infinity)) return;
      if (Math.min(most, MOST_GENERATORS) < dimension) continue;
      const isGood = (cone: Cone): boolean => {
        least = Math.min(least, cone.defect);
        return cone.defect < NEARLY_INVARIANT || reference.accept(side, cone) !== undefined;
      };
      const rough: Cone[] = [];
      attempt(end - stepsSpent(), () => {
        const count = Math.min(dimension + spare, most + SPARES[0], MOST_GENERATORS);
        for (const cone of shrinkingCones(conditions, count, random, isGood))
          if (cone.generators.length <= most * dimension) rough.unshift(cone);
      });
      // Where the two smallest fail, those between them and the largest mostly do too.
      const found = firstOf(rough.toSpliced(2, rough.length - 3), (cone) =>
        reference.finish(side, cone, SHARES.thinning * steps),
      );
      misses = found ? 0 : misses + 1;
      if (!found) continue;
      [most, hasResult] = [found.A.rows - 1, true];
      yield found;
    }
    if (!hasResult && spare >= FUTILE.spare && least > FUTILE.share * before) return;
  }
}

/** For a strictly proper transfer without delays. */
export function fitPositiveSystem(transfer: Transfer, limits: ConeLimits): StateSpace | undefined {
  const end = stepsSpent() + SHARES.rough * limits.steps;
  let best: StateSpace | undefined;
  attempt(limits.steps, () => {
    const given = inFloats(transfer);
    if (!given) return;
    const reference = new Reference(transfer.domain, given, limits);
    for (const found of conesFor(reference, limits, end)) best = reference.inGivenUnits(found);
  });
  return best;
}
