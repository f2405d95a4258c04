import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { digestOf } from '../../server/src/algebra/digest.js';
import * as Z from '../../server/src/algebra/integer.js';
import { characteristicPolynomial } from '../../server/src/algebra/linear/characteristic.js';
import { solveLinear } from '../../server/src/algebra/linear/elimination.js';
import { digitOrbit, pack } from '../../server/src/algebra/linear/orbit.js';
import { applySparse, toSparse } from '../../server/src/algebra/linear/sparse.js';
import * as M from '../../server/src/algebra/matrix.js';
import * as Mod from '../../server/src/algebra/modular.js';
import * as P from '../../server/src/algebra/polynomial.js';
import * as Q from '../../server/src/algebra/rational.js';
import { splitRationalRoots } from '../../server/src/algebra/roots/rational-roots.js';
import { attempt } from '../../server/src/algebra/steps.js';
import { fraction, listOf, matrixOf, size } from '../arbitraries.js';

const whole = (bits) => fc.bigInt({ min: -(2n ** BigInt(bits)), max: 2n ** BigInt(bits) });
const positive = (bits) => fc.bigInt({ min: 1n, max: 2n ** BigInt(bits) });
const fractionOf = (bits) => fc.tuple(whole(bits), positive(bits)).map(([n, d]) => Q.of(n, d));
const holds = (arbitraries, property, numRuns = 200) => fc.assert(fc.property(...arbitraries, property), { numRuns });

describe('powers of a matrix in digits', () => {
  const expectSameOrbit = (rows, b, outputs) => {
    const matrices = [rows, outputs].map((matrix) => M.map(matrix, (n) => (typeof n === 'bigint' ? Q.of(n) : n)));
    const [[A, C], packed] = [matrices.map(toSparse), pack(...matrices)];
    const orbit = digitOrbit(packed, b);
    expect(packed.denominators).toEqual([A.denominator, C.denominator]);
    for (let k = 0, v = b; k < 30; k++, v = applySparse(A, v)) expect(orbit.next().value).toEqual(applySparse(C, v));
  };

  it('agree with bigints at every length of digit, up to the longest entries', () => {
    const system = fc.integer({ min: 0, max: 24 }).chain((bits) => {
      const entry = fc.oneof(whole(bits), fc.constantFrom(0n, 2n ** BigInt(bits), -(2n ** BigInt(bits))));
      return fc.tuple(matrixOf(entry, 4, 4), listOf(whole(50), 4), matrixOf(entry, 2, 4));
    });
    holds([system], ([A, b, C]) => expectSameOrbit(A, b, C));
  });

  it('agree on fractions, with a denominator for each matrix', () => {
    const entry = fc.tuple(whole(6), fc.constantFrom(1, 3, 4, 7, 10, 100)).map(([n, d]) => Q.of(n, d));
    // With three states, one pair of rows spans both matrices, and the last row has no partner.
    const sparse = fc.oneof(entry, fc.constant(Q.ZERO));
    holds([matrixOf(sparse, 3, 3), listOf(whole(50), 3), matrixOf(sparse, 2, 3)], expectSameOrbit);
  });

  it('agree where the digits are longest, and where there is no state', () => {
    for (const sign of [1n, -1n]) expectSameOrbit([[sign]], [2n ** 50n], [[sign]]);
    expectSameOrbit([], [], [[]]);
  });

  it('decline what floats would round', () => {
    const short = [[Q.ONE]];
    for (const long of [Q.of(2 ** 26 + 1), Q.of(10n ** 400n), Q.of(1, 2n ** 53n + 1n), Q.of(1, 10n ** 400n)])
      expect([pack([[long]], short), pack(short, [[long]])]).toEqual([undefined, undefined]);
    expect(pack(short, [[Q.ONE], [Q.of(1, 2 ** 27)]])).toBeUndefined();
    expect(digitOrbit(pack(short, short), [2n ** 53n + 1n])).toBeUndefined();
  });

  it('are metered', () => {
    const A = [[Q.of(3)]];
    const orbit = digitOrbit(pack(A, A), [1n]);
    expect(attempt(1e6, () => [...orbit])).toBeUndefined();
  });
});

describe('fast arithmetic agrees with the plain one', () => {
  it('on greatest common divisors', () => {
    const euclid = (a, b) => (b === 0n ? Z.abs(a) : euclid(b, a % b));
    const number = fc.oneof(whole(6), whole(54), whole(300));
    holds([number, number, number], (a, b, c) => Z.gcd(a * c, b * c) === euclid(a * c, b * c));
  });

  it('on sizes', () => {
    holds([fc.array(fc.oneof(whole(65), whole(400)))], (values) => Z.maxWords(values) === Math.max(1, ...values.map(Z.words)));
  });

  it('on long decimals', () => {
    const count = fc.bigInt({ min: 0n, max: 700n });
    holds([whole(70), count, count, count], (digits, twos, fives, places) => {
      const n = digits * 2n ** twos * 5n ** fives;
      expect(Q.parse(`${n}e-${places}`)).toEqual(Q.of(n, 10n ** places));
    });
  });

  it('on common denominators', () => {
    holds([fc.array(fc.oneof(fraction, fractionOf(70)))], (values) => {
      const { integers, denominator } = Q.overCommonDenominator(values);
      expect(denominator).toBe(values.reduce((common, { d }) => Z.lcm(common, d), 1n));
      expect(integers.map((n) => Q.of(n, denominator))).toEqual(values);
    });
  });

  it('on values modulo a wide modulus', () => {
    const offsets = fc.array(fc.oneof(fc.nat(9), fc.nat()), { minLength: 1 });
    holds([fc.nat(), offsets], (gap, below) => {
      const modulus = Mod.WIDEST - gap;
      const [x, ...a] = below.map((offset) => modulus - 1 - offset);
      const value = a.reduceRight((sum, c) => sum * BigInt(x) + BigInt(c), 0n);
      expect(Mod.wideValueAt(a, x, modulus)).toBe(Number(value % BigInt(modulus)));
    });
  });

  it('on rational roots, short enough for floats or not, beside irrational ones', () => {
    const root = fc.oneof(fraction, fractionOf(14), fractionOf(17), fractionOf(60));
    const rest = fc.constantFrom([1], [-2, 0, 1], [-7, 0, 0, 1], [1, 0, -10, 0, 1]).map((a) => a.map((c) => Q.of(c)));
    holds([fc.uniqueArray(root, { comparator: Q.equals, maxLength: 12 }), rest], (roots, irrational) => {
      const found = splitRationalRoots(P.mul(P.fromRoots(roots), irrational));
      expect([found.roots.sort(Q.compare), found.rest]).toEqual([roots.toSorted(Q.compare), irrational]);
    });
  });

  it('on rational roots that collide modulo the first primes, or have those in their denominators', () => {
    const step = fc.constantFrom(1, 53, 53 * 59, 53 * 59 * 61 * 107);
    const root = fc.tuple(fc.integer({ min: -40, max: 40 }), step, step).map(([k, n, d]) => Q.of(1 + k * n, k % 3 ? 1 : d));
    const rest = fc.constantFrom([1], [-53, 0, 1], [-52, -2, 1]).map((a) => a.map((c) => Q.of(c)));
    const agree = (roots, irrational) => {
      const found = splitRationalRoots(P.mul(P.fromRoots(roots), irrational));
      expect([found.roots.sort(Q.compare), found.rest]).toEqual([roots.toSorted(Q.compare), irrational]);
    };
    holds([fc.uniqueArray(root, { comparator: Q.equals, maxLength: 70, size: 'max' }), rest], agree, 60);
  });

  it('on lengths in bits', () => {
    const edges = [0n, 1n, 2n ** 31n, 2n ** 32n - 1n, 2n ** 32n].flatMap((a) => [a, -a]);
    const plain = (a) => (a === 0n ? 0 : Z.abs(a).toString(2).length);
    holds([fc.oneof(fc.constantFrom(...edges), whole(33), whole(90))], (a) => Z.bitLength(a) === plain(a));
  });

  it('on a characteristic polynomial and determinants, with entries that vanish modulo the primes', () => {
    const special = fc.constantFrom(Q.ZERO, Q.of(Mod.prime(0)), Q.of(1, Mod.prime(1)), Q.of(2 ** 52 - 1), Q.of(-(2 ** 52)));
    const entry = fc.oneof(fraction, special, special, fractionOf(60));
    holds([size(6).chain((n) => matrixOf(entry, n, n)), fraction], (A, x) => {
      const { determinant } = solveLinear(M.sub(M.scale(M.identity(A.length), x), A), M.zeros(A.length, 0));
      expect(P.evaluate(characteristicPolynomial(A), x)).toEqual(determinant);
    });
  });

  it('on powers of x', () => {
    for (const k of [0, 1, 2, 7]) expect(P.pow(P.X, k)).toEqual(P.product(new Array(k).fill(P.X)));
  });

  it('on digests, whether or not equal numbers are one object', () => {
    holds([listOf(fraction, 3), fc.constantFrom(50, 80).chain((n) => matrixOf(fc.nat(2), 3, n))], (numbers, choices) => {
      expect(digestOf(M.map(choices, (k) => numbers[k]))).toBe(digestOf(M.map(choices, (k) => ({ ...numbers[k] }))));
    });
  });
});
