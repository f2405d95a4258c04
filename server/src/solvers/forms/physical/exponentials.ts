/** What `mammillary`, `catenary` and `cauer` share: each exists just for a sum of decaying exponentials with positive weights. */
import * as B from '../../../algebra/bivariate.js';
import { counted, formatBrief, formatRounded } from '../../../algebra/format.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import type { Rational } from '../../../algebra/rational.js';
import * as F from '../../../algebra/rational-function.js';
import { formatRootAs, signAt, valueAt } from '../../../algebra/roots/index.js';
import { divide, multiply, named, ONE, ZERO } from '../../../expression/build.js';
import { evaluateExpression } from '../../../expression/compute.js';
import type { Expression, ExpressionMatrix } from '../../../expression/tree.js';
import { ratioOf } from '../../../systems/markov.js';
import type { Ratio } from '../../../systems/markov.js';
import { delaysIn, inputsOf, outputsOf } from '../../../systems/state-space.js';
import type { StateSpace } from '../../../systems/state-space.js';
import type { Transfer } from '../../../systems/transfer.js';
import { diagonalPoles, formatPoles } from '../common/poles.js';
import { fails, refuseImproper } from '../form.js';
import type { Failed, Outcome } from '../form.js';
import type { Parameter, Parametric, Step } from '../../../verdicts/verdict.js';

/** A model that is fed and read at its first state. */
export interface PhysicalModel {
  readonly parameters: readonly Parameter[];
  readonly A: ExpressionMatrix;
  readonly fed: Expression;
  readonly read: Expression;
  readonly rounded?: boolean;
  readonly note: string;
  readonly step: Step;
}

export function matricesOf({ A, fed, read }: PhysicalModel): Record<'A' | 'B' | 'C', ExpressionMatrix> {
  const first = (entry: Expression): Expression[] => A.map((_, state) => (state === 0 ? entry : ZERO));
  return { A, B: M.transpose([first(fed)]), C: [first(read)] };
}

const ENTRY = { entry: { row: 0, column: 0 } };

function refuseShape(form: string, transfer: Transfer): Failed | undefined {
  const { domain, entries } = transfer;
  if (domain === 'discrete') return fails(`The ${form} form is for continuous systems, and this one is discrete.`, []);
  if (entries.flat().length > 1) {
    const ports = `${counted(M.width(entries), 'input')} and ${counted(entries.length, 'output')}`;
    return fails(`The ${form} form has one input and one output, and this system has ${ports}.`, []);
  }
  const [[{ numerator, denominator }]] = entries;
  if (B.isZero(numerator)) return fails(`The transfer is zero, and that of the ${form} form never is.`, [], ENTRY);
  if (denominator.length > 1 || numerator.filter((term) => !P.isZero(term)).length > 1)
    return fails(
      `The ${form} form can delay its input as a whole, and the delay in this transfer is not such a dead time.`,
      [],
      ENTRY,
    );
  return refuseImproper(form, transfer);
}

function checkExponentials(form: string, ratio: Ratio): Failed | Step {
  const { numerator, denominator } = ratio;
  const broken = (reason: string): Failed => fails(reason, [], ENTRY);
  if (numerator.length === denominator.length) {
    const D = formatBrief(P.leading(numerator));
    return broken(
      `The transfer tends to ${D} at infinity, so the input reaches the output directly, and in the ${form} form it never does.`,
    );
  }
  if (numerator.length < denominator.length - 1) {
    return broken(
      `The impulse response starts at 0, as after an oral dose. The ${form} form is measured where its input enters, so its response starts at its peak.`,
    );
  }
  const poles = diagonalPoles(form, { domain: 'continuous', entries: [[F.ratio(numerator, denominator)]] });
  if ('status' in poles) return poles;
  const derivative = P.derivative(denominator);
  for (const pole of poles.toReversed()) {
    const at = formatRootAs('s', pole);
    if (pole.multiplicity > 1) return broken(`The pole ${at} is repeated, and the poles of the ${form} form are all different.`);
    if (signAt(P.X, pole) >= 0)
      return broken(`The pole ${at} is not negative, and every response of the ${form} form dies away.`);
    const weight = Q.div(valueAt(numerator, pole), valueAt(derivative, pole));
    if (!Q.isNegative(weight)) continue;
    const value = pole.exact ? formatBrief(weight) : `about ${formatRounded(weight)}`;
    return broken(
      `The exponential of the pole ${at} has the weight ${value} (its residue), and in the ${form} form every weight is positive.`,
    );
  }
  const text = `The impulse response is a sum of decaying exponentials with positive weights, at the poles ${formatPoles(poles)}.`;
  return { title: 'Exponentials', text, holds: true };
}

/** Checks the conditions, and carries a dead time past `build` to the input. */
export function fromExponentials(form: string, transfer: Transfer, build: (ratio: Ratio) => PhysicalModel): Outcome {
  const refused = refuseShape(form, transfer);
  if (refused) return refused;
  const [[entry]] = transfer.entries;
  const deadTime = B.degreeInW(entry.numerator);
  const ratio = { ...ratioOf(entry), numerator: entry.numerator[deadTime] };
  const check = checkExponentials(form, ratio);
  if ('status' in check) return check;
  const model = build(ratio);
  const [{ parameters, rounded, note, step }, { A, B: input, C }] = [model, matricesOf(model)];
  const values = new Map(parameters.map(({ name, value }) => [name, value]));
  const evaluate = (matrix: ExpressionMatrix): Rational[][] =>
    M.map(matrix, (each) => evaluateExpression(each, (name) => values.get(name) ?? Q.ZERO));
  const system: StateSpace = {
    domain: 'continuous',
    A: [evaluate(A)],
    B: indices(deadTime + 1).map((delay) => (delay === deadTime ? evaluate(input) : M.zeros(A.length, 1))),
    C: evaluate(C),
    D: [M.zeros(1, 1)],
  };
  const matrices: Parametric['matrices'] = deadTime === 0 ? { A, B: input, C } : { A0: A, [`B${deadTime}`]: input, C };
  return { status: 'built', system, rounded, parametric: { parameters, matrices }, notes: [note], steps: [check, step] };
}

/** Whether a system is fed and read at its first state alone, with flows only between the states that are `linked`. */
export function fitsLinks(system: StateSpace, linked: (i: number, j: number) => boolean): boolean {
  const { E, A, B: inputs, C, D } = system;
  return (
    !E &&
    inputsOf(system) === 1 &&
    outputsOf(system) === 1 &&
    delaysIn(A) === 0 &&
    D.every(M.isZero) &&
    [...inputs, M.transpose(C)].every((column) => M.isZero(column.slice(1))) &&
    A[0].every((row, i) => M.support(row).every((j) => i === j || linked(i, j)))
  );
}

export function oneOver(...factors: Parameter[]): Expression {
  return divide(ONE, factors.map(({ name }) => named(name)).reduce(multiply));
}
