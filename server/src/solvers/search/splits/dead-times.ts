/** Discrete dead times as delay lines: states that hold past values. The rest of the model then keeps its own numbers. */
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { throughDelayedInputs } from '../../forms/delayed/inputs.js';
import { strictlyProperSystem, transposeSystem } from '../../../systems/connect.js';
import { markovOfRatio, overMonic, ratioOf, reduced, take } from '../../../systems/markov.js';
import { inputsOf, orderOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';
import { transposeTransfer } from '../../../systems/transfer.js';
import type { Transfer } from '../../../systems/transfer.js';
import { chainModelOf, dominanceOf } from '../chains/index.js';
import { method, outcomeOf } from '../candidate.js';
import type { Candidate } from '../candidate.js';
import type { Outcome } from '../../forms/form.js';
import type { SearchTask } from '../task.js';
import { realizeProper } from './parts.js';

function deadTimeOf(entry: RationalFunction): number {
  return P.valuation(ratioOf(entry).denominator);
}

/** Some entry has a dead time and other poles, and each is proper without its dead time. */
export function hasDeadTimes({ domain, entries }: Transfer): boolean {
  const all = domain === 'discrete' ? entries.flat().filter((entry) => deadTimeOf(entry) > 0) : [];
  const poles = (entry: RationalFunction): number => F.degreeInX(entry) - deadTimeOf(entry);
  return all.some((entry) => poles(entry) > 0) && all.every((entry) => P.degree(ratioOf(entry).numerator) <= poles(entry));
}

/** For a system with delayed B and D, and no undelayed D. */
function withDelayLines(system: StateSpace): StateSpace {
  const [n, inputs] = [orderOf(system), inputsOf(system)];
  const isUsed = (input: number, delay: number): boolean =>
    [system.B, system.D].some((family) => family[delay]?.some((row) => !Q.isZero(row[input])));
  const delays = indices(Math.max(system.B.length, system.D.length));
  const held = indices(inputs).flatMap((input) =>
    delays.slice(1, delays.findLastIndex((delay) => isUsed(input, delay)) + 1).map((delay) => ({ input, delay })),
  );
  const taps = (family: readonly M.Matrix[], row: number): Q.Rational[] =>
    held.map(({ input, delay }) => family[delay]?.[row][input] ?? Q.ZERO);
  const order = n + held.length;
  const A = [
    ...system.A[0].map((row, i) => [...row, ...taps(system.B, i)]),
    ...held.map(({ delay }, k) => (delay > 1 ? M.unit(order, n + k - 1) : M.zeros(1, order)[0])),
  ];
  const B = [...system.B[0], ...held.map(({ input, delay }) => (delay === 1 ? M.unit(inputs, input) : M.zeros(1, inputs)[0]))];
  const C = system.C.map((row, i) => [...row, ...taps(system.D, i)]);
  return strictlyProperSystem('discrete', A, B, C, inputs);
}

/** Realizations with the dead times at the inputs, and then at the outputs. `realize` gets the proper transfer that is left. */
export function* withDeadTimesApart(transfer: Transfer, realize: (rest: Transfer) => Outcome): Generator<Candidate> {
  for (const side of transfer.entries.flat().length === 1 ? ['input'] : ['input', 'output']) {
    const { domain, entries } = side === 'input' ? transfer : transposeTransfer(transfer);
    const delayed = M.map(entries, (entry) => F.mul(entry, F.pow(F.mul(F.X, F.W), deadTimeOf(entry))));
    const outcome = throughDelayedInputs({ domain, entries: delayed }, realize);
    if (outcome.status !== 'built') continue;
    const system = withDelayLines(outcome.system);
    const text = `The dead times became a delay line at each ${side}, whose states hand its values on step by step. The rest was realized by itself. Positive systems in series are a positive system.`;
    yield {
      system: side === 'input' ? system : transposeSystem(system),
      steps: [method('Dead times', text), ...outcome.steps.slice(1)],
    };
  }
}

export function byDeadTimes(task: SearchTask, steps: number): void {
  const realize = ({ entries }: Transfer): Outcome => outcomeOf(realizeProper(entries, task, steps / 2));
  for (const found of withDeadTimesApart(task.transfer, realize)) task.incumbent.offer(found.system, ...found.steps);
}

/** A dip that comes later than this needs a longer delay line than is of any use. */
const LATEST_DIP = 200;
/** Enough that the dominant mode stays level over that many samples. */
const RATE_DIGITS = 6;
/** Samples within this factor of the lowest count as equally low, so that a response that settles has no late dip. */
const DEPTH = 0.5;

/** The index of the last sample that is about as low as any beside the dominant mode, unless the response ends that low. */
function lastDip(entry: RationalFunction, growth: number): number {
  const rate = Q.fromDigits(growth, RATE_DIGITS);
  const { numerator, denominator } = ratioOf(entry);
  const [above, below] = [numerator, denominator].map((a) => P.scaleArgument(a, rate));
  const samples = take(markovOfRatio(overMonic(above, below)), LATEST_DIP).map(Q.toFloat);
  const dips = samples.map((sample) => sample <= DEPTH * samples[LATEST_DIP - 1]);
  const lowest = Math.min(...samples);
  return samples.findLastIndex((sample, k) => dips[k] && DEPTH * sample <= lowest);
}

/** The transfer of the samples from this index on. */
function tailOf(entry: RationalFunction, start: number): RationalFunction {
  const { numerator, denominator } = ratioOf(entry);
  return F.ratio(P.remainder(P.timesPower(numerator, start), denominator), denominator);
}

/**
 * A discrete response that dips late needs states that only count the steps until then. So a delay line gives the early
 * samples, and the rest is searched by itself. It starts a little before the dip, where the search can still shape it.
 */
export function byEarlySamples(task: SearchTask, steps: number): void {
  const leading = task.transfer.domain === 'discrete' ? task.once(dominanceOf) : undefined;
  if (leading?.kind !== 'strict') return;
  const [entries, { degree }] = [task.transfer.entries.flat(), task.once(chainModelOf)];
  const dip = Math.max(...entries.map((entry) => lastDip(entry, leading.pole.re)));
  const lengths = [1, 0, -1].map((more) => dip - degree + more).filter((length) => length > 1);
  for (const length of lengths) {
    if (length + degree >= task.incumbent.order) continue;
    const tail = entries.map((entry) => [tailOf(entry, length)]);
    const found = task.search.realize({ domain: 'discrete', entries: tail }, steps / lengths.length);
    if (!found) continue;
    const early = entries.map((entry) => take(markovOfRatio(ratioOf(entry)), length).map(reduced));
    const { B, D } = found.system;
    const delayed = {
      ...found.system,
      B: [...indices(length).map(() => M.zeros(B[0].length, 1)), B[0]],
      D: [D[0], ...indices(length).map((k) => early.map((samples) => [samples[k]]))],
    };
    const text = `A delay line of ${length} states gives the first ${length} samples of the impulse response. It feeds a realization of the later ones, whose transfer is this.`;
    task.offerColumn(withDelayLines(delayed), method('Early samples', text, tail), ...found.steps);
  }
}
