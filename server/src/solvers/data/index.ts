/** From measurements to a positive model, with no starting values. docs/internals/measurements.md has the method. */
import { counted, listed } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import { agreementOf } from '../../systems/measurements.js';
import type { Measurements } from '../../systems/measurements.js';
import { isStable } from '../../systems/stability.js';
import { stepsIn } from '../../verdicts/budget.js';
import type { Doubt, Fitted, FittedSolution, FittedValues } from '../../verdicts/fit.js';
import { formatSumOfSquares } from '../../verdicts/fit.js';
import type { Request } from '../../verdicts/request.js';
import type { AnyStructure } from '../../verdicts/structure.js';
import type { Step, Undecided } from '../../verdicts/verdict.js';
import { fittedValuesOf } from '../delays/dead-times.js';
import { fails } from '../forms/form.js';
import type { Failed } from '../forms/form.js';
import { undecided } from '../problem.js';
import type { Progress } from '../search/budget.js';
import { decays, FITTED_FORMS, fittedForm } from './built-in.js';
import type { FittedForm } from './built-in.js';
import { doubtsAbout } from './doubts.js';
import { floatFormOf } from './float-form.js';
import { FormFit } from './form-fit.js';
import type { Estimate } from './form-fit.js';
import { MOST_ORDER, OrderSearch } from './orders.js';
import type { ShapeFit } from './projection.js';
import { refuseExponentials, refuseFewPoints, refuseOptions, refuseStructure } from './refusals.js';
import { NO_CHANGE, searchForm } from './search.js';
import { isWithin, seriesOf } from './series.js';
import type { WeightedSeries } from './series.js';
import { solutionOf, withZeros } from './solution.js';
import type { Demands } from './solution.js';

export { FIT_OPTIONS } from './refusals.js';

/** Solutions whose matrices the engine has yet to check and to measure. The first is the result. */
export interface FitProposal extends Pick<Fitted, 'otherOrders' | 'doubts' | 'notes' | 'steps'> {
  readonly status: 'proposed';
  readonly solutions: readonly FittedSolution[];
}

export type FitOutcome = FitProposal | Failed | Undecided;

interface FitTask extends Demands {
  readonly measurements: Measurements;
  readonly series: WeightedSeries;
  readonly request: Request;
  /** What the search may take. The rest of the budget is for polishing, errors and digits. */
  readonly steps: number;
  readonly progress?: Progress;
}

const SHARE_TO_SEARCH = 0.5;
/** Values that agree this closely count as equal when solutions are put in order. */
const SAME_VALUE = 1e-4;
/** Standard errors of so many times their values say that the data do not show them. */
const UNSEEN = 10;
/** A state that the data do not fix is kept if the residuals would be about three times as large without it. */
const MOST_LOSS = 9;

function methodStep({ series }: FitTask, how: string): Step {
  const divided = series.isRelative ? ', with each residual divided by its measured value' : '';
  return { title: 'Fit', text: `The model was fitted by least squares${divided}. ${how}` };
}

/** Among equal fits the larger values are declared first, as an absorption rate usually is. */
function compareEstimates(best: number): (a: Estimate, b: Estimate) => number {
  const isWorse = ({ cost }: Estimate): boolean => !isWithin(cost, NO_CHANGE, best);
  return (a, b) =>
    isWorse(a) || isWorse(b)
      ? a.cost - b.cost
      : (b.logs.map((log, k) => log - a.logs[k]).find((gap) => Math.abs(gap) > SAME_VALUE) ?? 0);
}

function fitDeclared(task: FitTask, structure: AnyStructure): FitOutcome {
  const { measurements, series, mustBeStable } = task;
  const fit = new FormFit(floatFormOf(structure), series.all);
  const isAllowed = ({ logs }: Estimate): boolean => {
    if (!logs.every((log) => Math.exp(log) < Infinity)) return false;
    const matrices =
      mustBeStable &&
      fittedValuesOf(
        structure,
        Array.from(logs, (log) => Q.fromFloat(Math.exp(log))),
      );
    return !mustBeStable || Boolean(matrices && isStable(matrices.system));
  };
  task.progress?.(`Fitting the form ${structure.name}`, 1 / (MOST_ORDER + 1));
  const found = searchForm(fit.form, series, task.steps, isAllowed).filter(({ cost }) => !isWithin(1, NO_CHANGE, cost));
  const estimates = found.map((each) => withZeros(fit, each)).sort(compareEstimates(found[0]?.cost));
  const solutions = estimates.flatMap((each) => solutionOf(fit, each, task) ?? []);
  if (solutions.length === 0)
    return undecided(
      `No values of the unknowns of ${structure.name} were found at which it is positive${mustBeStable ? ', stable' : ''} and closer to the measurements than a response of zero.`,
    );
  const count =
    solutions.length > 1
      ? `The search found ${solutions.length} solutions that fit equally well, and there may be more.`
      : 'The search found no other solution that fits as well, which does not prove that there is none.';
  const steps = [methodStep(task, 'The descents started from many seeded values of the unknowns.')];
  return {
    status: 'proposed',
    solutions,
    otherOrders: [],
    doubts: doubtsAbout(measurements, series.isRelative, solutions[0]),
    notes: [count],
    steps,
  };
}

/** A state that only passes through one stray value has neither its rate nor its weight fixed. */
function hasUnseenState({ undetermined, parametric, standardErrors }: FittedSolution): boolean {
  const unseen = parametric.parameters.filter(({ name, value }) => standardErrors[name] > UNSEEN * Q.toFloat(value));
  return undetermined.length + unseen.length > 1;
}

/** The criterion rewards such a state, so it gives way to the next lower order that the data fix and that fits without a doubt. */
function withoutUnseenStates(
  { measurements, series }: FitTask,
  { fits, chosen }: OrderSearch,
  solutionAt: (fit: ShapeFit) => FittedSolution | undefined,
): ShapeFit | undefined {
  const own = chosen && solutionAt(chosen);
  if (!own || !hasUnseenState(own)) return chosen;
  const isSound = (solution: FittedSolution | undefined): boolean =>
    solution !== undefined &&
    !hasUnseenState(solution) &&
    doubtsAbout(measurements, series.isRelative, solution).every(({ kind }) => kind !== 'runs' && kind !== 'misfit');
  const lower = fits.slice(0, fits.indexOf(chosen));
  return lower.findLast((fit) => isWithin(fit.cost, MOST_LOSS, chosen.cost) && isSound(solutionAt(fit))) ?? chosen;
}

function fitBuiltIn(task: FitTask, form: FittedForm): FitOutcome {
  const { measurements, series, request } = task;
  const { order: asked, tolerance } = request.options;
  const mustDecay = form.mustDecay || task.mustBeStable;
  const accepts = (fit: ShapeFit): boolean => !mustDecay || fit.shape.feedbacks === 0 || decays(fit);
  const search = new OrderSearch(series, { shapes: form.shapes, mustDecay, allowsFeedthrough: !form.isExponentials, accepts });
  const onOrder = (order: number): void => task.progress?.(`Fitting ${counted(order, 'state')}`, order / (MOST_ORDER + 1));
  const isWhole = attempt(task.steps, () => (search.run(asked ?? 0, asked ?? Infinity, onOrder), true));
  const solutions = new Map<ShapeFit, FittedSolution | undefined>();
  const solutionAt = (fit: ShapeFit): FittedSolution | undefined => {
    if (solutions.has(fit)) return solutions.get(fit);
    const { structure, values, meanings, isTied } = form.write(fit);
    const own = new FormFit(floatFormOf({ ...structure, name: request.form }), series.all);
    const logs = values.map(Math.log);
    return solutions.set(fit, solutionOf(own, isTied ? own.fine(logs) : own.at(logs), task, meanings)).get(fit);
  };
  const { fits } = search;
  const chosen = asked === undefined ? withoutUnseenStates(task, search, solutionAt) : fits.at(-1);
  // Under a tolerance, the first order from the chosen one on that meets it.
  const tried = chosen ? fits.slice(fits.indexOf(chosen), tolerance ? undefined : fits.indexOf(chosen) + 1) : [];
  const results = tried.flatMap((fit) => [solutionAt(fit) ?? []].flat().map((solution) => ({ fit, solution })));
  const result = results.find(({ solution }) => task.keeps(solution)) ?? results.at(-1);
  if (!result) {
    if (chosen)
      return undecided(`A fit was found, but no rounding of its values left it positive${mustDecay ? ' and stable' : ''}.`);
    if (!isWhole) return { ...undecided('The fit reached its budget before it had a first model.'), pastBudget: true };
    return undecided(
      `No model in the ${request.form} form was found that is closer to the measurements than a response of zero. Its responses are never negative.`,
    );
  }
  const { fit, solution } = result;
  const [{ order }, place] = [fit.shape, fits.indexOf(fit)];
  const summary = ({ shape, cost }: ShapeFit): Fitted['otherOrders'][number] => ({
    order: shape.order,
    sumOfSquares: cost * series.scale ** 2,
  });
  const otherOrders = asked === undefined ? [fits[place - 1], fits[place + 1]].filter(Boolean).map(summary) : [];
  const why = !isWhole
    ? 'the budget reached no further'
    : order === MOST_ORDER
      ? 'a fit takes no more'
      : 'more did not fit better';
  const fewer: Doubt[] =
    asked !== undefined && order < asked
      ? [{ kind: 'fewer-states', text: `The fit has ${counted(order, 'state')} and not ${asked}, because ${why}.` }]
      : [];
  const sums = fits.map(summary).map((each) => `${formatSumOfSquares(each.sumOfSquares)} with ${counted(each.order, 'state')}`);
  const rule =
    fit === search.chosen
      ? 'has the least Bayesian information criterion'
      : fit === chosen
        ? `is taken, because the data do not fix the parameters of order ${search.chosen?.shape.order}`
        : 'is the least that meets the tolerance';
  const choice =
    asked === undefined ? [{ title: 'Order', text: `The sums of squares are ${listed(sums)}. Order ${order} ${rule}.` }] : [];
  return {
    status: 'proposed',
    solutions: [solution],
    otherOrders,
    doubts: [...fewer, ...doubtsAbout(measurements, series.isRelative, solution)],
    notes:
      asked === undefined
        ? [
            `The order was chosen from the data${isWhole ? '' : ', as far as the budget reached'}. "with order = ${order}" fixes it.`,
          ]
        : [],
    steps: [
      methodStep(task, 'Only the rates were searched, and the weights follow from them by nonnegative least squares.'),
      ...choice,
    ],
  };
}

function refuseBuiltIn(
  measurements: Measurements,
  { form: name, options: { order = 1 } }: Request,
  form: FittedForm,
): Failed | undefined {
  if (order === 0) return fails('A fit has at least one state.', [], { option: 'order' });
  const parameters = Math.min(order, MOST_ORDER) * (1 + measurements.outputs.length);
  return (
    (form.isExponentials ? refuseExponentials(name, measurements) : undefined) ??
    refuseFewPoints(measurements, parameters, `a model with ${counted(Math.min(order, MOST_ORDER), 'state')}`)
  );
}

/** The same arguments always give the same outcome. */
export function fitMeasurements(measurements: Measurements, request: Request, budget: number, progress?: Progress): FitOutcome {
  const { structure, options } = request;
  const { relative = false, stable = false, tolerance } = options;
  const keeps = ({ system, delay }: FittedValues): boolean =>
    !tolerance || agreementOf(measurements, relative, system, delay).worst.share <= Q.toFloat(tolerance);
  const task = (): FitTask => ({
    measurements,
    series: seriesOf(measurements, relative),
    request,
    steps: stepsIn(SHARE_TO_SEARCH * budget),
    progress,
    mustBeStable: stable,
    digits: options.digits,
    keeps,
  });
  const refused = refuseOptions(measurements, options);
  if (refused) return refused;
  if (structure) return refuseStructure(structure, measurements, options) ?? fitDeclared(task(), structure);
  const form = fittedForm(request.form);
  if (!form)
    return fails(
      `The ${request.form} form cannot be fitted to measurements. These can: ${listed([...FITTED_FORMS, 'any declared form'])}.`,
      [],
    );
  return refuseBuiltIn(measurements, request, form) ?? fitBuiltIn(task(), form);
}
