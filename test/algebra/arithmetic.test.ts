import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as B from '../../server/src/algebra/bivariate.js';
import { irreducibleFactors } from '../../server/src/algebra/factors/index.js';
import { formatRational, formatRounded } from '../../server/src/algebra/format.js';
import * as Z from '../../server/src/algebra/integer.js';
import * as P from '../../server/src/algebra/polynomial.js';
import * as Q from '../../server/src/algebra/rational.js';
import * as F from '../../server/src/algebra/rational-function.js';
import { attempt, rememberLast, spend } from '../../server/src/algebra/steps.js';
import { bivariate, fraction, nonzeroPolynomial, polynomial } from '../arbitraries.js';

const long = fc.tuple(fc.bigInt(-(2n ** 700n), 2n ** 700n), fc.bigInt(0n, 700n)).map(([value, shift]) => value >> shift);
const integers = (...coefficients) => P.fromIntegers(coefficients.map(BigInt));

describe('numbers', () => {
  it("finds Euclid's gcd at any size", () => {
    const euclid = (a, b) => (b === 0n ? Z.abs(a) : euclid(b, a % b));
    fc.assert(
      fc.property(long, long, long, (a, b, c) => Z.gcd(a * c, b * c) === euclid(a * c, b * c)),
      { numRuns: 500 },
    );
  });

  it('keeps fractions in lowest terms through a sum and a product', () => {
    fc.assert(
      fc.property(fraction, fraction, (a, b) => {
        expect(Q.add(a, b)).toEqual(Q.of(a.n * b.d + b.n * a.d, a.d * b.d));
        expect(Q.mul(a, b)).toEqual(Q.of(a.n * b.n, a.d * b.d));
      }),
    );
  });

  it('reads back every number that it writes', () => {
    const value = fc
      .tuple(long, fc.integer({ min: -40, max: 40 }), fc.constantFrom(1, 3, 64))
      .map(([n, e, d]) => Q.mul(Q.of(n, d), Q.pow(Q.of(10), e)));
    fc.assert(fc.property(value, (a) => Q.equals(Q.parse(formatRational(a)), a)));
  });

  it.each([
    ['7/10', '0.7'],
    ['52/27', '52/27'],
    ['1/1024', '1/1024'],
    ['1e-12', '1e-12'],
    ['1500', '1500'],
  ])('writes %s as %s', (typed, written) => {
    expect(formatRational(Q.parse(typed))).toBe(written);
  });

  it('rounds numbers beyond the range of a float', () => {
    expect(formatRounded(Q.parse('-2e-400/3'))).toBe('-6.667e-401');
  });
});

describe('polynomials', () => {
  it('divides with a remainder of lower degree', () => {
    fc.assert(
      fc.property(polynomial, nonzeroPolynomial, (a, b) => {
        const { quotient, remainder } = P.divide(a, b);
        return P.equals(P.add(P.mul(quotient, b), remainder), a) && P.degree(remainder) < P.degree(b);
      }),
    );
  });

  it("finds Euclid's gcd", () => {
    const euclid = (a, b) => (P.isZero(b) ? P.monic(a) : euclid(b, P.remainder(a, b)));
    fc.assert(
      fc.property(polynomial, polynomial, nonzeroPolynomial, (a, b, c) =>
        P.equals(P.gcd(P.mul(a, c), P.mul(b, c)), euclid(P.mul(a, c), P.mul(b, c))),
      ),
    );
  });

  it('shifts the argument', () => {
    fc.assert(
      fc.property(polynomial, fraction, fraction, (a, by, x) =>
        Q.equals(P.evaluate(P.shift(a, by), x), P.evaluate(a, Q.add(x, by))),
      ),
    );
  });

  it('factors a product into what its parts factor into', () => {
    const count = (a) => irreducibleFactors(a).reduce((sum, { multiplicity }) => sum + multiplicity, 0);
    fc.assert(
      fc.property(nonzeroPolynomial, nonzeroPolynomial, nonzeroPolynomial, (...parts) => {
        const whole = P.product(parts);
        expect(P.product(irreducibleFactors(whole).map(({ factor, multiplicity }) => P.pow(factor, multiplicity)))).toEqual(
          P.monic(whole),
        );
        expect(count(whole)).toBe(count(parts[0]) + count(parts[1]) + count(parts[2]));
      }),
    );
  });

  it('knows the cyclotomic factors, and a quartic that splits modulo every prime', () => {
    const degrees = (a) => irreducibleFactors(a).map(({ factor }) => P.degree(factor));
    expect(degrees(P.sub(P.timesPower(P.ONE, 24), P.ONE))).toEqual([1, 1, 2, 2, 2, 4, 4, 8]);
    expect(degrees(integers(1, 0, -10, 0, 1))).toEqual([4]);
  });

  it('cancels common factors in s and w', () => {
    const nonzero = bivariate.filter((a) => !B.isZero(a));
    fc.assert(fc.property(bivariate, nonzero, nonzero, (a, b, c) => F.equals(F.of(B.mul(a, c), B.mul(b, c)), F.of(a, b))));
  });
});

describe('the meter', () => {
  const costing = (steps) => () => (spend(steps), 'done');

  it('stops work past its allowance, and only that work', () => {
    expect(attempt(100, () => [attempt(10, costing(50)), attempt(10, costing(5))])).toEqual([undefined, 'done']);
  });

  it('charges a remembered result as much as a fresh one', () => {
    const calls = [];
    const double = rememberLast(Object.is, (n) => (spend(n), calls.push(n), 2 * n));
    const results = [5, 20, 5, 20].map((allowed) => attempt(allowed, () => double(10)));
    expect([results, double(7), calls]).toEqual([[undefined, 20, undefined, 20], 14, [10, 7]]);
  });

  it('abandons an inner attempt where the outer allowance ends first', () => {
    expect(attempt(10, () => attempt(100, costing(50)) ?? 'gave up')).toBeUndefined();
  });
});
