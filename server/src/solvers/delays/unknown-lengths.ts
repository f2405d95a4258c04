/**
 * Forms with unknown dead times, for a transfer or a written body. A dead time that has any effect is one of the delays that
 * these have, so each choice among them is tried as a form with known delays.
 */
import { formatBrief, listed } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import { powersOf, termsIn } from '../../algebra/quasi/terms.js';
import type { Powers } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { powersOfSystem } from '../../systems/delays/terms.js';
import type { AnySystem } from '../../systems/state-space.js';
import { hasDelay, hasDelayInLoop } from '../../systems/transfer.js';
import { namesInEntries, withKnown } from '../../verdicts/structure.js';
import type { AnyStructure } from '../../verdicts/structure.js';
import type { Solution } from '../../verdicts/verdict.js';
import type { Description } from '../declared/describe.js';
import type { PatternMatch } from '../declared/pattern.js';
import { builtFrom, formFails } from '../declared/solve.js';
import { fails } from '../forms/form.js';
import type { Built, Outcome } from '../forms/form.js';
import { undecided } from '../problem.js';
import type { Problem } from '../problem.js';
import { atPowers } from './dead-times.js';
import { describeForm, fitsForm, solveForm } from './declared.js';

/** Each choice is a search of its own, on an equal share of the budget. */
const MOST_CHOICES = 64;

function deadTimesOf({ deadTimes = [] }: AnyStructure): string[] {
  return deadTimes.map(({ unknown }) => unknown);
}

/** Undefined where there are too many. */
function choicesOf(structure: AnyStructure, powers: Powers): bigint[][] | undefined {
  const names = deadTimesOf(structure);
  if (powers.length ** names.length > MOST_CHOICES) return undefined;
  return names.reduce<bigint[][]>((choices) => choices.flatMap((choice) => powers.map((power) => [...choice, power])), [[]]);
}

/** The form whose dead times are these multiples of `unit`, and no unknowns any more. Its own unit is a multiple of that. */
function withLengths(structure: AnyStructure, powers: readonly bigint[], unit: Rational = Q.ONE): AnyStructure {
  const lengths = new Map(deadTimesOf(structure).map((name, k) => [name, Q.mul(unit, Q.of(powers[k]))]));
  return { ...withKnown(atPowers(structure, powers, Q.div(structure.delay ?? unit, unit).n), lengths), delay: unit };
}

function ownPowers({ A, B, D }: AnyStructure): Powers {
  return powersOf([A, B, D].flatMap(termsIn));
}

function solutionsIn({
  system,
  rounded,
  parametric,
  undetermined = [],
  fixed = [],
  otherSolutions = [],
}: Built<AnySystem>): Solution[] {
  return [...(parametric ? [{ system, exact: !rounded, parametric, undetermined, fixed }] : []), ...otherSolutions];
}

/** `solveForm`, with any unknown dead times. The form and the transfer count their delays in the same unit. */
export function solveWithDeadTimes(problem: Problem, structure: AnyStructure): Outcome<AnySystem> {
  const [{ transfer, target, request, budget }, names] = [problem, deadTimesOf(structure)];
  if (names.length === 0) return solveForm(problem, structure);
  const [unit, lags] = [target.scale?.delay, listed(names)];
  if (!transfer || transfer.domain !== structure.domain)
    return solveForm(
      problem,
      withLengths(
        structure,
        names.map(() => 0n),
      ),
    );
  if (!unit && (hasDelay(transfer) || ownPowers(structure).length > 1)) {
    const reason = `A delay here has no length, so ${lags} can have no value. Give it one, as in "delay w = 2".`;
    return formFails(fails(reason, []));
  }
  const terms = transfer.entries
    .flat()
    .flatMap(({ numerator }) => termsIn(numerator).filter(({ coefficient }) => !P.isZero(coefficient)));
  const known = [
    ...new Set([...powersOf(terms).filter((power) => terms.some((term) => term.power === power)), ...ownPowers(structure)]),
  ];
  // A solution at a delay that nothing has shows that the dead time has no effect there.
  const foreign = known.reduce((a, b) => (a > b ? a : b)) + 1n;
  const choices = choicesOf(structure, [...known, foreign]);
  if (!choices) return undecided(`The transfer has too many different delays to try each of them for ${lags}.`);
  const lengthsOf = (choice: readonly bigint[]): Rational[] => choice.map((power) => Q.mul(unit ?? Q.ONE, Q.of(power)));
  const outcomes = choices.map((choice) =>
    solveForm({ ...problem, budget: Math.ceil(budget / choices.length) }, withLengths(structure, choice, unit)),
  );
  const idle = names.filter((_, k) => choices.some((choice, j) => choice[k] === foreign && outcomes[j].status === 'built'));
  const solutions = outcomes.flatMap((outcome, j) => {
    if (outcome.status !== 'built' || choices[j].includes(foreign)) return [];
    const lengths = lengthsOf(choices[j]).map((value, k) => ({ name: names[k], value }));
    return solutionsIn(outcome).map((solution) => {
      const all = [...solution.parametric.parameters, ...lengths];
      const parameters = structure.unknowns.flatMap((name) => all.filter((each) => each.name === name));
      return { ...solution, parametric: { ...solution.parametric, parameters } };
    });
  });
  const used = namesInEntries(structure);
  // Only then is a dead time that has an effect sure to be among the choices.
  const isExhaustive =
    !request.options.tolerance && structure.A.length === 1 && !hasDelayInLoop(transfer) && !names.some((name) => used.has(name));
  const isSettled =
    isExhaustive &&
    idle.length === 0 &&
    outcomes.every((each) => each.status === 'form-fails' || (each.status === 'built' && each.complete));
  if (solutions.length > 0) {
    const found = builtFrom(solutions, isSettled, request.options);
    const note = idle.length > 0 ? [`In some solutions ${listed(idle)} has no effect, and may have any length.`] : [];
    return { ...found, notes: [...(found.notes ?? []), ...note] };
  }
  const [first] = outcomes;
  const values = listed(lengthsOf(choices[0]).map((length, k) => `${names[k]} = ${formatBrief(length)}`));
  const cause = first.status === 'built' ? '' : ` With ${values}: ${first.reason}`;
  if (isSettled && first.status === 'form-fails')
    return { ...first, reason: `No length of ${lags} makes the form ${structure.name} work.${cause}` };
  return undecided(`Only the delays that the transfer has were tried for ${lags}, and none gave a solution.${cause}`);
}

/** `fitsForm`, with any unknown dead times. `unit` is the length of one delay of the body, and divides that of the form. */
export function fitsWithDeadTimes(
  structure: AnyStructure,
  body: AnySystem,
  unit: Rational | undefined,
  budget: number,
): PatternMatch {
  const choices = choicesOf(structure, powersOfSystem(body).toReversed());
  if (!choices)
    return { fits: 'undecided', reason: `They have too many different delays to compare with the form ${structure.name}.` };
  const isPlain = !structure.deadTimes?.length && !(unit && structure.delay);
  const fits = choices.map((choice) =>
    fitsForm(isPlain ? structure : withLengths(structure, choice, unit), body, budget / choices.length),
  );
  return fits.find((fit) => fit.fits === 'yes') ?? fits.find((fit) => fit.fits === 'undecided') ?? fits[0];
}

/** `describeForm`, with any unknown dead times. A transfer shows each of them as a delay. */
export function describeWithDeadTimes(structure: AnyStructure, budget: number): Description {
  const names = deadTimesOf(structure);
  if (names.length === 0) return describeForm(structure, budget);
  const powers = names.map((_, k) => (ownPowers(structure).at(-1) ?? 0n) + BigInt(k + 1));
  const form = withLengths(structure, powers, structure.delay);
  const description = { ...describeForm(form, budget), transfer: undefined };
  return form.unknowns.length > 0 ? description : { ...description, summary: `A transfer fixes ${listed(names)} by its delay.` };
}
