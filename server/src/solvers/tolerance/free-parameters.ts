/** The numbers of a result that may be rounded, and how the others follow from them. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { evaluateExpression, whereDefined } from '../../expression/compute.js';
import { lossesOf } from '../../systems/scaling/index.js';
import { inputsOf, mapMatrices, namedMatrices } from '../../systems/state-space.js';
import type { AnySystem, Letter } from '../../systems/state-space.js';
import type { Parametric, Realized } from '../../verdicts/verdict.js';
import { nonzeroEntries } from '../search/tidy.js';

export type Matrices = Pick<Realized, 'system' | 'parametric'>;

export interface FreeParameters {
  readonly values: readonly Rational[];
  /** Undefined where a number that follows from the others would be negative, or has no value. */
  at(values: readonly Rational[]): Matrices | undefined;
}

/** What must stay exactly true: nothing, that no state creates mass, or also the unit dose and where material leaves. */
export type KeptBalance = 'none' | 'mass' | 'compartments';

interface Nonzero {
  readonly letter: Letter;
  readonly power: bigint;
  readonly row: number;
  readonly column: number;
  readonly value: Rational;
}

/** Those that a body shows: its parameters, or else its nonzero entries. */
export function numbersOf({ system, parametric }: Matrices): Rational[] {
  const direct = coefficientsIn(system.D)
    .flat(2)
    .filter((entry) => !Q.isZero(entry));
  return parametric ? parametric.parameters.map(({ value }) => value) : [...nonzeroEntries(system), ...direct];
}

function withMatrices(system: AnySystem, change: (matrix: M.Matrix, letter: Letter, power: bigint) => M.Matrix): AnySystem {
  const of = (letter: Letter) => (matrix: M.Matrix, power: bigint) => change(matrix, letter, power);
  return mapMatrices(system, { A: of('A'), B: of('B'), C: of('C'), D: of('D') });
}

/** Those named in `kept` are not free. */
export function namedParameters(
  system: AnySystem,
  { parameters, matrices }: Parametric,
  kept: readonly string[] = [],
): FreeParameters {
  const named = namedMatrices(system);
  const free = parameters.filter(({ name }) => !kept.includes(name));
  return {
    values: free.map(({ value }) => value),
    at(values) {
      const own = parameters.map((each) => ({ ...each, value: values[free.indexOf(each)] ?? each.value }));
      const valueOf = (name: string): Rational => own[own.findIndex((parameter) => parameter.name === name)].value;
      // Two parameters can round to one value, and a declared form may divide by their difference.
      return whereDefined(() => {
        const evaluated = withMatrices(system, (matrix, letter, power) => {
          const symbolic = matrices[named.find((each) => each.letter === letter && each.power === power)?.name ?? ''];
          return symbolic ? M.map(symbolic, (entry) => evaluateExpression(entry, valueOf)) : matrix;
        });
        return { system: evaluated, parametric: { matrices, parameters: own } };
      });
    },
  };
}

/** Numbers, of which some are free and the others are computed from earlier ones. */
class Dependencies {
  readonly free: Rational[] = [];
  private readonly rules: ((free: readonly Rational[], known: Map<object, Rational>) => boolean)[] = [];
  private readonly placed = new Set<object>();

  release(item: { readonly value: Rational }): void {
    if (this.placed.has(item)) return;
    const index = this.free.push(item.value) - 1;
    this.placed.add(item);
    this.rules.push((free, known) => Boolean(known.set(item, free[index])));
  }

  derive(item: { readonly value: Rational }, from: readonly object[], rule: (values: Rational[]) => Rational): void {
    this.placed.add(item);
    this.rules.push((_, known) => {
      const value = rule(from.map((each) => known.get(each) ?? Q.ZERO));
      known.set(item, value);
      return !Q.isNegative(value) || Q.isNegative(item.value);
    });
  }

  /** The largest part takes up what the others leave of the product of `whole`. */
  share(parts: readonly { readonly value: Rational }[], whole: readonly object[] = []): void {
    const [largest, ...others] = parts.toSorted((a, b) => Q.compare(b.value, a.value));
    others.forEach((part) => this.release(part));
    this.derive(largest, [...whole, ...others], (values) =>
      Q.sub(values.slice(0, whole.length).reduce(Q.mul, Q.ONE), Q.sum(values.slice(whole.length))),
    );
  }

  settle(free: readonly Rational[]): Map<object, Rational> | undefined {
    const known = new Map<object, Rational>();
    return this.rules.every((rule) => rule(free, known)) ? known : undefined;
  }
}

/** Flows and losses are rounded, and the diagonal follows. A slow mode is a small difference of entries, but not of these. */
function tieColumns(numbers: Dependencies, system: AnySystem, nonzeros: readonly Nonzero[], balance: KeptBalance): void {
  const gains: { value: Rational }[] = [];
  lossesOf(system)?.forEach((value, state) => {
    const loss = { value };
    const [column, read] = ['A', 'C'].map((name) => nonzeros.filter((entry) => entry.letter === name && entry.column === state));
    const diagonal = column.find(({ power, row }) => power === 0n && row === state);
    const flows = column.filter((entry) => entry !== diagonal);
    const isMostlyLost = Q.compare(value, Q.sum(flows.map((flow) => flow.value))) > 0;
    if (Q.isNegative(value)) return;
    if (system.domain === 'discrete') numbers.share([...column, loss]);
    else if (diagonal && (balance === 'compartments' || !isMostlyLost)) {
      [...flows, loss].forEach((part) => numbers.release(part));
      numbers.derive(diagonal, [...flows, loss], (values) => Q.neg(Q.sum(values)));
    }
    if (balance !== 'compartments' || Q.isZero(value) || read.length === 0) return;
    const ratio = Q.div(Q.sum(read.map((entry) => entry.value)), value);
    const gain = gains.find((known) => Q.equals(known.value, ratio)) ?? gains[gains.push({ value: ratio }) - 1];
    numbers.release(gain);
    numbers.share(read, [gain, loss]);
  });
}

export function freeEntries(system: AnySystem, balance: KeptBalance): FreeParameters {
  const nonzeros = namedMatrices(system)
    .flatMap(({ letter, power, matrix }) =>
      matrix.flatMap((entries, row) =>
        M.support(entries).map((column) => ({ letter, power, row, column, value: entries[column] })),
      ),
    )
    .filter(({ letter }) => letter !== 'E');
  const numbers = new Dependencies();
  if (balance !== 'none' && !system.E) tieColumns(numbers, system, nonzeros, balance);
  for (const input of balance === 'compartments' ? indices(inputsOf(system)) : []) {
    const dose = nonzeros.filter(({ letter, column }) => letter === 'B' && column === input);
    if (Q.equals(Q.sum(dose.map(({ value }) => value)), Q.ONE)) numbers.share(dose);
  }
  nonzeros.forEach((entry) => numbers.release(entry));
  return {
    values: numbers.free,
    at(values) {
      const known = numbers.settle(values);
      const fill = (matrix: M.Matrix, letter: Letter, power: bigint): M.Matrix => {
        const own = nonzeros.filter((entry) => entry.letter === letter && entry.power === power);
        if (own.length === 0) return matrix;
        const copy = M.map(matrix, (entry) => entry);
        for (const entry of own) copy[entry.row][entry.column] = known?.get(entry) ?? entry.value;
        return copy;
      };
      return known && { system: withMatrices(system, fill) };
    },
  };
}
