/** A form's entries as polynomials in nonnegative variables: its unknowns, and after them some that stand for expressions. */
import * as M from '../../../algebra/matrix.js';
import * as Q from '../../../algebra/rational.js';
import { spend } from '../../../algebra/steps.js';
import * as V from '../../../algebra/symbolic/multivariate.js';
import type { Multivariate } from '../../../algebra/symbolic/multivariate.js';
import { compute } from '../../../expression/compute.js';
import { formatExpression } from '../../../expression/text.js';
import { nodesIn } from '../../../expression/tree.js';
import type { Expression } from '../../../expression/tree.js';
import { isDiagonal, nonzeroEntries } from '../../../fitting/entries.js';
import type { FormEntry } from '../../../fitting/entries.js';
import type { EntryPosition } from '../../../fitting/fitter.js';
import type { Equations } from '../equations/equations.js';
import type { Structure } from '../../../verdicts/structure.js';

export interface Nonzero extends EntryPosition {
  readonly value: Multivariate;
}

export interface AlgebraicForm {
  readonly structure: Structure;
  readonly order: number;
  readonly inputs: number;
  readonly outputs: number;
  /** The entries that are not always zero. */
  readonly nonzeros: readonly Nonzero[];
  /** How each variable is written in a formula. */
  readonly names: readonly string[];
  /** What each variable past the unknowns stands for, in terms of earlier ones. */
  readonly definitions: readonly Multivariate[];
  /** The equations that say so. */
  readonly constraints: Equations;
}

function writtenEntries(structure: Structure): FormEntry[] {
  return (['A', 'B', 'C', 'D'] as const).flatMap((letter) =>
    (letter === 'C' ? [structure.C] : structure[letter]).flatMap((matrix, delay) => nonzeroEntries(letter, matrix, delay)),
  );
}

function quotientsIn(a: Expression): number {
  return nodesIn(a).filter(({ kind }) => kind === 'quotient').length;
}

/** Turns expressions into polynomials, with a new variable for each divisor that is a sum. */
class Translator {
  readonly names: string[];
  readonly definitions: Multivariate[] = [];
  readonly positive = new Set<number>();
  dividesByZero = false;

  constructor(
    private readonly unknowns: readonly string[],
    private readonly size: number,
  ) {
    this.names = [...unknowns];
  }

  define(value: Multivariate, name: string): number {
    const known = this.definitions.findIndex((each) => V.sub(each, value).length === 0);
    if (known >= 0) return this.unknowns.length + known;
    this.definitions.push(value);
    return this.names.push(name) - 1;
  }

  private reciprocal(a: Multivariate): Multivariate {
    if (a.length === 0) this.dividesByZero = true;
    if (a.length <= 1) {
      for (const index of V.variablesOf(a)) this.positive.add(index);
      return a.map(V.inverseTerm);
    }
    // A divisor of unknown sign is a/a², so that the new variable is positive too.
    const above = V.hasOneSign(a) ? V.constant(Q.of(Q.sign(a[0].coefficient)), this.size) : a;
    const below = V.mul(a, above);
    const index = this.define(below, `(${V.format(below, this.names)})`);
    return V.mul(above, this.reciprocal([V.variable(index, this.size)]));
  }

  translate(a: Expression): Multivariate {
    spend((200 + 10 * this.size) * nodesIn(a).length);
    return compute<Multivariate>(a, {
      number: (value) => V.constant(value, this.size),
      name: (name) => [V.variable(this.unknowns.indexOf(name), this.size)],
      negate: V.neg,
      sum: V.sum,
      multiply: V.mul,
      divide: (above, below) => V.mul(above, this.reciprocal(below)),
    });
  }
}

/**
 * The unknowns that scale an input, and after them, in continuous time, those that scale a flow between states without
 * being a rate of loss. None of them divides anything.
 */
function sharesIn({ unknowns, domain }: Structure, nonzeros: readonly Nonzero[], divisors: ReadonlySet<number>): number[] {
  const unknownsIn = (isWanted: (nonzero: Nonzero) => boolean): number[] => {
    const found = new Set(nonzeros.filter(isWanted).flatMap(({ value }) => V.variablesOf(value)));
    return unknowns.flatMap((_, k) => (found.has(k) && !divisors.has(k) ? [k] : []));
  };
  const rates = unknownsIn(({ letter, row, column }) => letter === 'A' && row === column);
  const ofFlows = domain === 'continuous' ? unknownsIn(({ letter }) => letter === 'A') : [];
  return [...new Set([...unknownsIn(({ letter }) => letter === 'B'), ...ofFlows])].filter((k) => !rates.includes(k));
}

/**
 * With `mustBePositive`, an entry that could be negative, such as 1 − p, gets a variable of its own: then the form is
 * positive wherever the variables are nonnegative. Undefined where an entry always divides by zero.
 */
export function algebraicFormOf(structure: Structure, mustBePositive: boolean): AlgebraicForm | undefined {
  const { unknowns, domain, A, D } = structure;
  const written = writtenEntries(structure);
  const room = written.reduce((count, { expression }) => count + 1 + quotientsIn(expression), unknowns.length);
  const translator = new Translator(unknowns, room);
  const nonzeros = written.map(({ expression, ...position }) => {
    const value = translator.translate(expression);
    const isSigned = domain === 'continuous' && isDiagonal(position);
    if (mustBePositive && !isSigned && value.some((each) => Q.isNegative(each.coefficient)))
      translator.define(value, formatExpression(expression));
    return { ...position, value };
  });
  if (translator.dividesByZero) return undefined;
  const { names, positive } = translator;
  const size = names.length;
  const definitions = translator.definitions.map((each) => V.resize(each, size));
  return {
    structure,
    order: A[0].length,
    inputs: M.width(D[0]),
    outputs: D[0].length,
    nonzeros: nonzeros
      .filter((nonzero) => nonzero.value.length > 0)
      .map((nonzero) => ({ ...nonzero, value: V.resize(nonzero.value, size) })),
    names,
    definitions,
    constraints: {
      unknowns: unknowns.length,
      positive: names.map((_, k) => positive.has(k)),
      shares: sharesIn(structure, nonzeros, positive),
      polynomials: definitions.map((each, k) => V.sub(each, [V.variable(unknowns.length + k, size)])),
    },
  };
}

/** The values of all variables from those of the unknowns. Undefined where an entry would divide by zero. */
export function withDefined(
  { definitions, constraints }: AlgebraicForm,
  unknowns: readonly Q.Rational[],
): Q.Rational[] | undefined {
  const values = [...unknowns];
  const isSingular = (): boolean => values.some((value, k) => constraints.positive[k] && Q.isZero(value));
  for (const definition of definitions) {
    if (isSingular()) return undefined;
    values.push(V.evaluate(definition, values));
  }
  return isSingular() ? undefined : values;
}

/** The states that feed, or are fed by, the given ones, however indirectly. They are among them. */
export function linked({ nonzeros }: AlgebraicForm, start: readonly number[], way: 'upstream' | 'downstream'): Set<number> {
  const [from, to] = way === 'upstream' ? (['row', 'column'] as const) : (['column', 'row'] as const);
  const reached = new Set(start);
  for (const state of reached) {
    spend(10 * nonzeros.length);
    for (const nonzero of nonzeros) if (nonzero.letter === 'A' && nonzero[from] === state) reached.add(nonzero[to]);
  }
  return reached;
}

/** The states on some way from an input to an output. No others affect that entry of the transfer. */
export function statesBetween(form: AlgebraicForm, input: number, output: number): number[] {
  spend(200 + 20 * form.nonzeros.length);
  const fed = form.nonzeros.flatMap((nonzero) => (nonzero.letter === 'B' && nonzero.column === input ? [nonzero.row] : []));
  const read = form.nonzeros.flatMap((nonzero) => (nonzero.letter === 'C' && nonzero.row === output ? [nonzero.column] : []));
  const seen = linked(form, read, 'upstream');
  return [...linked(form, fed, 'downstream')].filter((state) => seen.has(state)).sort((a, b) => a - b);
}
