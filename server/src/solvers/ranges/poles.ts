/**
 * The poles of a denominator whose coefficients depend on k, and polynomials in k that vanish where something happens to them.
 * A symmetric function of j poles is an eigenvalue of a matrix on the j-th exterior power of the companion matrix's space.
 * The product over all choices of the poles is that matrix's determinant, so no pole has to be solved for.
 */
import * as B from '../../algebra/bivariate.js';
import { factorsInX } from '../../algebra/factors/bivariate.js';
import { subsets } from '../../algebra/factors/index.js';
import { formatFraction } from '../../algebra/format.js';
import { characteristicPolynomial } from '../../algebra/linear/characteristic.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { compareRealRoots, rootsOf } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { spend } from '../../algebra/steps.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import { coefficientsOf, K, partsOf, polynomialAt } from './scalars.js';
import type { Coefficients, FunctionOfK } from './scalars.js';

const STEPS_PER_ENTRY = 200;

/** The product of the eigenvalues that are not zero for every k, up to a power of the entries' denominators. */
function eigenProduct(matrix: Grid<FunctionOfK>): Polynomial {
  const common = F.of(B.inW(P.lcm(matrix.flat().map((entry) => partsOf(entry)[1]))));
  const entries = M.map(matrix, (entry) => partsOf(K.mul(entry, common))[0]);
  const degree = entries.reduce((sum, row) => sum + Math.max(0, ...row.map(P.degree)), 0);
  if (degree === 0) return P.ONE;
  const points = indices(degree + 1).map(B.samplePoint);
  const values = points.map((k) => characteristicPolynomial(M.map(entries, (entry) => P.evaluate(entry, k))));
  const lowest = Math.min(...values.map(P.valuation));
  return P.interpolate(
    points,
    values.map((value) => value[lowest]),
  );
}

function ofMatrix(polynomial: Coefficients, matrix: Grid<FunctionOfK>): Grid<FunctionOfK> {
  const step = (sum: Grid<FunctionOfK>, c: FunctionOfK): Grid<FunctionOfK> =>
    K.plus(K.times(sum, matrix), K.diagonal(matrix.length, c));
  return polynomial.reduceRight(step, K.diagonal(matrix.length, F.ZERO));
}

/** Its eigenvalues are the sums of `count` of the matrix's (the additive compound). */
function sumsOf(matrix: Grid<FunctionOfK>, count: number): Grid<FunctionOfK> {
  const sets = [...subsets(indices(matrix.length), count)];
  spend(STEPS_PER_ENTRY * sets.length ** 2);
  return M.build(sets.length, sets.length, (i, j) => {
    const [rows, columns] = [sets[i], sets[j]];
    if (i === j) return K.sum(rows.map((k) => matrix[k][k]));
    const [[row, other], [column]] = [rows.filter((k) => !columns.includes(k)), columns.filter((k) => !rows.includes(k))];
    if (other !== undefined) return F.ZERO;
    return (rows.indexOf(row) + columns.indexOf(column)) % 2 === 0 ? matrix[row][column] : K.neg(matrix[row][column]);
  });
}

function companionOf(monic: Coefficients): Grid<FunctionOfK> {
  const n = monic.length - 1;
  return M.build(n, n, (i, j) => (j === n - 1 ? K.neg(monic[i]) : K.integer(i === j + 1 ? 1 : 0)));
}

function monicOf(a: B.Bivariate): Coefficients {
  const coefficients = coefficientsOf(a);
  return coefficients.map((c) => K.div(c, coefficients[coefficients.length - 1]));
}

export class Poles {
  readonly denominator: Coefficients;
  /** With each pole once. */
  readonly distinct: Coefficients;
  private readonly companion: Grid<FunctionOfK>;
  private readonly known = new Map<string, Root[]>();
  private meeting?: Polynomial;
  private solved?: FunctionOfK[];

  constructor(private readonly polynomial: B.Bivariate) {
    this.denominator = monicOf(polynomial);
    this.distinct = monicOf(B.quotient(polynomial, B.gcd(polynomial, B.of(polynomial.map(P.derivative)))));
    this.companion = companionOf(this.distinct);
  }

  /** Where two of them meet. */
  get discriminant(): Polynomial {
    return (this.meeting ??= this.zeroOf(K.derivative(this.distinct)));
  }

  get count(): number {
    return this.denominator.length - 1;
  }

  /** Those that are rational in k. */
  get rational(): FunctionOfK[] {
    return (this.solved ??= factorsInX(this.polynomial).factors.flatMap((factor) =>
      B.degreeInX(factor) === 1 ? K.neg(monicOf(factor)[0]) : [],
    ));
  }

  /** Each once: the real ones, the largest first, and then the others. */
  at(k: Rational): Root[] {
    let roots = this.known.get(formatFraction(k));
    if (!roots) {
      const all = rootsOf(polynomialAt(this.denominator, k));
      roots = [...all.filter(({ real }) => real).sort((a, b) => compareRealRoots(b, a)), ...all.filter(({ real }) => !real)];
      this.known.set(formatFraction(k), roots);
    }
    return roots;
  }

  /** Where a pole is a root of this polynomial (the resultant). */
  zeroOf(polynomial: Coefficients): Polynomial {
    return eigenProduct(ofMatrix(polynomial, this.companion));
  }

  /** Where a pole has this value, unless it has it for every k. */
  passing(value: number): Polynomial {
    const { quotient, remainder } = K.divide(this.distinct, [K.integer(-value), K.integer(1)]);
    return partsOf(K.isZero(remainder[0]) ? K.evaluate(quotient, K.integer(value)) : remainder[0])[0];
  }

  private get pairSums(): Grid<FunctionOfK> {
    return sumsOf(this.companion, 2);
  }

  private get pairProducts(): Grid<FunctionOfK> {
    const [sums, squares] = [this.pairSums, sumsOf(K.times(this.companion, this.companion), 2)];
    return M.map(K.times(sums, sums), (entry, i, j) => K.div(K.sub(entry, squares[i][j]), K.integer(2)));
  }

  /** Where two of them add up to 0, as a pair does on the imaginary axis. */
  opposite(): Polynomial {
    return eigenProduct(this.pairSums);
  }

  /** Where two of them have the product 1, as a pair does on the unit circle. */
  reciprocal(): Polynomial {
    return eigenProduct(ofMatrix([K.integer(-1), K.integer(1)], this.pairProducts));
  }

  /** Where the mean of two is a third, or in discrete time their geometric mean. A complex pair then overtakes a real pole. */
  overtaking(isDiscrete: boolean): Polynomial {
    if (this.companion.length < 3 || this.rational.length === this.count) return P.ONE;
    const mirrored = this.distinct.map((c, power) => (power % 2 === 0 ? c : K.neg(c)));
    // The roots of d(x)·d(−x), as a polynomial in x², are the squares of the poles.
    const squares = (): Coefficients =>
      K.fraction(K.mul(K.evaluate(this.distinct, K.x), K.evaluate(mirrored, K.x))).numerator.filter(
        (_, power) => power % 2 === 0,
      );
    const all = eigenProduct(
      isDiscrete
        ? ofMatrix(squares(), this.pairProducts)
        : ofMatrix(this.distinct, K.scale(this.pairSums, K.inverse(K.integer(2)))),
    );
    // The third may be one of the two, which gives the discriminant as a factor.
    return P.quotient(all, P.gcd(all, this.discriminant));
  }

  /** Where the divided difference of a numerator at any `count` of the poles is zero. */
  difference(numerator: Coefficients, count: number): Polynomial {
    // That of x^m is the sum of all monomials of degree m − count + 1 in the poles, which Newton's identities give.
    const wanted = numerator.slice(count - 1, numerator.findLastIndex((c) => !K.isZero(c)) + 1);
    if (wanted.length <= 1) return wanted.length === 0 ? P.ONE : partsOf(wanted[0])[0];
    const fixed = this.rational.flatMap((pole) => K.asNumber(pole) ?? []).sort((a, b) => Q.compare(b, a));
    // Poles that do not move keep their order, so only one choice of them counts.
    if (fixed.length === this.count) return partsOf(K.newton(numerator, fixed.map(F.constant))[count - 1])[0];
    const companion = companionOf(this.denominator);
    const powerSums: Grid<FunctionOfK>[] = [];
    for (let power = companion; powerSums.length < wanted.length - 1; power = K.times(power, companion))
      powerSums.push(sumsOf(power, count));
    const complete: Grid<FunctionOfK>[] = [K.diagonal(powerSums[0].length)];
    const total = (terms: Grid<FunctionOfK>[]): Grid<FunctionOfK> => terms.reduce((sum, term) => K.plus(sum, term));
    for (let degree = 1; degree < wanted.length; degree++) {
      const terms = indices(degree).map((i) => K.times(powerSums[i], complete[degree - 1 - i]));
      complete.push(K.scale(total(terms), K.inverse(K.integer(degree))));
    }
    return eigenProduct(total(wanted.map((c, degree) => K.scale(complete[degree], c))));
  }
}
