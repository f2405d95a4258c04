/** The built-in forms that can be fitted, and how each writes a fitted shape in its own parameters. */
import { Matrix, solve } from 'ml-matrix';
import { FLOAT_DIGITS, listed } from '../../algebra/format.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { multiply, named, negate, ONE, sum, ZERO } from '../../expression/build.js';
import { sumOf } from '../../expression/terms.js';
import { substitute } from '../../expression/tree.js';
import type { Expression, ExpressionMatrix } from '../../expression/tree.js';
import type { Ratio } from '../../systems/markov.js';
import { cauerModel } from '../forms/physical/cauer.js';
import { matricesOf } from '../forms/physical/exponentials.js';
import { catenaryModel, mammillaryModel } from '../forms/physical/rate-constants.js';
import type { PhysicalModel } from '../forms/physical/exponentials.js';
import { floatFormOf } from './float-form.js';
import type { ShapeFit } from './projection.js';
import type { EstimatedForm, ShapeKind, ShapeUnknown } from './shapes.js';

export interface FittedForm {
  /** The plainest first. */
  readonly shapes: readonly ShapeKind[];
  readonly mustDecay: boolean;
  /** It has one output, lives in continuous time, and has no feedthrough. */
  readonly isExponentials: boolean;
  write(fit: ShapeFit): EstimatedForm;
}

/** Where the data would rather have complex poles, a descent draws a chain's rates this close together, and no error tells them apart. */
const SAME_RATE = 0.02;

type Estimated = ShapeUnknown & { readonly value: number };

function candidateOf(
  { shape }: ShapeFit,
  unknowns: readonly Estimated[],
  matrices: Record<'A' | 'B' | 'C' | 'D', ExpressionMatrix>,
): EstimatedForm {
  const { A, B, C, D } = matrices;
  return {
    structure: { ...shape.structure, unknowns: unknowns.map(({ name }) => name), A: [A], B: [B], C, D: [D] },
    meanings: unknowns.map(({ meaning }) => meaning),
    values: Float64Array.from(unknowns, ({ value }) => value),
  };
}

/** For each unknown, the first stage of a run of equal rates in a chain, or else itself. */
function leadersOf({ shape, values }: ShapeFit): number[] {
  const leaders = indices(values.length);
  for (let k = 1; k < shape.rates && shape.kind !== 'parallel'; k++)
    if (Math.abs(values[k] - values[k - 1]) < SAME_RATE * Math.abs(values[k])) leaders[k] = leaders[k - 1];
  return leaders;
}

/** The shape's own unknowns, without those that are zero or repeat another. A negative rate of decay becomes one of growth. */
function asShape(fit: ShapeFit): EstimatedForm {
  const { shape, values } = fit;
  const { A, B, C, D, unknowns: names } = shape.structure;
  const leaders = leadersOf(fit);
  const unknowns = shape.unknowns.map((unknown, k) => {
    const last = leaders.lastIndexOf(k);
    if (values[k] < 0) return { name: `g${k + 1}`, meaning: `rate of growth of state ${k + 1}`, value: -values[k] };
    return { ...unknown, ...(last > k && { meaning: `shared by the equal stages ${k + 1} to ${last + 1}` }), value: values[k] };
  });
  const replacement = (name: string): Expression | undefined => {
    const k = leaders[names.indexOf(name)];
    return values[k] === 0 ? ZERO : values[k] < 0 ? negate(named(unknowns[k].name)) : named(names[k]);
  };
  const written = (matrix: ExpressionMatrix): ExpressionMatrix =>
    M.map(matrix, (entry) => sumOf([substitute(entry, replacement)]));
  const kept = unknowns.filter(({ value }, k) => value > 0 && leaders[k] === k);
  const matrices = { A: written(A[0]), B: B[0], C: written(C), D: written(D[0]) };
  return { ...candidateOf(fit, kept, matrices), isTied: leaders.some((leader, k) => leader !== k) };
}

function floatsOf({ shape, values }: ShapeFit): Record<'A' | 'C' | 'D', number[][]> {
  const form = floatFormOf(shape.structure);
  const [entries, { order, outputs }] = [form.entriesAt(values).values, form.layout];
  const matrices = { A: M.build(order, order, () => 0), C: M.build(outputs, order, () => 0), D: M.build(outputs, 1, () => 0) };
  form.entries.forEach(({ letter, row, column }, k) => letter !== 'B' && (matrices[letter][row][column] = entries[k]));
  return matrices;
}

/** What a unit in each state goes on to give in all, when the states are read with these weights. */
function totalsOf(A: readonly number[][], isDiscrete: boolean, weights: readonly number[]): number[] {
  const losses = Matrix.eye(A.length)
    .mul(Number(isDiscrete))
    .sub(new Matrix([...A]));
  try {
    return solve(losses.transpose(), Matrix.columnVector([...weights])).to1DArray();
  } catch {
    // The library throws for a singular matrix, whose totals are infinite.
    return weights.map(() => Infinity);
  }
}

/** As far as floats can tell. */
export function decays(fit: ShapeFit): boolean {
  const { A } = floatsOf(fit);
  return totalsOf(
    A,
    fit.shape.structure.domain === 'discrete',
    A.map(() => 1),
  ).every((total) => total > 0 && total < Infinity);
}

/**
 * A chain or a ring in amounts of material. With one output, each state loses just what is measured there. With several,
 * only the last state that is measured loses.
 */
function asCompartments(fit: ShapeFit): EstimatedForm {
  const [{ A, C, D }, { order, structure }] = [floatsOf(fit), fit.shape];
  const [states, isDiscrete, isSingle] = [indices(order), structure.domain === 'discrete', C.length === 1];
  const last = states.findLast((j) => C.some((row) => row[j] > 0));
  const measured = isSingle ? C[0] : states.map((j) => Number(j === last));
  const totals = totalsOf(A, isDiscrete, measured);
  const unknowns: Estimated[] = [];
  const unknown = (name: string, meaning: string, value: number): Expression =>
    value > 0 && unknowns.push({ name, meaning, value }) ? named(name) : ZERO;
  const gain = isSingle ? unknown('K', 'gain: the output that a unit dose gives in all', totals[0]) : ONE;
  const what = isDiscrete ? 'share that moves in one step' : 'rate';
  const keepsNothing = (j: number): boolean => isDiscrete && A[j][j] === 0;
  // To the outside first, which is compartment 0.
  const outflows = states.map((j) =>
    [measured[j], ...states.map((i) => (i === j ? 0 : A[i][j] * totals[i]))].map((flow) => flow / totals[j]),
  );
  // Equal stages with one way out each share a rate. Apart, their standard errors would be all but infinite.
  const hasOneExit = (j: number): boolean => !keepsNothing(j) && outflows[j].filter((rate) => rate > 0).length === 1;
  const equal = leadersOf(fit);
  const leaders = states.map((j) => (hasOneExit(j) ? states.find((i) => equal[i] === equal[j] && hasOneExit(i))! : j));
  const nameOf = (j: number, i: number): string => `k${j + 1}${i}`;
  const flows = outflows.map((rates, j) => {
    const [leader, sharing] = [leaders[j], states.filter((i) => i > j && leaders[i] === j).map((i) => `${i + 1}`)];
    const shared = sharing.length > 0 ? `, and out of ${listed(sharing)}` : '';
    // Where everything leaves in one step, the largest share is what the others leave over, so that they add up to 1 exactly.
    const rest = keepsNothing(j) ? rates.indexOf(Math.max(...rates)) : -1;
    const own = rates.map((rate, i) => {
      if (i === rest) return ZERO;
      if (leader !== j && rate > 0)
        return named(
          nameOf(
            leader,
            outflows[leader].findIndex((each) => each > 0),
          ),
        );
      const way = i === 0 ? `out of compartment ${j + 1}` : `from compartment ${j + 1} to ${i}`;
      return unknown(nameOf(j, i), `${what} ${way}${shared}`, rate);
    });
    const [loss, ...to] = own.map((flow, i) => (i === rest ? sum([ONE, ...own.map(negate)]) : flow));
    return { loss, to };
  });
  const { unknowns: own, rates, feedbacks } = fit.shape;
  const weight = (output: number, j: number, value: number): Expression => {
    const { name, meaning } = own[rates + feedbacks + output * (order + 1) + j];
    return unknown(name, meaning, value);
  };
  const diagonal = (j: number): Expression => {
    const leaving = [flows[j].loss, ...flows[j].to];
    return keepsNothing(j) ? ZERO : isDiscrete ? sum([ONE, ...leaving.map(negate)]) : negate(sum(leaving));
  };
  const matrices = {
    A: M.build(order, order, (i, j) => (i === j ? diagonal(j) : flows[j].to[i])),
    B: states.map((j) => [j === 0 ? ONE : ZERO]),
    C: M.map(C, (value, output, j) =>
      !isSingle ? weight(output, j, (value * totals[0]) / totals[j]) : value > 0 ? multiply(gain, flows[j].loss) : ZERO,
    ),
    D: M.map(D, (value, output) => weight(output, order, value)),
  };
  return { ...candidateOf(fit, unknowns, matrices), isTied: leaders.some((leader, j) => leader !== j) };
}

/** A form that exists for every sum of decaying exponentials, by its exact conversion. */
function fromExponentials(build: (ratio: Ratio) => PhysicalModel): FittedForm {
  const write = (fit: ShapeFit): EstimatedForm => {
    const { order } = fit.shape;
    const exact = Array.from(fit.values, (value) => Q.fromDigits(value, FLOAT_DIGITS));
    const terms = indices(order).map((k) => F.ratio(P.constant(exact[order + k]), P.linear(Q.neg(exact[k]))));
    const { numerator, denominator } = terms.reduce(F.add);
    const model = build({ numerator: numerator[0], denominator: denominator[0] });

    const unknowns = model.parameters.map(({ name, meaning = '', value }) => ({ name, meaning, value: Q.toFloat(value) }));
    return candidateOf(fit, unknowns, { ...matricesOf(model), D: [[ZERO]] });
  };
  return { shapes: ['parallel'], mustDecay: true, isExponentials: true, write };
}

const FORMS: Readonly<Record<string, FittedForm>> = {
  general: { shapes: ['parallel', 'chain', 'leslie', 'ring'], mustDecay: false, isExponentials: false, write: asShape },
  gilbert: { shapes: ['parallel'], mustDecay: false, isExponentials: false, write: asShape },
  compartmental: { shapes: ['chain', 'ring'], mustDecay: true, isExponentials: false, write: asCompartments },
  mammillary: fromExponentials((ratio) => mammillaryModel(ratio, FLOAT_DIGITS)),
  catenary: fromExponentials(catenaryModel),
  cauer: fromExponentials(cauerModel),
};

export const FITTED_FORMS = Object.keys(FORMS);

export function fittedForm(name: string): FittedForm | undefined {
  return FITTED_FORMS.includes(name) ? FORMS[name] : undefined;
}
