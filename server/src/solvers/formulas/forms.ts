/** The parameters or the entries of a form, as functions of the user's lets. The present values choose the order of the poles. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Factored, FactoredField } from '../../algebra/symbolic/factored.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import type { Multivariate } from '../../algebra/symbolic/multivariate.js';
import { orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Options } from '../../verdicts/request.js';
import { NoMethod, unlessNoMethod } from '../../verdicts/template.js';
import type { FieldMatrices } from '../symbolic/evaluate.js';

export interface LetField {
  readonly field: FactoredField;
  /** At the present values. */
  valueOf(a: Factored): Rational;
}

export const SPECIAL = 'the present values are a special case, in which poles meet or cancel';

/** Each as often as it occurs. */
function polesOf({ field }: LetField, denominator: Factored): Factored[] {
  return [...denominator.factors].flatMap(([factor, power]) => {
    const [constant, slope, higher] = field.fraction({ coefficient: Q.ONE, factors: new Map([[factor, 1]]) }).numerator;
    if (higher) throw new NoMethod('the poles are not rational in the lets');
    return new Array<Factored>(power).fill(field.neg(field.div(constant, slope)));
  });
}

function commonDenominator({ field }: LetField, entries: readonly Factored[]): Factored {
  const factors = new Map<Multivariate, number>();
  for (const [factor, power] of entries.flatMap((entry) => [...field.split(entry)[0].factors]))
    if (power < 0) factors.set(factor, Math.max(-power, factors.get(factor) ?? 0));
  return { coefficient: Q.ONE, factors };
}

/** Over the common denominator, which is made monic, and without their polynomial parts. */
function fractionsOf(
  symbols: LetField,
  entries: readonly Factored[],
): { denominator: readonly Factored[]; numerators: Factored[][] } {
  const { field } = symbols;
  const common = commonDenominator(symbols, entries);
  const { denominator, numerator: scale } = field.fraction(field.inverse(common));
  const numerators = entries.map((entry) => field.fraction(field.product([entry, common, scale[0]])).numerator);
  return { denominator, numerators: numerators.map((numerator) => field.divide(numerator, denominator).remainder) };
}

/** The poles in the order of a diagonal. */
function arranged({ valueOf }: LetField, poles: readonly Factored[], diagonal: readonly Rational[]): Factored[] {
  const left = [...poles];
  return diagonal.map((value) => {
    const index = left.findIndex((pole) => Q.equals(valueOf(pole), value));
    if (index < 0) throw new NoMethod(SPECIAL);
    return left.splice(index, 1)[0];
  });
}

type Dynamics = Omit<FieldMatrices<Factored>, 'D'>;

/** A block for each row, read at its last state. `diagonal` is that of the result. */
function rowBlocks(
  symbols: LetField,
  transfer: Grid<Factored>,
  form: string,
  { reversed }: Options,
  diagonal: Rational[],
): Dynamics {
  const { field } = symbols;
  const zeros = (rows: number, columns: number): Factored[][] => M.build(rows, columns, () => field.integer(0));
  const n = diagonal.length;
  const [A, B, C] = [zeros(n, n), zeros(n, M.width(transfer)), zeros(transfer.length, n)];
  let start = 0;
  transfer.forEach((entries, row) => {
    const { denominator, numerators } = fractionsOf(symbols, entries);
    const size = denominator.length - 1;
    if (start + size > n) throw new NoMethod(SPECIAL);
    const states = indices(size).map((k) => start + (reversed ? size - 1 - k : k));
    const own = diagonal.slice(start, (start += size));
    const nodes =
      form === 'bidiagonal' ? arranged(symbols, polesOf(symbols, commonDenominator(symbols, entries)), own) : undefined;
    const columns = nodes ? numerators.map((numerator) => field.newton(numerator, nodes)) : numerators;
    states.forEach((state, k) => {
      if (k > 0) A[state][states[k - 1]] = field.integer(1);
      if (nodes) A[state][state] = nodes[k];
      else A[state][states[size - 1]] = field.neg(denominator[k]);
      B[state] = columns.map((column) => column[k]);
      if (k === size - 1) C[row][state] = field.integer(1);
    });
  });
  return { A, B, C };
}

function residueOf({ field }: LetField, entry: Factored, pole: Factored): Factored {
  const { numerator, denominator } = field.fraction(field.mul(entry, field.sub(field.x, pole)));
  const below = field.evaluate(denominator, pole);
  if (field.isZero(below)) throw new NoMethod(SPECIAL);
  return field.div(field.evaluate(numerator, pole), below);
}

/** Each state takes a column of its pole's residue, or a row, just as it does in the result. */
function modes(symbols: LetField, transfer: Grid<Factored>, { A: [present], B: [input], C: output }: StateSpace): Dynamics {
  const { field, valueOf } = symbols;
  const all = polesOf(symbols, commonDenominator(symbols, transfer.flat()));
  const poles = present.map((row, i) => arranged(symbols, all, [row[i]])[0]);
  const parts = poles.map((pole, state) => {
    const residue = M.map(transfer, (entry) => residueOf(symbols, entry, pole));
    const [b, c] = [input[state], output.map((row) => row[state])];
    const [j, i] = [b, c].map((vector) => vector.findIndex((value) => Q.equals(value, Q.ONE)));
    const isColumn = j >= 0 && residue.every((row, k) => Q.equals(valueOf(row[j]), c[k]));
    const [main, rest] = isColumn ? [residue.map((row) => row[j]), b] : [residue[i], c];
    if (!main) throw new NoMethod(SPECIAL);
    const pivot = main.findIndex((entry) => !field.isZero(entry));
    // A residue of rank 1 is any of its columns times the ratios within a row.
    const ratios = (isColumn ? residue[pivot] : residue.map((row) => row[pivot])).map((entry) => field.div(entry, main[pivot]));
    const other = poles.filter((each) => each === pole).length === 1 ? ratios : rest.map((value) => field.number(value));
    return isColumn ? { b: other, c: main } : { b: main, c: other };
  });
  return {
    A: M.map(present, (_, i, j) => (i === j ? poles[i] : field.integer(0))),
    B: parts.map(({ b }) => b),
    C: M.transpose(
      parts.map(({ c }) => c),
      transfer.length,
    ),
  };
}

/** For `companion`, `gilbert` and `bidiagonal`. `system` is the result in numbers. */
export function matricesOf(
  symbols: LetField,
  transfer: Grid<Factored>,
  form: string,
  options: Options,
  system: StateSpace,
): FieldMatrices<Factored> {
  const { field } = symbols;
  const D = M.map(transfer, (entry) => {
    const { numerator, denominator } = field.fraction(entry);
    if (numerator.length > denominator.length) throw new NoMethod(SPECIAL);
    return numerator[denominator.length - 1] ?? field.integer(0);
  });
  if (form === 'gilbert') return { ...modes(symbols, transfer, system), D };
  const diagonal = system.A[0].map((row, i) => row[i]);
  if ((form === 'companion') === Boolean(options.dual)) return { ...rowBlocks(symbols, transfer, form, options, diagonal), D };
  const { A, B, C } = rowBlocks(symbols, M.transpose(transfer), form, options, diagonal);
  return { A: M.transpose(A), B: M.transpose(C, orderOf(system)), C: M.transpose(B, transfer.length), D };
}

/**
 * The rates and the weights of the impulse response, and the reciprocal gaps between the rates. The physical forms exist just
 * where the first two are positive and the gaps are not zero. Undefined where the poles are not rational in the lets.
 */
export function exponentialsOf(symbols: LetField, transfer: Factored): [Factored[], Factored[]] | undefined {
  const { field } = symbols;
  const poles = unlessNoMethod(() => polesOf(symbols, commonDenominator(symbols, [transfer])));
  if ('obstacle' in poles) return undefined;
  const weights = poles.map((pole) => residueOf(symbols, transfer, pole));
  const gaps = poles.flatMap((pole, k) => poles.slice(0, k).map((other) => field.inverse(field.sub(pole, other))));
  return [[...poles.map((pole) => field.neg(pole)), ...weights], gaps];
}

/** C1, R1, C2, R2, … in the admittance s·C1 + 1/(R1 + 1/(s·C2 + …)). */
function ladderOf({ field }: LetField, admittance: Factored, count: number): Factored[] {
  const values: Factored[] = [];
  for (let rest = admittance; ;) {
    const value = field.fraction(rest).numerator.at(-1);
    if (!value) throw new NoMethod(SPECIAL);
    if (values.push(value) === count) return values;
    const left = field.sub(rest, values.length % 2 === 1 ? field.mul(value, field.x) : value);
    rest = field.isZero(left) ? left : field.inverse(left);
  }
}

/** For `cauer`, `catenary` and `mammillary`, in the order in which the form lists its parameters. */
export function parametersOf(symbols: LetField, transfer: Factored, form: string, order: number): Factored[] {
  const { field } = symbols;
  const admittance = field.inverse(transfer);
  if (form === 'cauer') return ladderOf(symbols, admittance, 2 * order);
  if (form === 'mammillary' && order > 2)
    throw new NoMethod('from three compartments on, the rate constants are roots of a polynomial');
  // Without the loss from its first compartment, a catenary model is a ladder that ends in a capacity. Those are its volumes.
  const { numerator, denominator } = field.fraction(admittance);
  const clearance = field.div(numerator[0], denominator[0]);
  const ladder = ladderOf(symbols, field.sub(admittance, clearance), 2 * order - 1);
  const rates = ladder.slice(1).map((value, k) => field.inverse(field.mul(ladder[k], value)));
  return [ladder[0], field.div(clearance, ladder[0]), ...rates];
}
