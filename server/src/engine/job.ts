/** The questions that a file puts to the mathematics, as plain data that any thread can answer. */
import { digestOf } from '../algebra/digest.js';
import type { Rational } from '../algebra/rational.js';
import { OutOfSteps } from '../algebra/steps.js';
import type { Description } from '../solvers/declared/describe.js';
import { describeWithDeadTimes } from '../solvers/delays/unknown-lengths.js';
import { undecided } from '../solvers/problem.js';
import { within } from '../solvers/search/budget.js';
import type { Progress } from '../solvers/search/budget.js';
import { statesToBeat } from '../solvers/tolerance/nearest.js';
import { doubtAboutDigits } from '../solvers/tolerance/round-off.js';
import { growthOf } from '../systems/growth.js';
import type { Growth } from '../systems/growth.js';
import { checkPositivity } from '../systems/positivity/index.js';
import { isStable } from '../systems/stability.js';
import type { AnySystem } from '../systems/state-space.js';
import { summarize } from '../systems/summary.js';
import type { Summary } from '../systems/summary.js';
import type { AnyTarget, Target } from '../systems/target.js';
import { driftOf } from '../systems/tolerance/drift.js';
import type { Finding } from '../systems/verifier/finding.js';
import type { AnyVerdict } from '../verdicts/fit.js';
import type { ValueRanges } from '../verdicts/ranges.js';
import { withoutRanges } from '../verdicts/ranges.js';
import { withoutDigits, withoutRecord } from '../verdicts/request.js';
import type { Request } from '../verdicts/request.js';
import type { AnyStructure } from '../verdicts/structure.js';
import type { Realized, Verdict } from '../verdicts/verdict.js';
import { checkClaim, findingsWithin } from './claim.js';
import { checkFit, fit } from './fit.js';
import { ranges } from './ranges.js';
import type { RangesQuestion } from './ranges.js';
import { solveRounded } from './rounding.js';
import type { InputRounding } from './rounding.js';
import { nearest, round, screen, solve } from './solve.js';

interface Questions {
  solve: { readonly target: AnyTarget; readonly request: Request; readonly rounding?: InputRounding };
  claim: { readonly target: AnyTarget; readonly request: Request; readonly body: AnySystem };
  positivity: { readonly system: AnySystem };
  stability: { readonly system: AnySystem };
  growth: { readonly system: AnySystem };
  summary: { readonly target: Target };
  nearest: { readonly target: Target; readonly request: Request; readonly most: number };
  rounding: { readonly target: Target; readonly request: Request; readonly verdict: Realized; readonly digits: number };
  digits: { readonly target: Target; readonly digits: number };
  drift: { readonly target: Target; readonly system: AnySystem };
  description: { readonly structure: AnyStructure };
  ranges: RangesQuestion;
}

export interface Answers {
  solve: AnyVerdict;
  claim: readonly Finding[];
  positivity: readonly Finding[];
  stability: { readonly stable?: boolean };
  growth: { readonly growth?: Growth };
  /** Without a summary where that is past the budget. */
  summary: { readonly summary?: Summary };
  /** A plain solve under its `tolerance` gives this same result. Absent where no close model was found. */
  nearest: { readonly nearest?: Realized };
  rounding: { readonly rounded?: Realized };
  /** A sentence, where round-off could change the stability or the verdict. */
  digits: { readonly warning?: string };
  /** A sentence, where matrices within a tolerance have another peak or slowest time constant than the system. */
  drift: { readonly warning?: string };
  description: Partial<Description>;
  ranges: ValueRanges;
}

export type Kind = keyof Answers;
export type Answer = Answers[Kind];

/** Jobs with equal keys have equal answers. */
export type Job<K extends Kind = Kind> = {
  [Each in K]: { readonly kind: Each; readonly key: string; readonly budget: number } & Questions[Each];
}[K];

/** The answer to a job, if it is known. */
export type Lookup = <K extends Kind>(job: Job<K> & { readonly kind: K }) => Answers[K] | undefined;

/** A target as the language holds it. Equal keys are for equal targets. */
interface Keyed<T extends AnyTarget = Target> {
  readonly key: string;
  readonly target: T;
  readonly alpha?: Rational;
  readonly unit?: { readonly length?: Rational };
  /** An irrational constant in it was rounded. */
  readonly isRounded?: boolean;
  readonly hasNoise?: boolean;
}

/** Of the budget. It is only a warning. */
const DRIFT_SHARE = 0.05;

/** With what a bound on the error depends on besides the target's numbers. */
function inTime<T extends AnyTarget>({ key, target, alpha, unit }: Keyed<T>): Keyed<T> {
  const scale = { alpha, delay: unit?.length };
  return alpha || scale.delay ? { key: `${key}|${digestOf(scale)}`, target: { ...target, scale } } : { key, target };
}

function keyOfRequest({ form, options, keep, structure, template }: Request): string {
  const given = structure ?? template;
  return `${form}${keep ? ' kept' : ''}${given ? digestOf(given) : ''}${Object.keys(options).length === 0 ? '' : digestOf(options)}`;
}

export function solveJob(model: Keyed<AnyTarget>, asked: Request, budget: number): Job<'solve'> {
  const [{ key, target }, request] = [inTime(model), withoutRecord(asked)];
  const rounding = model.isRounded ? (model.hasNoise ? 'noisy' : 'rounded') : undefined;
  return {
    kind: 'solve',
    key: `solve ${budget} ${key}${rounding ?? ''} ${keyOfRequest(request)}`,
    budget,
    target,
    request,
    rounding,
  };
}

/** The key is that of the target and the body together. */
export function claimJob(both: Keyed<AnyTarget>, request: Request, body: AnySystem, budget: number): Job<'claim'> {
  const { key, target } = inTime(both);
  return { kind: 'claim', key: `claim ${budget} ${key} ${keyOfRequest(request)}`, budget, target, request, body };
}

export function systemJob<K extends 'positivity' | 'stability' | 'growth'>(
  kind: K,
  key: string,
  system: AnySystem,
  budget: number,
): Job<K> {
  return { kind, key: `${kind} ${budget} ${key}`, budget, system } as Job<K>;
}

export function summaryJob({ key, target }: Keyed, budget: number): Job<'summary'> {
  return { kind: 'summary', key: `summary ${budget} ${key}`, budget, target };
}

/** Undefined where `verdict`, the answer to the same request, leaves nothing to look for. It is a search, and can take seconds. */
export function nearestJob(model: Keyed, asked: Request, verdict: Verdict, budget: number): Job<'nearest'> | undefined {
  const [{ key, target }, request] = [inTime(model), withoutDigits(asked)];
  const most = statesToBeat(target, verdict);
  return most === undefined
    ? undefined
    : { kind: 'nearest', key: `nearest ${budget} ${key} ${keyOfRequest(request)}`, budget, target, request, most };
}

/** `verdict` is the answer to `solve`. */
export function roundingJob(
  { key, target, request, budget }: Job<'solve'>,
  verdict: Realized,
  digits: number,
): Job<'rounding'> | undefined {
  if (target.kind === 'measurements') return undefined;
  const own = `rounding ${digits} ${key}${verdict.improving ? ' so far' : ''}`;
  return { kind: 'rounding', key: own, budget, target, request, verdict, digits };
}

/** For a transfer typed as expanded decimal coefficients, with at least so many significant digits. */
export function digitsJob({ key, target }: Keyed, digits: number, budget: number): Job<'digits'> {
  return { kind: 'digits', key: `digits ${budget} ${key} ${digits}`, budget, target, digits };
}

/** For the result of a `solve`, or the body of a `claim`. */
export function driftJob({ key, target, budget }: Job<'solve' | 'claim'>, system: AnySystem): Job<'drift'> | undefined {
  return target.kind === 'measurements' ? undefined : { kind: 'drift', key: `drift ${key}`, budget, target, system };
}

export function descriptionJob(structure: AnyStructure, budget: number): Job<'description'> {
  return { kind: 'description', key: `description ${budget} ${digestOf(structure)}`, budget, structure };
}

export function rangesJob(question: RangesQuestion, { key, budget }: Job<'solve'>): Job<'ranges'> {
  return {
    ...question,
    kind: 'ranges',
    key: `ranges ${digestOf(question.template)} ${digestOf(question.request.options)} ${key}`,
    budget,
  };
}

/** What stands for the answer to a job that could not be finished. */
export function givenUp(job: Job, reason: string): Answer {
  if (job.kind === 'solve') return undecided(reason);
  if (job.kind === 'ranges') {
    const [{ name, value }] = job.template.symbols;
    return { ...withoutRanges(name, value, ''), notes: [reason] };
  }
  return job.kind === 'claim' || job.kind === 'positivity' ? [{ code: 'undecided', message: reason }] : {};
}

function compute(job: Job, progress?: Progress): Answer {
  switch (job.kind) {
    case 'solve':
      if (job.target.kind === 'measurements') return fit(job.target, job.request, job.budget, progress);
      if (job.rounding) return solveRounded(job.target, job.request, job.rounding, job.budget, progress);
      return solve(job.target, job.request, job.budget, progress);
    case 'claim':
      if (job.target.kind === 'measurements') return checkFit(job.target, job.request, job.body, job.budget);
      return checkClaim(job.target, job.request, job.body, job.budget);
    case 'positivity':
      return findingsWithin('Checking positivity', job.budget, () => checkPositivity(job.system));
    case 'stability':
      return { stable: within(job.budget, 1, () => isStable(job.system)) };
    case 'growth':
      return { growth: within(job.budget, 1, () => growthOf(job.system)) };
    case 'summary':
      return { summary: within(job.budget, 1, () => summarize(job.target)) };
    case 'nearest':
      return { nearest: nearest(job.target, job.request, job.most, job.budget) };
    case 'rounding':
      return { rounded: round(job.target, job.request, job.verdict, job.digits, job.budget) };
    case 'ranges':
      return ranges(job, job.budget);
    case 'description':
      return describeWithDeadTimes(job.structure, job.budget);
    case 'digits':
      return { warning: doubtAboutDigits(job.target, job.digits, job.budget, { solve, screen }) };
    case 'drift':
      return { warning: within(job.budget, DRIFT_SHARE, () => driftOf(job.target, job.system)) };
  }
}

/** A fault in the mathematics leaves its own statement undecided and harms no other. */
export function runJob(job: Job, progress?: Progress): Answer {
  try {
    return compute(job, progress);
  } catch (error) {
    if (error instanceof OutOfSteps) throw error;
    return givenUp(
      job,
      `Preal met a fault of its own and has no answer here (${String(error)}). Please report it with this file.`,
    );
  }
}

/** Answers each job on this thread when it is first asked for. */
export function answerAtOnce(progressOf?: (job: Job) => Progress | undefined): Lookup {
  const answers = new Map<string, Answer>();
  return ((job: Job) => {
    let answer = answers.get(job.key);
    if (!answer) answers.set(job.key, (answer = runJob(job, progressOf?.(job))));
    return answer;
  }) as Lookup;
}
