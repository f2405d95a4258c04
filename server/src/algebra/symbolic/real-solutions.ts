/** All real solutions of polynomial equations that have finitely many complex ones. */
import { characteristicPolynomial } from '../linear/characteristic.js';
import { solveSquare } from '../linear/elimination.js';
import { indices } from '../lists.js';
import * as M from '../matrix.js';
import * as P from '../polynomial.js';
import * as Q from '../rational.js';
import type { Rational } from '../rational.js';
import { rootsOf, valueAt } from '../roots/index.js';
import { spend } from '../steps.js';
import { divides, groebnerBasis, normalForm } from './groebner.js';
import * as V from './multivariate.js';
import type { Multivariate, MultivariateTerm } from './multivariate.js';

export interface RealSolution {
  /** Signs and zeros are always exact. */
  readonly values: readonly Rational[];
  readonly exact: boolean;
}

export interface RealSolutions {
  readonly real: readonly RealSolution[];
  /** Whether there are solutions that are not real. */
  readonly complex: boolean;
}

/** The monomials that no leading term divides: a basis of the quotient ring. */
function standardMonomials(basis: readonly Multivariate[], size: number): MultivariateTerm[] {
  const found = [...V.constant(Q.ONE, size)];
  for (const monomial of found) {
    for (let k = 0; k < size; k++) {
      spend(20 * (basis.length + found.length));
      const [next] = V.timesTerm([monomial], V.variable(k, size));
      if (!basis.some((each) => divides(each[0], next)) && !found.some((each) => V.compare(each, next) === 0)) found.push(next);
    }
  }
  return found;
}

class Quotient {
  readonly monomials: readonly MultivariateTerm[];

  constructor(
    readonly basis: readonly Multivariate[],
    readonly size: number,
  ) {
    this.monomials = standardMonomials(basis, size);
  }

  coordinates(a: Multivariate): Rational[] {
    const rest = normalForm(a, this.basis);
    spend(20 * rest.length * this.monomials.length);
    return this.monomials.map((monomial) => rest.find((each) => V.compare(each, monomial) === 0)?.coefficient ?? Q.ZERO);
  }

  multiplication(a: Multivariate): M.Matrix {
    return M.transpose(this.monomials.map((monomial) => this.coordinates(V.timesTerm(a, monomial))));
  }

  /** The same solutions, each once (Seidenberg). */
  radical(): Quotient {
    const simple = Array.from({ length: this.size }, (_, k) => {
      const roots = P.squareFreePart(characteristicPolynomial(this.multiplication([V.variable(k, this.size)])));
      return V.of(roots.map((coefficient, power) => ({ ...V.variable(k, this.size, power), coefficient })));
    });
    return new Quotient(groebnerBasis([...this.basis, ...simple]), this.size);
  }

  /** Where the powers of t span the ring, each variable is a polynomial in t, and the solutions are the roots of one more. */
  solveBy(t: Multivariate, bits: number): RealSolutions | undefined {
    const [count, times] = [this.monomials.length, this.multiplication(t)];
    const powers = [M.unit(count, 0)];
    while (powers.length <= count) powers.push(M.apply(times, powers[powers.length - 1]));
    const variables = Array.from({ length: this.size }, (_, k) => this.coordinates([V.variable(k, this.size)]));
    const solution = solveSquare(M.transpose(powers.slice(0, count)), M.transpose([powers[count], ...variables]));
    if (!solution) return undefined;
    const [top, ...shapes] = M.transpose(solution.X);
    const roots = rootsOf([...top.map(Q.neg), Q.ONE]);
    const real = roots
      .filter((root) => root.real)
      .map((root) => ({ values: shapes.map((shape) => valueAt(P.of(shape), root, bits)), exact: root.exact !== undefined }));
    return { real, complex: real.length < roots.length };
  }
}

/** Irrational values are good to so many bits. Undefined where there are infinitely many complex solutions. */
export function realSolutions(equations: readonly Multivariate[], size: number, bits: number): RealSolutions | undefined {
  const basis = groebnerBasis(equations);
  if (basis[0]?.[0].degree === 0) return { real: [], complex: false };
  const variables = indices(size);
  if (!variables.every((k) => basis.some(([lead]) => lead.powers[k] === lead.degree))) return undefined;
  let ring = new Quotient(basis, size);
  // Once the ring is reduced, all but finitely many of these combinations tell the solutions apart.
  for (let power = 1; ; power++) {
    const weight = (k: number): Rational => (power === 1 ? Q.of(k * k + 1) : Q.pow(Q.of(power), k));
    const solutions = ring.solveBy(V.of(variables.map((k) => ({ ...V.variable(k, size), coefficient: weight(k) }))), bits);
    if (solutions) return solutions;
    if (power === 1) ring = ring.radical();
  }
}
