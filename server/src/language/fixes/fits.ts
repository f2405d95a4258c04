/** Fits as quick fixes: the one that was asked for, and those that the data allow besides. */
import { counted } from '../../algebra/format.js';
import { solveJob } from '../../engine/index.js';
import type { Fitted, FittedSolution, Lookup, Request } from '../../engine/index.js';
import { withErrors } from '../../render/fit.js';
import { haveSameMatrices, orderOf } from '../../systems/state-space.js';
import { formatSumOfSquares } from '../../verdicts/fit.js';
import type { Analysis, Subject } from '../analysis.js';
import type { Edit, Fix } from '../diagnostic.js';
import { DEFAULT_FORM } from '../models/requests.js';
import type { BodyValues } from './body-parameters.js';
import { closest } from './nearest-solution.js';
import { listValues, valuesOf } from './titles.js';
import { baselineOf, bodyEdits } from './write-body.js';

/** The likeliest first, since the editor waits only briefly: a dose is an impulse, and a thermal impedance a step. */
const PHYSICAL_FORMS = {
  impulse: ['mammillary', 'catenary', 'cauer', 'compartmental'],
  step: ['cauer', 'mammillary', 'catenary', 'compartmental'],
};
/**
 * A form is not offered that has so many times the general fit's sum of squares, unless no residual exceeds this share of the
 * largest value. That is an assay's usual error, and on a short table the general fit can follow the errors too.
 */
const [MUCH_WORSE, CLOSE] = [10, 0.05];

/** A fit as it is written: in its fewest digits, with its standard errors, and in a unit of delay of its own. */
export function writtenFit(subject: Subject, solution: FittedSolution): [Subject, BodyValues] {
  const { system, parametric, delay } = solution.short;
  const model = { ...subject.model, unit: delay && { name: 'w', length: delay } };
  return [
    { ...subject, model },
    { system, parametric: withErrors(solution, parametric) },
  ];
}

function fitEdits(analysis: Analysis, subject: Subject, request: Request, solution: FittedSolution): Edit[] {
  const [own, values] = writtenFit(subject, solution);
  return bodyEdits(analysis, own, request, values);
}

/** Of the solutions that fit equally well, the one nearest to the statement's body. */
function nearestFit(analysis: Analysis, subject: Subject, verdict: Fitted): FittedSolution {
  return closest<FittedSolution>(baselineOf(analysis, subject, verdict), [verdict, ...verdict.otherSolutions]);
}

export function refitEdits(analysis: Analysis, subject: Subject, verdict: Fitted): Edit[] {
  return fitEdits(analysis, subject, subject.request, nearestFit(analysis, subject, verdict));
}

function valuesText({ short }: FittedSolution): string {
  return listValues(valuesOf(short));
}

/** Other solutions, the neighbouring orders, relative residuals, and the physical forms. */
export function otherFits(analysis: Analysis, subject: Subject, isWanted: boolean, lookup: Lookup): Fix[] {
  const { model, request, body, form } = subject;
  const verdict = body === 'unreadable' ? undefined : lookup(subject.solve);
  if (verdict?.status !== 'fitted') return [];
  const fixFor = (asked: Request, title: (result: Fitted) => string, worst = Infinity): Fix[] => {
    const result = lookup(solveJob(model, asked, analysis.budget));
    return result?.status === 'fitted' && (result.fit.sumOfSquares <= worst || result.fit.worst.share < CLOSE)
      ? [{ title: title(result), edits: fitEdits(analysis, subject, asked, nearestFit(analysis, subject, result)) }]
      : [];
  };
  const withOptions = (options: Request['options'], name = request.form): Request => ({
    ...request,
    keep: undefined,
    form: name,
    options: { ...request.options, ...options },
  });
  const written = typeof body === 'object' ? body.system : undefined;
  const taken = isWanted || written ? nearestFit(analysis, subject, verdict) : undefined;
  const solutions = [verdict, ...verdict.otherSolutions]
    .filter((solution) => solution !== taken && !(written && haveSameMatrices(written, solution.short.system)))
    .map((solution) => ({
      title: `Use the solution ${valuesText(solution)}`,
      edits: fitEdits(analysis, subject, request, solution),
    }));
  const isOpen = request.form === DEFAULT_FORM && !form && !body;
  const signal = model.target.kind === 'measurements' ? model.target.measurements.signal : 'impulse';
  const physical = (isOpen ? PHYSICAL_FORMS[signal] : []).flatMap((name) =>
    fixFor(withOptions({}, name), (result) => `Fit as ${name}: ${valuesText(result)}`, MUCH_WORSE * verdict.fit.sumOfSquares),
  );
  const orders = verdict.otherOrders
    .filter(({ order }) => !written || order !== orderOf(written))
    .flatMap(({ order }) =>
      fixFor(
        withOptions({ order }),
        ({ fit }) => `Fit ${counted(order, 'state')} instead (sum of squares ${formatSumOfSquares(fit.sumOfSquares)})`,
      ),
    );
  const isWide = verdict.doubts.some(({ kind }) => kind === 'decades');
  const relative = isWide
    ? fixFor(withOptions({ relative: true }), () => 'Fit relative residuals, so that small values count')
    : [];
  return [...solutions, ...physical, ...orders, ...relative];
}
