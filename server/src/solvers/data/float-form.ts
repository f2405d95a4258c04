/** A form's entries in floats, as functions of its unknowns, for fits in time. */
import { termsIn, undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { divide, named, numberOf } from '../../expression/build.js';
import { compute } from '../../expression/compute.js';
import { fold, namesOf, nodesIn } from '../../expression/tree.js';
import type { Expression, ExpressionMatrix } from '../../expression/tree.js';
import { isDiagonal, nonzeroEntries } from '../../fitting/entries.js';
import type { FormEntry } from '../../fitting/entries.js';
import type { Parametrization } from '../../fitting/fitter.js';
import type { Objective } from '../../numeric/nonlinear.js';
import type { AnyStructure } from '../../verdicts/structure.js';

interface Differentiable {
  value(x: Float64Array): number;
  /** Adds the gradient, times `factor`. */
  addGradient(x: Float64Array, factor: number, gradient: Float64Array): void;
}

function compile(expression: Expression, unknowns: readonly string[]): Differentiable {
  return compute<Differentiable>(expression, {
    number(exact) {
      const value = Q.toFloat(exact);
      return { value: () => value, addGradient: () => {} };
    },
    name(name) {
      const k = unknowns.indexOf(name);
      return { value: (x) => x[k], addGradient: (_, factor, gradient) => (gradient[k] += factor) };
    },
    negate: (a) => ({ value: (x) => -a.value(x), addGradient: (x, factor, gradient) => a.addGradient(x, -factor, gradient) }),
    sum: (terms) => ({
      value: (x) => terms.reduce((sum, term) => sum + term.value(x), 0),
      addGradient: (x, factor, gradient) => terms.forEach((term) => term.addGradient(x, factor, gradient)),
    }),
    multiply: (a, b) => ({
      value: (x) => a.value(x) * b.value(x),
      addGradient(x, factor, gradient) {
        a.addGradient(x, factor * b.value(x), gradient);
        b.addGradient(x, factor * a.value(x), gradient);
      },
    }),
    divide: (a, b) => ({
      value: (x) => a.value(x) / b.value(x),
      addGradient(x, factor, gradient) {
        const below = b.value(x);
        a.addGradient(x, factor / below, gradient);
        b.addGradient(x, (-factor / below) * (a.value(x) / below), gradient);
      },
    }),
  });
}

/** The values of expressions in the unknowns, each with its gradient. */
export function evaluatorOf(expressions: readonly Expression[], unknowns: readonly string[]): Parametrization['entriesAt'] {
  const compiled = expressions.map((expression) => compile(expression, unknowns));
  const places = expressions.map((expression) => namesOf(expression).map((name) => unknowns.indexOf(name)));
  const [steps, gradient] = [200 + 60 * expressions.flatMap(nodesIn).length, new Float64Array(unknowns.length)];
  return (x) => {
    spend(steps);
    const values = new Float64Array(compiled.length);
    const gradients = compiled.map((each, k) => {
      values[k] = each.value(x);
      each.addGradient(x, 1, gradient.fill(0));
      return { at: places[k], by: places[k].map((place) => gradient[place]) };
    });
    return { values, gradients };
  };
}

export interface FloatForm extends Parametrization {
  readonly structure: AnyStructure;
  readonly entries: readonly FormEntry[];
  /** A residual for each entry that may not be negative and could be, such as 1 − p: how far below zero it is, beside its terms. */
  readonly violations: Objective;
}

/** The input at each of its delays counts as an input of its own, with that dead time. */
function delayedInputs({ domain, delay, B, D, deadTimes = [] }: AnyStructure): { entries: FormEntry[]; lengths: Expression[] } {
  const [unit, entries, lengths] = [(domain === 'continuous' && delay) || Q.ONE, [] as FormEntry[], [] as Expression[]];
  const add = (length: Expression, fed: ExpressionMatrix = [], direct: ExpressionMatrix = []): void => {
    const own = [...nonzeroEntries('B', fed), ...nonzeroEntries('D', direct)];
    entries.push(...own.map((entry) => ({ ...entry, column: lengths.length })));
    if (own.length > 0) lengths.push(length);
  };
  const [fed, direct] = [B, D].map((list) => new Map(termsIn(list).map(({ power, coefficient }) => [power, coefficient])));
  for (const power of new Set([...fed.keys(), ...direct.keys()]))
    add(numberOf(Q.mul(unit, Q.of(power))), fed.get(power), direct.get(power));
  for (const term of deadTimes) add(named(term.unknown), term.B, term.D);
  return { entries, lengths };
}

function isSigned(node: Expression): boolean {
  return node.kind === 'negative' || (node.kind === 'number' && Q.isNegative(node.value));
}

function withoutSigns(a: Expression): Expression {
  return fold<Expression>(a, (node) =>
    node.kind === 'negative' ? node.inner : node.kind === 'number' ? numberOf(Q.abs(node.value)) : node,
  );
}

function violationsOf({ domain, unknowns }: AnyStructure, entries: readonly FormEntry[]): Objective {
  const signed = entries.filter(
    (entry) => !(domain === 'continuous' && isDiagonal(entry)) && nodesIn(entry.expression).some(isSigned),
  );
  const sharesAt = evaluatorOf(
    signed.map(({ expression }) => divide(expression, withoutSigns(expression))),
    unknowns,
  );
  return (x) => {
    const { values, gradients } = sharesAt(x);
    const jacobian = new Float64Array(signed.length * x.length);
    gradients.forEach(({ at, by }, i) => values[i] < 0 && at.forEach((k, j) => (jacobian[k * signed.length + i] = by[j])));
    return { residuals: values.map((value) => (value < 0 ? value : 0)), jacobian };
  };
}

/** For a form with one input, whose delays have a length, and in continuous time lie only on that input. */
export function floatFormOf(structure: AnyStructure): FloatForm {
  const { A, C, unknowns } = structure;
  const inputs = delayedInputs(structure);
  const flows = termsIn(A).flatMap(({ power, coefficient }) => nonzeroEntries('A', coefficient, Number(power)));
  const entries = [...flows, ...nonzeroEntries('C', C), ...inputs.entries];
  return {
    structure,
    entries,
    layout: { order: undelayed(A).length, inputs: inputs.lengths.length, outputs: C.length, positions: entries },
    entriesAt: evaluatorOf([...entries.map(({ expression }) => expression), ...inputs.lengths], unknowns),
    violations: violationsOf(structure, entries),
  };
}
